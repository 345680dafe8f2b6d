using System.Text;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;

namespace StreamSim.Store.Exports;

/// <summary>SEG-Y revision 1 with IEEE samples: a trace per channel, in the run's order.</summary>
public static class SegyExport
{
    private const int FileHeader = 3600,
        TraceHeader = 240;

    /// <param name="file">It must be able to seek.</param>
    public static async Task WriteAsync(ITraces traces, Stream file, Action<string> tell)
    {
        var interval = Whole(
            1e6 * traces.Interval,
            1,
            $"an interval of {traces.Interval:G6} s, only whole microseconds up to 32767; {OtherwiseFor(traces)}"
        );
        var delay = Whole(
            1e3 * traces.FirstSample * traces.Interval,
            0,
            "that start, only whole milliseconds up to 32767; choose another --from"
        );
        var samples = Whole(
            traces.Samples,
            1,
            $"{traces.Samples:N0} samples in a trace, only 32,767; shorten it with --to, or resample with --interval"
        );
        var (channels, traceBytes) = (traces.Channels, TraceHeader + 4L * samples);
        var source = traces.Run.Acquisition.Sources is [var first, ..] ? first.Position : new double[channels[0].Position.Length];
        var scale = Scale([.. channels.SelectMany(channel => channel.Position), .. source], tell);
        file.Write(Description(traces.Run.Summary));
        file.Write(
            new BinaryFields(400)
                .Short(12, Math.Min(channels.Count, short.MaxValue))
                .Short(16, interval)
                .Short(20, samples)
                .Short(24, 5)
                .Short(28, 1)
                .Short(54, 1)
                .Short(300, 0x0100)
                .Short(302, 1)
                .Bytes
        );
        var offsets = Offsets(traces, source, tell);
        var receiver = 0;
        foreach (var (index, channel) in channels.Index())
        {
            long Scaled(double[] position, int axis) =>
                axis > 0 && position.Length < 4 - axis ? 0 : (long)Math.Round(scale * position[axis == 2 ? ^1 : axis]);
            receiver += index == 0 || channels[index - 1].Receiver != channel.Receiver ? 1 : 0;
            file.Position = FileHeader + index * traceBytes;
            file.Write(
                new BinaryFields(TraceHeader)
                    .Int(0, index + 1)
                    .Int(4, index + 1)
                    .Int(8, 1)
                    .Int(12, receiver)
                    .Short(28, 11 + "pzyx".IndexOf(channel.Channel[^1]))
                    .Int(36, (long)Math.Round(offsets[index]))
                    .Int(40, Scaled(channel.Position, 2))
                    .Int(44, Scaled(source, 2))
                    .Short(68, scale == 1 ? 1 : -scale)
                    .Short(70, scale == 1 ? 1 : -scale)
                    .Int(72, Scaled(source, 0))
                    .Int(76, Scaled(source, 1))
                    .Int(80, Scaled(channel.Position, 0))
                    .Int(84, Scaled(channel.Position, 1))
                    .Short(88, 1)
                    .Short(108, delay)
                    .Short(114, samples)
                    .Short(116, interval)
                    .Short(202, channel.Channel == "p" ? 1 : 5 + "uva".IndexOf(channel.Channel[0]))
                    .Bytes
            );
        }

        var peak = 0.0;
        await foreach (var block in traces.ReadAsync())
        {
            peak = Math.Max(peak, block.Values.Max(Math.Abs));
            for (var index = 0; index < channels.Count; index++)
            {
                file.Position = FileHeader + index * traceBytes + TraceHeader + 4 * (block.FirstSample - traces.FirstSample);
                file.Write(BinaryFields.Floats(block.Channel(index)));
            }
        }

        BinaryFields.CheckRange(peak, "SEG-Y");
        tell(
            "SEG-Y holds no names; its traces are in the order of the CSV's columns, with each receiver's number in bytes 13 to 16"
        );
    }

