using StreamSim.Store.Traces;

namespace StreamSim.Store.Runs;

/// <summary>What the index knows of a run.</summary>
/// <param name="Stamp">Changes whenever the manifest or the labels are written, by which a stale entry is known.</param>
/// <param name="Parts">How many are committed.</param>
/// <param name="HasPeaks">Whether its file of peaks covers all its samples.</param>
internal sealed record IndexEntry(RunSummary Run, long Stamp, int Parts, bool HasPeaks)
{
    /// <summary>
    /// A query reads larger files of peaks in place. Thousands of smaller ones would take longer to open than to read.
    /// </summary>
    private const int MostIndexedChannels = 64;

    /// <summary>Added to every stamp, so that the entries of release 0.1, whose values may be stale, are read again.</summary>
    private const int Edition = 1;

    /// <summary>Null unless it has just been read from its folder, and has few enough for the index.</summary>
    public IReadOnlyList<TracePeak>? Peaks { get; init; }

    public static long StampOf(string folder) =>
        File.GetLastWriteTimeUtc(Path.Combine(folder, StoredRun.ManifestFile)).Ticks
        + File.GetLastWriteTimeUtc(Path.Combine(folder, StoredRun.LabelsFile)).Ticks
        + Edition;

    public static IndexEntry Read(RunStore store, string folder)
    {
        var (stamp, run) = (StampOf(folder), new StoredRun(folder, store.Warn));
        var summary = store.Memberships.SummaryOf(run);
        var entry = new IndexEntry(summary, stamp, run.Manifest.Parts.Count, run.Manifest.CurrentPeaks is not null);
        try
        {
            return run.Manifest.CurrentPeaks is { } file && run.Summary.Channels <= MostIndexedChannels
                ? entry with
                {
                    Peaks = PeakFile.DecodeAsync(run, file).GetAwaiter().GetResult(),
                }
                : entry;
        }
        catch (DamagedFileException)
        {
            return entry with { HasPeaks = false };
        }
    }
}
