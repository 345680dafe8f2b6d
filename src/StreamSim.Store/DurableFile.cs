using System.Runtime.InteropServices;
using System.Text;

namespace StreamSim.Store;

/// <summary>Writes files so that a kill or a power cut leaves the old contents or the new, and never a mixture.</summary>
public static class DurableFile
{
    public const string TemporarySuffix = ".tmp";

    public static void Write(string path, ReadOnlyMemory<byte> contents) => Write(path, stream => stream.Write(contents.Span));

    /// <summary>Writes beside the file, syncs, renames and syncs the folder.</summary>
    /// <param name="backup">Where the old contents are kept, if anywhere.</param>
    public static void Write(string path, Action<Stream> write, string? backup = null)
    {
        var temporary = path + TemporarySuffix;
        try
        {
            using (var stream = new FileStream(temporary, FileMode.Create, FileAccess.Write))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            if (backup is not null && File.Exists(path))
            {
                File.Replace(temporary, path, backup, ignoreMetadataErrors: true);
            }
            else
            {
                File.Move(temporary, path, overwrite: true);
            }
        }
        catch (Exception fault) when (File.Exists(temporary))
        {
            File.Delete(temporary);
            throw AsIoFault(fault, path);
        }

        SyncFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);
    }

    /// <summary>Writes and syncs a file in a folder that is itself a draft, and that the caller will sync.</summary>
    internal static void WriteNew(string path, ReadOnlySpan<byte> contents)
    {
        try
        {
            using var stream = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
            stream.Write(contents);
            stream.Flush(flushToDisk: true);
        }
        catch (ArgumentOutOfRangeException fault)
        {
            throw AsIoFault(fault, path);
        }
    }

    /// <summary>Sharing deletion lets the file's owner replace it meanwhile on Windows too.</summary>
    internal static FileStream OpenShared(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (IOException fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new DamagedFileException(path, "it is missing");
        }
    }

    /// <summary>Makes a folder's entries durable. .NET cannot open a folder, and Windows needs no such step.</summary>
    public static void SyncFolder(string path)
    {
        if (!OperatingSystem.IsWindows() && Open(Encoding.UTF8.GetBytes(path + '\0'), 0) is >= 0 and var descriptor)
        {
            // Some file systems cannot sync a folder, and nothing more can be done on those.
            _ = Sync(descriptor);
            _ = Close(descriptor);
        }
    }

    /// <summary>.NET reports a limit on a file's size as a wrong argument, though it is the disk that refuses.</summary>
    internal static Exception AsIoFault(Exception fault, string path) =>
        fault is ArgumentOutOfRangeException { ParamName: "value" } ? new IOException($"File too large : '{path}'") : fault;

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "fsync")]
    private static extern int Sync(int descriptor);

    [DllImport("libc", EntryPoint = "close")]
    private static extern int Close(int descriptor);
}
