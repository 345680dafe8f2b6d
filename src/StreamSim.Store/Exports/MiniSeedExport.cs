using System.Buffers.Binary;
using StreamSim.Store.Traces;

namespace StreamSim.Store.Exports;

/// <summary>miniSEED 2.4 in records of 4096 bytes with 64-bit samples. Time zero is the start of 1970.</summary>
public static class MiniSeedExport
{
    private const int RecordBytes = 4096,
        HeaderBytes = 128,
        Capacity = (RecordBytes - HeaderBytes) / 8;

    /// <param name="file">It must be able to seek, since each channel's records are kept together.</param>
    public static async Task WriteAsync(ITraces traces, Stream file, Action<string> tell)
    {
        var channels = traces.Channels;
        var perRecord = SamplesPerRecord(traces)
            ?? throw new StoreRequestException(
                $"miniSEED times its records to the microsecond, which cannot place these samples {traces.Interval:G6} s apart; "
                    + $"use {FormatAdvice.Holding(traces)}"
            );
        var rate = Rate(traces.Interval)
            ?? throw new StoreRequestException(
                $"miniSEED cannot hold an interval of {traces.Interval:G6} s; use {FormatAdvice.Holding(traces)}"
            );
        var records = (traces.Samples + perRecord - 1) / perRecord;
        var codes = ExportNames.Codes(channels.Select(channel => channel.Receiver), Fits, "miniSEED", tell);
        file.SetLength(channels.Count * records * RecordBytes);
        await foreach (var block in traces.ReadAsync())
        {
            foreach (var (index, channel) in channels.Index())
            {
                for (var done = 0; done < block.Count;)
                {
                    var (record, offset) = Math.DivRem(block.FirstSample + done - traces.FirstSample, perRecord);
                    var count = (int)Math.Min(perRecord - offset, block.Count - done);
                    file.Position = (index * records + record) * RecordBytes;
                    if (offset == 0)
                    {
                        var (network, station) = ExportNames.Split(codes[channel.Receiver]);
                        file.Write(
                            Header(traces, record * perRecord, Math.Min(perRecord, traces.Samples - record * perRecord), rate)
                                .Text(0, 8, $"{(index * records + record) % 999_999 + 1:D6}D")
                                .Text(8, 7, station)
                                .Text(15, 3, ExportNames.SeedChannel(channel.Channel, traces.Interval))
                                .Text(18, 2, network)
                                .Bytes
                        );
                    }

                    file.Position = (index * records + record) * RecordBytes + HeaderBytes + 8 * offset;
                    file.Write(BigEndian(block.Channel(index).Slice(done, count)));
                    done += count;
                }
            }
        }
    }

    internal static bool HoldsTimesOf(ITraces traces) =>
        SamplesPerRecord(traces) is not null && Rate(traces.Interval) is not null;

    private static byte[] BigEndian(ReadOnlySpan<double> values)
    {
        var bytes = new byte[8 * values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            BinaryPrimitives.WriteDoubleBigEndian(bytes.AsSpan(8 * i), values[i]);
        }

        return bytes;
    }

    private static bool Fits(string name) =>
        ExportNames.Split(name) is ({ Length: 1 or 2 } network, { Length: >= 1 and <= 5 } station)
        && !name.StartsWith("XX.", StringComparison.Ordinal)
        && (network + station).All(c => char.IsAsciiLetterUpper(c) || char.IsAsciiDigit(c));

    private static bool IsWhole(double value) => Math.Abs(value - Math.Round(value)) < 1e-9 * Math.Max(1, value);

    /// <summary>
    /// A record starts on a whole microsecond, so it spans a whole number of them unless rounding that is a small part of a
    /// sample. Null if no length of record will do.
    /// </summary>
    private static int? SamplesPerRecord(ITraces traces)
    {
        var microseconds = 1e6 * traces.Interval;
        var exact = Enumerable
            .Range(1, Capacity)
            .LastOrDefault(count => IsWhole(count * microseconds) && IsWhole(traces.FirstSample * microseconds));
        return exact > Capacity / 8 ? exact
            : microseconds >= 50 ? Capacity
            : null;
    }

    /// <summary>
    /// The rate as a factor times a multiplier, where a negative number divides. If no such pair is exact, the nearest.
    /// Null if the rate is out of range.
    /// </summary>
    private static (int Factor, int Multiplier, bool IsExact)? Rate(double interval)
    {
        var (ratio, sign) = interval <= 1 ? (1 / interval, 1) : (interval, -1);
        foreach (var other in Enumerable.Range(1, short.MaxValue))
        {
            if (ratio / other is >= 1 and <= short.MaxValue && IsWhole(ratio / other))
            {
                return (sign * (int)Math.Round(ratio / other), sign * other, true);
            }

            if (ratio * other <= short.MaxValue && IsWhole(ratio * other))
            {
                return (sign * (int)Math.Round(ratio * other), -sign * other, true);
            }
        }

        var multiplier = Math.Ceiling(ratio / short.MaxValue);
        return multiplier <= short.MaxValue ? (sign * (int)Math.Round(ratio / multiplier), sign * (int)multiplier, false) : null;
    }

    /// <summary>The fixed header, and blockettes 1000 (encoding), 1001 (microseconds) and, if the rate needs it, 100.</summary>
    private static BinaryFields Header(ITraces traces, long first, long count, (int Factor, int Multiplier, bool IsExact) rate)
    {
        var microseconds = Math.Round(1e6 * (traces.FirstSample + first) * traces.Interval);
        var start =
            microseconds < 1e17
                ? DateTime.UnixEpoch.AddTicks(10 * (long)microseconds)
                : throw new StoreRequestException("miniSEED cannot date times so late");
        return new BinaryFields(HeaderBytes)
            .Short(20, start.Year)
            .Short(22, start.DayOfYear)
            .Byte(24, start.Hour)
            .Byte(25, start.Minute)
            .Byte(26, start.Second)
            .Short(28, 10 * start.Millisecond + start.Microsecond / 100)
            .Short(30, count)
            .Short(32, rate.Factor)
            .Short(34, rate.Multiplier)
            .Byte(39, rate.IsExact ? 2 : 3)
            .Short(44, HeaderBytes)
            .Short(46, 48)
            .Short(48, 1000)
            .Short(50, 56)
            .Byte(52, 5)
            .Byte(53, 1)
            .Byte(54, 12)
            .Short(56, 1001)
            .Short(58, rate.IsExact ? 0 : 64)
            .Byte(61, start.Microsecond % 100)
            .Short(64, rate.IsExact ? 0 : 100)
            .Float(68, rate.IsExact ? 0 : 1 / traces.Interval);
    }
}
