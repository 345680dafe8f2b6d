using Microsoft.Win32.SafeHandles;

namespace StreamSim.Store.Runs;

internal sealed class CheckpointDraft(long step, string path) : ICheckpointDraft
{
    private readonly SafeFileHandle handle = File.OpenHandle(
        path + DurableFile.TemporarySuffix,
        FileMode.Create,
        FileAccess.Write
    );

    public long Step => step;

    public void Write(long offset, Span<byte> bytes)
    {
        try
        {
            RandomAccess.Write(handle, bytes, offset);
        }
        catch (ArgumentOutOfRangeException fault)
        {
            throw DurableFile.AsIoFault(fault, path);
        }
    }

    /// <summary>Makes it durable under its own name.</summary>
    public void Complete()
    {
        RandomAccess.FlushToDisk(handle);
        handle.Dispose();
        File.Move(path + DurableFile.TemporarySuffix, path, overwrite: true);
        DurableFile.SyncFolder(Path.GetDirectoryName(path)!);
    }

    public void Dispose()
    {
        if (!handle.IsClosed)
        {
            handle.Dispose();
            File.Delete(path + DurableFile.TemporarySuffix);
        }
    }
}
