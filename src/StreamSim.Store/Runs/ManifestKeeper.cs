using System.Diagnostics;
using StreamSim.Store.Files;

namespace StreamSim.Store.Runs;

/// <summary>
/// Writes a run's manifest. The manifest grows with every file that it lists, so writing it for each one would cost the square
/// of their number. A long one waits until as many bytes of output have come as it has itself, or some time has passed.
/// </summary>
internal sealed class ManifestKeeper(IDisk disk, string folder, RunManifest stored)
{
    /// <summary>A manifest of up to this many bytes is written at every change.</summary>
    private const int Short = 8 << 10;

    /// <summary>The most that is written just to keep watchers up to date.</summary>
    private const double BytesPerSecond = 50e3;

    private readonly Stopwatch sinceWritten = Stopwatch.StartNew();
    private RunManifest written = stored;
    private long writtenBytes;
    private long waitingBytes;

    /// <summary>It may list output that is whole on the disk and not committed yet.</summary>
    public RunManifest Current { get; private set; } = stored;

    public void Commit(RunManifest manifest)
    {
        if (!ReferenceEquals(manifest, written))
        {
            var bytes = JsonFile.Encode(manifest, StoreJson.Default.RunManifest);
            disk.WriteDurably(
                Path.Combine(folder, StoredRun.ManifestFile),
                bytes,
                backup: Path.Combine(folder, StoredRun.PreviousManifestFile)
            );
            (Current, written, writtenBytes, waitingBytes) = (manifest, manifest, bytes.Length, 0);
            sinceWritten.Restart();
        }
    }

    /// <param name="newBytes">Of the output that it lists for the first time.</param>
    public void CommitWhenDue(RunManifest manifest, long newBytes)
    {
        waitingBytes += newBytes;
        if (writtenBytes <= Math.Max(Short, waitingBytes + BytesPerSecond * sinceWritten.Elapsed.TotalSeconds))
        {
            Commit(manifest);
        }

        Current = manifest;
    }
}
