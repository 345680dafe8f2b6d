using Microsoft.Win32.SafeHandles;
using StreamSim.Store.Files;

namespace StreamSim.Store.Runs;

internal sealed class CheckpointDraft : ICheckpointDraft
{
    private readonly IDisk disk;
    private readonly string path;
    private readonly FileStream file;
    private readonly SafeFileHandle handle;

    public CheckpointDraft(IDisk disk, long step, string path)
    {
        (this.disk, Step, this.path) = (disk, step, path);
        file = disk.Create(Temporary);
        handle = file.SafeFileHandle;
    }

    public long Step { get; }

    private string Temporary => path + DurableFile.TemporarySuffix;

    public void Write(long offset, Span<byte> bytes)
    {
        try
        {
            disk.Write(handle, offset, bytes);
        }
        catch (ArgumentOutOfRangeException fault)
        {
            throw DurableFile.AsIoFault(fault, path);
        }
    }

    /// <summary>Makes it durable under its own name.</summary>
    public void Complete()
    {
        disk.Sync(file);
        file.Dispose();
        disk.Rename(Temporary, path);
        disk.SyncFolder(Path.GetDirectoryName(path)!);
    }

    public void Dispose()
    {
        if (!handle.IsClosed)
        {
            file.Dispose();
            disk.TryDelete(Temporary);
        }
    }
}
