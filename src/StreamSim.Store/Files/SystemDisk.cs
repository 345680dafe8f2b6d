using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace StreamSim.Store.Files;

/// <summary>The machine's own file system.</summary>
public sealed class SystemDisk : IDisk
{
    public static SystemDisk Instance { get; } = new();

    public void CreateFolder(string path) => Directory.CreateDirectory(path);

    public IDiskFile Create(string path) => new OpenFile(path, File.OpenHandle(path, FileMode.Create, FileAccess.Write));

    /// <summary>.NET cannot open a folder, so this calls the C library. Windows has no such call.</summary>
    public void SyncFolder(string path)
    {
        var descriptor = OperatingSystem.IsWindows() ? -1 : Posix.OpenForReading(path);
        if (descriptor >= 0)
        {
            using var folder = new SafeFileHandle(descriptor, ownsHandle: true);
            Sync(folder, path);
        }
    }

    public void Rename(string from, string to)
    {
        if (OperatingSystem.IsWindows())
        {
            WindowsSharing.Rename(from, to);
        }
        else if (Directory.Exists(from))
        {
            Directory.Move(from, to);
        }
        else
        {
            File.Move(from, to, overwrite: true);
        }
    }

    public bool TryLink(string existing, string added) => !OperatingSystem.IsWindows() && Posix.Link(existing, added);

    public void Delete(string path)
    {
        if (Directory.Exists(path))
        {
            Directory.Delete(path, recursive: true);
        }
        else if (File.Exists(path))
        {
            File.Delete(path);
        }
    }

    /// <summary>Errors that do not mean lost data say that the file system cannot sync, which nothing can help.</summary>
    private static void Sync(SafeFileHandle handle, string path)
    {
        var error = Posix.Sync(handle);
        if (Posix.MeansLostData(error))
        {
            throw new IOException($"{Marshal.GetPInvokeErrorMessage(error)} : '{path}'");
        }
    }

    private sealed class OpenFile(string path, SafeFileHandle handle) : IDiskFile
    {
        public void Write(long offset, ReadOnlySpan<byte> bytes)
        {
            try
            {
                RandomAccess.Write(handle, bytes, offset);
            }
            catch (ArgumentOutOfRangeException fault) when (fault.ParamName == "value")
            {
                // .NET reports a limit on a file's size as a wrong argument, though it is the disk that refuses.
                throw new IOException($"File too large : '{path}'");
            }
        }

        /// <summary>
        /// On Linux, .NET's flush returns as usual when fsync fails, and that is how a network file system reports a full disk.
        /// </summary>
        public void Sync()
        {
            if (OperatingSystem.IsLinux())
            {
                SystemDisk.Sync(handle, path);
            }
            else
            {
                RandomAccess.FlushToDisk(handle);
            }
        }

        public void Dispose() => handle.Dispose();
    }
}
