using System.Diagnostics;

namespace StreamSim.Store.Files;

/// <summary>Windows refuses to rename or replace what another process has open, where other systems allow it.</summary>
internal static class WindowsSharing
{
    /// <summary>How long a rename waits for a reader, such as a query or a virus scanner, to close a file.</summary>
    private static readonly TimeSpan RenamePatience = TimeSpan.FromSeconds(5);

    /// <summary>File.Replace takes several steps, and for a moment between them the file is locked or has no name.</summary>
    private static readonly TimeSpan OpenPatience = TimeSpan.FromMilliseconds(100);

    public static void Rename(string from, string to) => Retry(RenamePatience, () =>
        {
            if (Directory.Exists(from))
            {
                Directory.Move(from, to);
            }
            else
            {
                ReplaceFile(from, to);
            }

            return to;
        });

    public static FileStream Open(Func<FileStream> open) => Retry(OpenPatience, open);

    /// <summary>
    /// File.Move (MoveFileEx) takes one step, but cannot replace a file that is open. File.Replace (ReplaceFile) can, if the
    /// readers share deletion, as the store's do.
    /// </summary>
    private static void ReplaceFile(string from, string to)
    {
        try
        {
            File.Move(from, to, overwrite: true);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException && File.Exists(to))
        {
            File.Replace(from, to, destinationBackupFileName: null, ignoreMetadataErrors: true);
        }
    }

    private static T Retry<T>(TimeSpan patience, Func<T> attempt)
    {
        var waited = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                return attempt();
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException && waited.Elapsed < patience)
            {
                Thread.Sleep(10);
            }
        }
    }
}
