using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace StreamSim.Store.Files;

/// <summary>The machine's own file system.</summary>
public sealed class SystemDisk : IDisk
{
    /// <summary>How long a rename waits on Windows for another program, such as a virus scanner, to close the file.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    public static SystemDisk Instance { get; } = new();

    public void CreateFolder(string path) => Directory.CreateDirectory(path);

    public FileStream Create(string path) => new(path, FileMode.Create, FileAccess.Write);

    public void Write(SafeFileHandle file, long offset, ReadOnlySpan<byte> bytes) => RandomAccess.Write(file, bytes, offset);

    public void Sync(FileStream file) => file.Flush(flushToDisk: true);

    /// <summary>.NET cannot open a folder, and Windows needs no such step.</summary>
    public void SyncFolder(string path)
    {
        if (OperatingSystem.IsWindows() || Posix.OpenForReading(path) is not (>= 0 and var descriptor))
        {
            return;
        }

        var error = Posix.Sync(descriptor) == 0 ? 0 : Marshal.GetLastPInvokeError();
        _ = Posix.Close(descriptor);

        // Other errors say that the file system cannot sync a folder, and nothing more can be done on such a one.
        if (error is Posix.InputOutputError or Posix.NoSpaceLeft)
        {
            throw new IOException($"{Marshal.GetPInvokeErrorMessage(error)} : '{path}'");
        }
    }

    public void Rename(string from, string to)
    {
        if (Directory.Exists(from))
        {
            Directory.Move(from, to);
        }
        else if (OperatingSystem.IsWindows())
        {
            ReplaceWhileRead(from, to);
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

    /// <summary>
    /// On Windows, File.Move (MoveFileEx) cannot replace a file that is open. File.Replace (ReplaceFile) can, if the readers
    /// share deletion, as the store's do. A reader that does not is waited for.
    /// </summary>
    internal static void ReplaceWhileRead(string from, string to)
    {
        for (var waited = Stopwatch.StartNew(); ; Thread.Sleep(10))
        {
            try
            {
                if (File.Exists(to))
                {
                    File.Replace(from, to, destinationBackupFileName: null, ignoreMetadataErrors: true);
                }
                else
                {
                    File.Move(from, to);
                }

                return;
            }
            catch (Exception fault)
                when (fault is IOException or UnauthorizedAccessException && File.Exists(from) && waited.Elapsed < Patience)
            {
                // The next turn tries again.
            }
        }
    }
}
