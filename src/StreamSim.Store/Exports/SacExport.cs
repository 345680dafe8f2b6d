using StreamSim.Store.Runs;
using StreamSim.Store.Traces;

namespace StreamSim.Store.Exports;

/// <summary>Binary SAC, version 6 and big-endian: a file per channel. Time zero is the start of 1970.</summary>
public static class SacExport
{
    private const int HeaderBytes = 632,
        Undefined = -12345;

    /// <param name="folder">An empty one.</param>
    public static async Task WriteAsync(ITraces traces, string folder, Action<string> tell, Action<string> warn)
    {
        var (channels, paths) = (
            traces.Channels,
            ExportNames
                .Files(traces.Channels.Select(channel => channel.Label), ".sac")
                .ConvertAll(name => Path.Combine(folder, name))
        );
        var codes =
            traces.Samples <= int.MaxValue
                ? ExportNames.Codes(channels.Select(channel => channel.Receiver), Fits, "SAC", tell)
                : throw new StoreRequestException(
                    $"SAC cannot hold {traces.Samples:N0} samples in a trace; shorten it with --to"
                );
        var ranges = paths.ConvertAll(_ => (Least: double.MaxValue, Most: double.MinValue, Sum: 0.0));
        await foreach (var block in traces.ReadAsync())
        {
            foreach (var (index, path) in paths.Index())
            {
                var values = block.Channel(index).ToArray();
                ranges[index] = (
                    Math.Min(ranges[index].Least, values.Min()),
                    Math.Max(ranges[index].Most, values.Max()),
                    ranges[index].Sum + values.Sum()
                );
                WriteAt(path, HeaderBytes + 4 * (block.FirstSample - traces.FirstSample), BinaryFields.Floats(values));
            }
        }

        BinaryFields.CheckRange(ranges.Max(range => Math.Max(-range.Least, range.Most)), "SAC");
        foreach (var (index, channel) in channels.Index())
        {
            var (least, most, sum) = ranges[index];
            WriteAt(
                paths[index],
                0,
                Header(traces, channel, codes[channel.Receiver])
                    .Float(4, least)
                    .Float(8, most)
                    .Float(4 * 56, sum / traces.Samples)
                    .Bytes
            );
        }

        if (!HoldsTimesOf(traces))
        {
            warn(
                $"ObsPy rounds a SAC file's interval to whole microseconds, so it will read {traces.Interval:G9} s as "
                    + $"{IntervalInObsPy(traces):G9} s; pass round_sampling_interval=False to obspy.read, or use "
                    + FormatAdvice.Holding(traces)
            );
        }
    }

    /// <summary>Whether ObsPy's rounding moves the last sample by less than a hundredth of the interval.</summary>
    internal static bool HoldsTimesOf(ITraces traces) =>
        traces.Samples * Math.Abs(IntervalInObsPy(traces) - traces.Interval) < 0.01 * traces.Interval;

    private static double IntervalInObsPy(ITraces traces) => Math.Round((double)(float)traces.Interval, 6);

    private static bool Fits(string name) =>
        ExportNames.Split(name) is ({ Length: >= 1 and <= 8 }, { Length: >= 1 and <= 8 })
        && !name.StartsWith("XX.", StringComparison.Ordinal)
        && char.IsAsciiLetterOrDigit(name[0])
        && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.');

    private static void WriteAt(string path, long offset, byte[] bytes)
    {
        using var file = File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write);
        RandomAccess.Write(file, bytes, offset);
    }

    /// <summary>
    /// Seventy floats, forty integers and the strings. USER0 to USER2 hold x, y and z in metres, and KUSER0 the unit.
    /// </summary>
    private static BinaryFields Header(ITraces traces, ChannelInfo channel, string code)
    {
        var (header, at, direction) = (new BinaryFields(HeaderBytes), channel.Position, channel.Channel[^1]);
        Enumerable.Range(0, 70).ToList().ForEach(word => header.Float(4 * word, Undefined));
        Enumerable.Range(70, 40).ToList().ForEach(word => header.Int(4 * word, Undefined));
        Enumerable.Range(0, 24).ToList().ForEach(text => header.Text(440 + 8 * text, 8, $"{Undefined}"));

        var distance = traces.Run.Acquisition.Sources is [var source, ..]
            ? Math.Sqrt(at[..Math.Max(1, at.Length - 1)].Zip(source.Position, (a, b) => (a - b) * (a - b)).Sum()) / 1000
            : Undefined;
        (int Word, double Value)[] floats =
        [
            (0, traces.Interval),
            (5, traces.FirstSample * traces.Interval),
            (6, (traces.FirstSample + traces.Samples - 1) * traces.Interval),
            (7, 0),
            (40, at[0]),
            (41, at.Length == 3 ? at[1] : 0),
            (42, at.Length > 1 ? at[^1] : 0),
            (50, distance),
            (
                57,
                direction switch
                {
                    'x' => 90,
                    'p' => Undefined,
                    _ => 0,
                }
            ),
            (
                58,
                direction switch
                {
                    'z' => 0,
                    'p' => Undefined,
                    _ => 90,
                }
            ),
        ];

        // The date, the version, the count, a time series, of unknown units, timed from the origin; evenly spaced.
        (int Word, long Value)[] integers =
        [
            (70, 1970),
            (71, 1),
            (72, 0),
            (73, 0),
            (74, 0),
            (75, 0),
            (76, 6),
            (79, traces.Samples),
            (85, 1),
            (86, 5),
            (87, 11),
            (105, 1),
            (106, 1),
            (107, 1),
            (108, 0),
            (109, 0),
        ];
        Array.ForEach(floats, field => header.Float(4 * field.Word, field.Value));
        Array.ForEach(integers, field => header.Int(4 * field.Word, field.Value));
        var (network, station) = ExportNames.Split(code);
        return header
            .Text(440, 8, station)
            .Text(448, 16, traces.Run.Summary.Id[..Math.Min(16, traces.Run.Summary.Id.Length)])
            .Text(576, 8, channel.Unit.Replace('²', '2'))
            .Text(600, 8, ExportNames.SeedChannel(channel.Channel, traces.Interval))
            .Text(608, 8, network);
    }
}
