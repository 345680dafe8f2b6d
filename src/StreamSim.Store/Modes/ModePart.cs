using StreamSim.Store.Runs;
using StreamSim.Store.Snapshots;
using StreamSim.Store.Traces;

namespace StreamSim.Store.Modes;

/// <summary>Modes as a Parquet file with a row for each, and a column for each channel.</summary>
internal static class ModePart
{
    public static async Task<ReadOnlyMemory<byte>> EncodeAsync(Acquisition acquisition, SampleBlock samples)
    {
        var columns = acquisition.Channels.Select(channel => channel.Channel).ToList();
        using var file = new MemoryStream();
        await NumberFiles.WriteAsync(
            file,
            columns,
            [samples.Values.Select((_, entry) => samples.Channel(entry % columns.Count)[entry / columns.Count]).ToArray()]
        );
        return file.ToArray();
    }

    /// <summary>The values of a <see cref="SampleBlock"/>.</summary>
    public static async Task<double[]> DecodeAsync(Stream file) =>
        [.. (await NumberFiles.ReadAsync<double>(file)).SelectMany(column => column)];
}
