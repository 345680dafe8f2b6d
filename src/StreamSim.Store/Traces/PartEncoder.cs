using Parquet;
using Parquet.Schema;
using StreamSim.Store.Runs;

namespace StreamSim.Store.Traces;

/// <summary>Turns samples into a Parquet file that is flat and long, ordered by channel and then time.</summary>
public sealed class PartEncoder(IReadOnlyList<ChannelInfo> channels, double interval)
{
    private const int RowsPerGroup = 1 << 16;

    private static readonly DataField Receiver = new DataField<string>("receiver", nullable: false);
    private static readonly DataField Channel = new DataField<string>("channel", nullable: false);
    private static readonly DataField Time = new DataField<double>("time");
    private static readonly ParquetSchema Schema = new(Receiver, Channel, Time, new DataField<double>("value"));

    private readonly SampleClock clock = new(interval);
    private ReadOnlyMemory<char>[] names = [];
    private double[] times = [];

    /// <summary>Has the encoder's code loaded and compiled, which would otherwise hold up the first part.</summary>
    public static Task WarmUpAsync() =>
        new PartEncoder([new ChannelInfo("r", "p", "", "", [])], 1).EncodeAsync(new SampleBlock(0, 64, new double[64]));

    public async Task<ReadOnlyMemory<byte>> EncodeAsync(SampleBlock samples)
    {
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.Snappy };
        var largest = Math.Min(RowsPerGroup, samples.Values.Length);
        (names, times) = names.Length < largest ? (new ReadOnlyMemory<char>[largest], new double[largest]) : (names, times);
        using var file = new MemoryStream(samples.Values.Length * 10);
        await using (var writer = await ParquetWriter.CreateAsync(Schema, file, options))
        {
            for (var first = 0; first < samples.Values.Length; first += RowsPerGroup)
            {
                var rows = Math.Min(RowsPerGroup, samples.Values.Length - first);
                using var group = writer.CreateRowGroup();
                await group.WriteAsync(Receiver, Names(first, rows, samples.Count, channel => channel.Receiver));
                await group.WriteAsync(Channel, Names(first, rows, samples.Count, channel => channel.Channel));
                await group.WriteAsync(Time, Times(first, rows, samples));
                await group.WriteAsync<double>(Schema.DataFields[3], samples.Values.AsMemory(first, rows));
            }
        }

        return file.GetBuffer().AsMemory(0, (int)file.Length);
    }

    private ReadOnlyMemory<ReadOnlyMemory<char>> Names(int first, int rows, int perChannel, Func<ChannelInfo, string> nameOf)
    {
        for (var row = 0; row < rows;)
        {
            var (channel, sample) = Math.DivRem(first + row, perChannel);
            var count = Math.Min(perChannel - sample, rows - row);
            names.AsSpan(row, count).Fill(nameOf(channels[channel]).AsMemory());
            row += count;
        }

        return names.AsMemory(0, rows);
    }

    private ReadOnlyMemory<double> Times(int first, int rows, SampleBlock samples)
    {
        for (var row = 0; row < rows; row++)
        {
            times[row] =
                row >= samples.Count
                    ? times[row - samples.Count]
                    : clock.TimeOf(samples.FirstSample + (first + row) % samples.Count);
        }

        return times.AsMemory(0, rows);
    }
}
