namespace StreamSim.Store.Files;

/// <summary>Writes files so that a kill or a power cut leaves the old contents or the new, and never a mixture.</summary>
public static class DurableFile
{
    public const string TemporarySuffix = ".tmp";

    public static void WriteDurably(this IDisk disk, string path, ReadOnlyMemory<byte> contents, string? backup = null) =>
        disk.WriteDurably(path, stream => stream.Write(contents.Span), backup);

    /// <summary>Writes beside the file, syncs, renames and syncs the folder.</summary>
    /// <param name="backup">Where the old contents are kept, if anywhere.</param>
    public static void WriteDurably(this IDisk disk, string path, Action<Stream> write, string? backup = null)
    {
        var temporary = path + TemporarySuffix;
        try
        {
            disk.WriteSynced(temporary, write);
            if (backup is not null && File.Exists(path))
            {
                disk.Delete(backup);
                if (!disk.TryLink(path, backup))
                {
                    disk.WriteSynced(backup, ReadShared(path));
                }
            }

            disk.Rename(temporary, path);
        }
        catch
        {
            disk.TryDelete(temporary);
            throw;
        }

        disk.SyncFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);
    }

    /// <summary>Writes and syncs a file whose name need not survive yet, such as one in the draft of a folder.</summary>
    internal static void WriteSynced(this IDisk disk, string path, ReadOnlyMemory<byte> contents) =>
        disk.WriteSynced(path, stream => stream.Write(contents.Span));

    /// <summary>Creates a folder and any that are missing above it, so that their names survive.</summary>
    internal static void CreateDurably(this IDisk disk, string folder)
    {
        if (Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(folder)) is not { } parent)
        {
            return;
        }

        if (!Directory.Exists(parent))
        {
            disk.CreateDurably(parent);
        }

        if (!Directory.Exists(folder))
        {
            disk.CreateFolder(folder);
        }

        // A folder that exists may have been made by a process that was killed before it synced.
        disk.SyncFolder(parent);
    }

    /// <summary>Removes what is no longer needed. A failure leaves litter, and must not hide the fault that led here.</summary>
    internal static void TryDelete(this IDisk disk, string path)
    {
        try
        {
            disk.Delete(path);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // Resuming or reindexing clears it away.
        }
    }

    /// <summary>Sharing deletion lets the file's owner replace it meanwhile on Windows too.</summary>
    internal static FileStream OpenShared(string path)
    {
        FileStream Open() => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

        try
        {
            return OperatingSystem.IsWindows() ? WindowsSharing.Open(Open) : Open();
        }
        catch (IOException fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new DamagedFileException(path, "it is missing");
        }
    }

    internal static byte[] ReadShared(string path)
    {
        using var stream = OpenShared(path);
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static void WriteSynced(this IDisk disk, string path, Action<Stream> write)
    {
        using var file = disk.Create(path);
        using var stream = new DiskStream(file);
        write(stream);
        stream.Complete();
        file.Sync();
    }
}