    /// <summary>Resampling is no remedy below a microsecond, where it would remove the signal.</summary>
    private static string OtherwiseFor(ITraces traces) =>
        traces.Interval < 1e-6
            ? $"use {FormatAdvice.Holding(traces)}"
            : $"resample with --interval, or use {FormatAdvice.Holding(traces)}";

    /// <summary>
    /// Each trace's horizontal distance from the source. SEG-Y makes it negative against the direction in which the line is shot.
    /// That direction is taken to be +x, or +y if the run's receivers spread further along y. All of the run's receivers count,
    /// so that a trace has the same sign whichever others are exported with it.
    /// </summary>
    private static double[] Offsets(ITraces traces, double[] source, Action<string> tell)
    {
        (double X, double Y) FromSource(ChannelInfo channel) =>
            (channel.Position[0] - source[0], source.Length == 3 ? channel.Position[1] - source[1] : 0);

        var places = traces.Run.Acquisition.Channels.Select(FromSource).Distinct().ToList();
        if (places.Count == 1)
        {
            // One receiver makes a line only with the source.
            places.Add((0, 0));
        }

        var spreadX = places.Max(place => place.X) - places.Min(place => place.X);
        var spreadY = places.Max(place => place.Y) - places.Min(place => place.Y);
        var isAlongY = spreadY > (1 + 1e-9) * spreadX;
        double[] offsets =
        [
            .. traces
                .Channels.Select(FromSource)
                .Select(place => ((isAlongY ? place.Y : place.X) < 0 ? -1 : 1) * double.Hypot(place.X, place.Y)),
        ];
        if (offsets.Max(offset => Math.Abs(offset - Math.Round(offset))) > 0.01 * offsets.Max(Math.Abs))
        {
            tell("SEG-Y holds offsets in whole metres, which is coarse for this model; work them out from the coordinates");
        }

        return offsets;
    }

    private static int Whole(double value, int least, string what) =>
        Math.Abs(value - Math.Round(value)) < 1e-6 && Math.Round(value) >= least && value <= short.MaxValue
            ? (int)Math.Round(value)
            : throw new StoreRequestException($"SEG-Y cannot hold {what}");

    /// <summary>Coordinates are whole numbers of a fraction of a metre: the finest that 32 bits allow.</summary>
    private static int Scale(double[] coordinates, Action<string> tell)
    {
        var scale = Enumerable
            .Range(0, 5)
            .Select(power => (int)Math.Pow(10, power))
            .LastOrDefault(candidate => candidate * coordinates.Max(Math.Abs) < int.MaxValue);
        if (
            scale > 0
            && Array.Exists(coordinates, x =>
                Math.Abs(Math.Round(x * scale) / scale - x) > 1e-7 * (coordinates.Max() - coordinates.Min())
            )
        )
        {
            tell($"SEG-Y holds the coordinates to the nearest {1.0 / scale:0.####} m");
        }

        return scale > 0 ? scale : throw new StoreRequestException("SEG-Y cannot hold coordinates this large");
    }

    private static byte[] Description(RunSummary run)
    {
        string[] lines =
        [
            $"STREAMSIM RUN {run.Id}: {string.Concat(run.Name.Select(c => c is >= ' ' and <= '~' ? c : '?'))}",
            "SYNTHETIC TRACES IN SI UNITS, ONE PER RECEIVER AND CHANNEL",
            "TRACE CODE, BYTES 29-30: 11 PRESSURE, 12 Z (UP), 13 Y, 14 X",
            "UNIT, BYTES 203-204: 1 PA, 5 M, 6 M/S, 7 M/S2",
            "ELEVATIONS ARE Z; THE SOURCE IS THE FIRST OF THE CASE",
            "OFFSET, BYTES 37-40: NEGATIVE TOWARDS -X, OR -Y FOR A SPREAD ALONG Y",
            .. Enumerable.Repeat("", 32),
            "SEG Y REV1",
            "END TEXTUAL HEADER",
        ];
        return CodePagesEncodingProvider
            .Instance.GetEncoding(37)!
            .GetBytes(string.Concat(lines.Select((line, index) => $"C{index + 1,2} {line}".PadRight(80)[..80])));
    }
}
