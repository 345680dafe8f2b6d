using Parquet;

namespace StreamSim.Store.Runs;

/// <summary>
/// Looks for damage in a run, and changes nothing. Release 0.1 gave manifests and acquisitions no checksum, so those are
/// compared with the run's parts, which have one, and which repeat the times, the names and the frequencies.
/// </summary>
public static class RunAudit
{
    /// <summary>Whether every file that holds or describes a run's results is as it was written.</summary>
    public static bool IsWhole(StoredRun run)
    {
        try
        {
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

    /// <summary>Opens a run whose manifest is sound; null if that is damaged.</summary>
    public static StoredRun? TryOpen(string folder) => TryOpen(folder, StoredRun.ManifestFile);

    /// <summary>Opens a run as the manifest before its last one describes it; null if that is missing or damaged.</summary>
    public static StoredRun? TryOpenPrevious(string folder) => TryOpen(folder, StoredRun.PreviousManifestFile);

    internal static void CheckManifest(StoredRun run)
    {
        if (run.IsManifestSealed)
        {
            return;
        }

        var (summary, path) = (run.Summary, run.PathOf(StoredRun.ManifestFile));
        var samples = 0L;
        foreach (var part in run.Manifest.Parts)
        {
            samples += part.FirstSample == samples ? part.Samples : throw new DamagedFileException(path, "its parts do not join");
        }

        if (samples != summary.StoredSamples)
        {
            throw new DamagedFileException(path, $"it counts {summary.StoredSamples} samples, and its parts hold {samples}");
        }

        var timed = summary.HasTraces() ? run.Manifest.Parts.FirstOrDefault(part => part.FirstSample + part.Samples > 1) : null;
        if (timed is not null && Numbers(run, timed, "time") is { Length: > 0 } times)
        {
            var row = Math.Min(timed.Samples, times.Length) - 1;
            var interval = times[row] / (timed.FirstSample + row);
            if (Math.Abs(interval - summary.Interval) > 1e-9 * interval)
            {
                throw new DamagedFileException(
                    path,
                    $"its interval is {summary.Interval:G9} s, and the stored samples are {interval:G9} s apart"
                );
            }
        }
    }

    internal static void CheckAcquisition(StoredRun run)
    {
        if (run.Acquisition.Channels.Count != run.Summary.Channels || (!run.IsAcquisitionSealed && !HasStoredNames(run)))
        {
            throw new DamagedFileException(run.PathOf(StoredRun.AcquisitionFile), "its channels are not those of the run");
        }

        if (!run.IsAcquisitionSealed && run.Summary.HasResponses() && !HasStoredFrequencies(run))
        {
            throw new DamagedFileException(run.PathOf(StoredRun.AcquisitionFile), "its frequencies are not those of the run");
        }
    }

    private static StoredRun? TryOpen(string folder, string manifestFile)
    {
        try
        {
            var run = new StoredRun(folder, null, manifestFile);
            CheckManifest(run);
            return run;
        }
        catch (DamagedFileException)
        {
            return null;
        }
    }

    private static bool HasStoredNames(StoredRun run)
    {
        if (run.Summary.HasModes() || run.Manifest.Parts.MinBy(part => part.Samples) is not { } shortest)
        {
            return true;
        }

        // A response is two channels, such as p.re and p.im, and one row of a part.
        var expected = run.Summary.HasResponses()
            ? run.Acquisition.Channels.Chunk(2).Select(pair => (pair[0].Receiver, Path.ChangeExtension(pair[0].Channel, null)))
            : run.Acquisition.Channels.Select(channel => (channel.Receiver, channel.Channel));
        var stored = Names(run, shortest, "receiver").Zip(Names(run, shortest, "channel")).Chunk(shortest.Samples);
        return stored.Zip(expected, (rows, names) => rows[0] == names).All(isSame => isSame);
    }

    private static bool HasStoredFrequencies(StoredRun run) =>
        run.Acquisition.Frequencies is { } frequencies
        && frequencies.Count >= run.Summary.StoredSamples
        && run.Manifest.Parts.All(part =>
            Numbers(run, part, "frequency")
                .Take(part.Samples)
                .Select((frequency, row) => frequency == frequencies[(int)part.FirstSample + row])
                .All(isSame => isSame)
        );

    private static double[] Numbers(StoredRun run, TracePart part, string column) =>
        ReadColumnAsync<double>(run, part, (reader, group, rows) => group.ReadAsync(reader.Schema.FindDataField(column), rows))
            .GetAwaiter()
            .GetResult();

    private static string?[] Names(StoredRun run, TracePart part, string column) =>
        ReadColumnAsync<string?>(run, part, (reader, group, rows) => group.ReadAsync(reader.Schema.FindDataField(column), rows))
            .GetAwaiter()
            .GetResult();

    /// <summary>A damaged part gives no rows to compare with. Whoever reads its samples names that damage.</summary>
    private static async Task<T[]> ReadColumnAsync<T>(
        StoredRun run,
        TracePart part,
        Func<ParquetReader, ParquetRowGroupReader, Memory<T>, ValueTask> read
    )
    {
        try
        {
            await using var reader = await ParquetReader.CreateAsync(run.OpenVerified(part.File), leaveStreamOpen: false);
            var column = new T[reader.Metadata!.NumRows];
            for (int index = 0, first = 0; index < reader.RowGroupCount; index++)
            {
                using var group = reader.OpenRowGroupReader(index);
                await read(reader, group, column.AsMemory(first, (int)group.RowCount));
                first += (int)group.RowCount;
            }

            return column;
        }
        catch (DamagedFileException)
        {
            return [];
        }
    }
}
