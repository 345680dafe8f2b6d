using System.IO.MemoryMappedFiles;

namespace StreamSim.Cases;

/// <summary>Lends memory that the system may keep on disk, in temporary files that are gone when it is disposed of.</summary>
internal sealed class ScratchFile : IDisposable
{
    private const long PieceBytes = 256 << 20;
    private const int CacheLine = 64;

    private readonly Stack<IDisposable> opened = [];
    private nint next;
    private long left;

    public nint Lend(long bytes)
    {
        bytes = (bytes + CacheLine - 1) / CacheLine * CacheLine;
        if (bytes > left)
        {
            // The space is claimed now, since a full disk would later end the process without a word.
            left = Math.Max(bytes, PieceBytes);
            var options = new FileStreamOptions
            {
                Mode = FileMode.CreateNew,
                Access = FileAccess.ReadWrite,
                Options = FileOptions.DeleteOnClose,
                PreallocationSize = left,
            };
            var file = new FileStream(Path.Combine(Path.GetTempPath(), $"streamsim-{Guid.NewGuid():N}"), options);
            var mapping = MemoryMappedFile.CreateFromFile(
                file,
                null,
                left,
                MemoryMappedFileAccess.ReadWrite,
                HandleInheritability.None,
                leaveOpen: false
            );
            var view = mapping.CreateViewAccessor();
            Array.ForEach<IDisposable>([mapping, view.SafeMemoryMappedViewHandle], opened.Push);
            next = view.SafeMemoryMappedViewHandle.DangerousGetHandle();
        }

        (next, left) = (next + (nint)bytes, left - bytes);
        return next - (nint)bytes;
    }

    public void Dispose()
    {
        while (opened.TryPop(out var last))
        {
            last.Dispose();
        }
    }
}
