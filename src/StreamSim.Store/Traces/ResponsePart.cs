using Parquet;
using Parquet.Schema;
using StreamSim.Store.Runs;

namespace StreamSim.Store.Traces;

/// <summary>Responses as a Parquet file with a row per channel and frequency, in that order.</summary>
internal static class ResponsePart
{
    private static readonly ParquetSchema Schema = new(
        new DataField<string>("receiver", nullable: false),
        new DataField<string>("channel", nullable: false),
        new DataField<double>("frequency"),
        new DataField<double>("re"),
        new DataField<double>("im")
    );

    public static async Task<ReadOnlyMemory<byte>> EncodeAsync(Acquisition acquisition, SampleBlock samples)
    {
        T[] Column<T>(Func<int, int, T> valueOf) =>
            [
                .. Enumerable
                    .Range(0, samples.Values.Length / 2)
                    .Select(row => valueOf(row / samples.Count * 2, row % samples.Count)),
            ];
        using var file = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(Schema, file))
        {
            using var group = writer.CreateRowGroup();
            await group.WriteAsync<ReadOnlyMemory<char>>(
                Schema.DataFields[0],
                Column((channel, _) => acquisition.Channels[channel].Receiver.AsMemory()).AsMemory()
            );
            await group.WriteAsync<ReadOnlyMemory<char>>(
                Schema.DataFields[1],
                Column((channel, _) => acquisition.Channels[channel].Channel.AsMemory(..^3)).AsMemory()
            );
            await group.WriteAsync<double>(
                Schema.DataFields[2],
                Column((_, sample) => acquisition.Frequencies![(int)samples.FirstSample + sample]).AsMemory()
            );
            await group.WriteAsync<double>(
                Schema.DataFields[3],
                Column((channel, sample) => samples.Channel(channel)[sample]).AsMemory()
            );
            await group.WriteAsync<double>(
                Schema.DataFields[4],
                Column((channel, sample) => samples.Channel(channel + 1)[sample]).AsMemory()
            );
        }

        return file.ToArray();
    }

    /// <summary>The values of a <see cref="SampleBlock"/>.</summary>
    public static async Task<double[]> DecodeAsync(ParquetReader reader, int samples)
    {
        using var group = reader.OpenRowGroupReader(0);
        var (real, imaginary) = (new double[group.RowCount], new double[group.RowCount]);
        await group.ReadAsync(reader.Schema.FindDataField("re"), real.AsMemory());
        await group.ReadAsync(reader.Schema.FindDataField("im"), imaginary.AsMemory());
        return [.. real.Chunk(samples).Zip(imaginary.Chunk(samples)).SelectMany(pair => pair.First.Concat(pair.Second))];
    }
}
