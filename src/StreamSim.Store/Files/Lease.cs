using System.Diagnostics;

namespace StreamSim.Store.Files;

/// <summary>
/// A lock for file systems that have no flock. It is a file that only one process can create, which names that process and
/// is touched while the process lives. It lapses when the process is seen to have ended, or has not touched it for a while.
/// </summary>
internal sealed class Lease : IDisposable
{
    private static readonly TimeSpan Renewal = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Term = TimeSpan.FromMinutes(2);

    private readonly FileStream file;
    private readonly Timer renewing;

    private Lease(FileStream file)
    {
        this.file = file;
        renewing = new Timer(_ => Touch(DateTime.UtcNow), null, Renewal, Renewal);
    }

    /// <summary>Null if another process has it.</summary>
    public static Lease? TryTake(string lockPath)
    {
        var path = PathOf(lockPath);
        if (File.Exists(path) && !IsHeld(lockPath))
        {
            RemoveLapsed(lockPath);
        }

        if (TryCreate(path) is not { } file)
        {
            return null;
        }

        using (var writer = new StreamWriter(file, leaveOpen: true))
        {
            writer.Write($"{Environment.MachineName}\n{Environment.ProcessId}");
        }

        return new Lease(file);
    }

    public static bool IsHeld(string lockPath)
    {
        try
        {
            var path = PathOf(lockPath);
            using var reader = new StreamReader(DurableFile.OpenShared(path));
            return DateTime.UtcNow - File.GetLastWriteTimeUtc(path) < Term
                && !(
                    reader.ReadToEnd().Split('\n') is [var machine, var process]
                    && machine == Environment.MachineName
                    && int.TryParse(process, out var id)
                    && HasEnded(id)
                );
        }
        catch (DamagedFileException)
        {
            return false;
        }
    }

    /// <summary>The file is aged and not removed, because its folder may have been renamed since it was made.</summary>
    public void Dispose()
    {
        lock (renewing)
        {
            renewing.Dispose();
            Touch(DateTime.UnixEpoch);
            file.Dispose();
        }
    }

    private static string PathOf(string lockPath) => lockPath + ".lease";

    private static FileStream? TryCreate(string path)
    {
        try
        {
            return new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }

    /// <summary>One process at a time may do this, or one could remove the lease that another has just taken.</summary>
    private static void RemoveLapsed(string lockPath)
    {
        var guard = PathOf(lockPath) + ".removal";
        using var alone = TryCreate(guard);
        if (alone is not null && !IsHeld(lockPath))
        {
            File.Delete(PathOf(lockPath));
        }

        if (alone is not null || (new FileInfo(guard) is { Exists: true } left && DateTime.UtcNow - left.LastWriteTimeUtc > Term))
        {
            File.Delete(guard);
        }
    }

    private static bool HasEnded(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            return false;
        }
        catch (ArgumentException)
        {
            return true;
        }
    }

    private void Touch(DateTime time)
    {
        lock (renewing)
        {
            try
            {
                if (file.CanWrite)
                {
                    File.SetLastWriteTimeUtc(file.SafeFileHandle, time);
                }
            }
            catch (IOException)
            {
                // The next renewal tries again, and a lease that cannot be given back lapses.
            }
        }
    }
}
