using Parquet;
using Parquet.Schema;
using StreamSim.Store.Runs;

namespace StreamSim.Store.Traces;

/// <summary>A run's measures as Parquet, with a row per channel.</summary>
public static class PeakFile
{
    internal const string Name = "peaks.parquet";

    private static readonly ParquetSchema Schema = new([
        new DataField<string>("receiver", nullable: false),
        new DataField<string>("channel", nullable: false),
        .. TracePeak.Measures.Select(measure => new DataField<double?>(measure)),
    ]);

    /// <summary>From the run's file if that covers all its samples and is whole, or else from the samples.</summary>
    public static async Task<IReadOnlyList<TracePeak>> ReadAsync(StoredRun run)
    {
        if (!run.Summary.HasTraces())
        {
            return [];
        }

        try
        {
            return run.Manifest.CurrentPeaks is { } file ? await DecodeAsync(run, file) : [.. (await MeasureAsync(run)).Peaks];
        }
        catch (DamagedFileException) when (run.Manifest.CurrentPeaks is not null)
        {
            return [.. (await MeasureAsync(run)).Peaks];
        }
    }

    internal static async Task<PeakTracker> MeasureAsync(StoredRun run)
    {
        var tracker = new PeakTracker(run.Acquisition.Channels, run.Summary.Interval);
        await foreach (var block in TraceReader.Of(run).ReadAsync())
        {
            tracker.Add(block);
        }

        return tracker;
    }

    internal static async Task<byte[]> EncodeAsync(IReadOnlyList<TracePeak> peaks)
    {
        using var file = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(Schema, file))
        {
            using var group = writer.CreateRowGroup();
            await group.WriteAsync<ReadOnlyMemory<char>>(
                Schema.DataFields[0],
                peaks.Select(peak => peak.Receiver.AsMemory()).ToArray().AsMemory()
            );
            await group.WriteAsync<ReadOnlyMemory<char>>(
                Schema.DataFields[1],
                peaks.Select(peak => peak.Channel.AsMemory()).ToArray().AsMemory()
            );
            foreach (var (measure, field) in Schema.DataFields[2..].Index())
            {
                await group.WriteAsync<double>(
                    field,
                    peaks.Select(peak => double.IsNaN(peak[measure]) ? null : (double?)peak[measure]).ToArray().AsMemory()
                );
            }
        }

        return file.ToArray();
    }

    internal static async Task<IReadOnlyList<TracePeak>> DecodeAsync(StoredRun run, StoredFile file)
    {
        await using var reader = await ParquetReader.CreateAsync(run.OpenVerified(file), leaveStreamOpen: false);
        using var group = reader.OpenRowGroupReader(0);
        var columns = new List<double?[]>();
        foreach (var measure in TracePeak.Measures)
        {
            columns.Add(new double?[group.RowCount]);
            await group.ReadAsync<double>(reader.Schema.FindDataField(measure), columns[^1].AsMemory());
        }

        double At(int measure, int row) => columns[measure][row] ?? double.NaN;
        return
        [
            .. run.Acquisition.Channels.Select(
                (channel, row) => new TracePeak(channel.Receiver, channel.Channel, At(0, row), At(1, row), At(2, row), At(3, row))
            ),
        ];
    }
}
