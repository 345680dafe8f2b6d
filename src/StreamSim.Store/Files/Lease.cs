using System.ComponentModel;
using System.Diagnostics;

namespace StreamSim.Store.Files;

/// <summary>
/// A lock for file systems that have no flock. It is a file that only one process can create, which names that process and
/// is touched while the process lives. On the holder's machine it lapses when the process ends. Another machine cannot see
/// that, and waits until the file has not been touched for a while.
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
            using var lease = DurableFile.OpenShared(path);
            var touched = File.GetLastWriteTimeUtc(lease.SafeFileHandle);
            using var reader = new StreamReader(lease);
            var (machine, process) = (reader.ReadLine(), reader.ReadLine());
            return machine == Environment.MachineName && int.TryParse(process, out var id)
                ? HasRunSince(id, touched)
                : DateTime.UtcNow - touched < Term;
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
        catch (IOException fault) when (fault.HResult == Posix.AlreadyExists)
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

        var found = new FileInfo(guard);
        if (alone is not null || (found.Exists && DateTime.UtcNow - found.LastWriteTimeUtc > Term))
        {
            File.Delete(guard);
        }
    }

    /// <summary>A process that began after the lease was last touched has only inherited the id of its holder.</summary>
    private static bool HasRunSince(int id, DateTime touched)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            return process.StartTime.ToUniversalTime() < touched + Term;
        }
        catch (Exception fault) when (fault is ArgumentException or InvalidOperationException or Win32Exception)
        {
            return false;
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
