using StreamSim.Store.Files;

namespace StreamSim.Store.Runs;

internal sealed class CheckpointDraft(IDisk disk, long step, string path) : ICheckpointDraft
{
    private readonly IDiskFile file = disk.Create(path + DurableFile.TemporarySuffix);
    private int closings;

    public long Step => step;

    public bool IsClosed => closings > 0;

    private string Temporary => path + DurableFile.TemporarySuffix;

    public void Write(long offset, Span<byte> bytes) => file.Write(offset, bytes);

    /// <summary>Makes the checkpoint durable under its own name.</summary>
    public void Complete()
    {
        file.Sync();
        file.Dispose();
        disk.Rename(Temporary, path);
        Interlocked.Increment(ref closings);
        disk.SyncFolder(Path.GetDirectoryName(path)!);
    }

    public void Dispose()
    {
        if (Interlocked.Increment(ref closings) == 1)
        {
            file.Dispose();
            disk.TryDelete(Temporary);
        }
    }
}
