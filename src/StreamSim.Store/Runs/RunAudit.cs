using Parquet;
using StreamSim.Store.Traces;

namespace StreamSim.Store.Runs;

/// <summary>Looks for damage in a run, and changes nothing.</summary>
public static class RunAudit
{
    /// <summary>Whether every file that holds or describes its results is as it was written.</summary>
    public static bool IsWhole(string folder)
    {
        try
        {
            var run = new StoredRun(folder);
            CheckInterval(run);
            CheckAcquisition(run);
            foreach (var file in run.Manifest.Results)
            {
                run.OpenVerified(file).Dispose();
            }

            return true;
        }
        catch (DamagedFileException)
        {
            return false;
        }
    }

    /// <summary>A manifest without a checksum is compared with the times in the run's first part.</summary>
    internal static void CheckInterval(StoredRun run)
    {
        if (FirstRows(run) is ({ } part, var rows) && Math.Min(part.Samples, rows.Times.Length) - 1 is var last)
        {
            var expected = new SampleClock(run.Summary.Interval).TimeOf(last);
            if (Math.Abs(rows.Times[last] - expected) > 1e-9 * Math.Abs(expected))
            {
                throw new DamagedFileException(
                    run.PathOf(StoredRun.ManifestFile),
                    $"its interval is {run.Summary.Interval:G9} s, and the stored samples are {rows.Times[last] / last:G9} s apart"
                );
            }
        }
    }

    /// <summary>Reads the acquisition. One without a checksum is compared with the names in the run's first part.</summary>
    internal static void CheckAcquisition(StoredRun run)
    {
        var channels = run.Acquisition.Channels;
        if (
            channels.Count != run.Summary.Channels
            || (
                FirstRows(run) is ({ } part, var rows)
                && rows.Labels.Index().Any(row => channels[row.Index / part.Samples].Label != row.Item)
            )
        )
        {
            throw new DamagedFileException(run.PathOf(StoredRun.AcquisitionFile), "its channels are not those of the run");
        }
    }

    /// <summary>The part is null where there is no need or no way to compare.</summary>
    private static (TracePart? Part, Rows Rows) FirstRows(StoredRun run)
    {
        try
        {
            return !run.IsSealed && run.Summary.HasTraces() && run.Manifest.Parts is [var first, ..]
                ? (first, ReadAsync(run.OpenVerified(first.File)).GetAwaiter().GetResult())
                : (null, default);
        }
        catch (DamagedFileException)
        {
            // Whoever reads the part's samples names that.
            return (null, default);
        }
    }

    private static async Task<Rows> ReadAsync(Stream part)
    {
        await using var reader = await ParquetReader.CreateAsync(part, leaveStreamOpen: false);
        using var group = reader.OpenRowGroupReader(0);
        var (times, receivers, channels) = (new double[group.RowCount], new string?[group.RowCount], new string?[group.RowCount]);
        await group.ReadAsync(reader.Schema.FindDataField("time"), times.AsMemory());
        await group.ReadAsync(reader.Schema.FindDataField("receiver"), receivers.AsMemory());
        await group.ReadAsync(reader.Schema.FindDataField("channel"), channels.AsMemory());
        return new Rows(times, receivers.Zip(channels, (receiver, channel) => $"{receiver}.{channel}"));
    }

    private readonly record struct Rows(double[] Times, IEnumerable<string> Labels);
}
