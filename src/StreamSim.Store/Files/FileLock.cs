using System.Diagnostics;

namespace StreamSim.Store.Files;

/// <summary>
/// Locks between processes. The system releases one when its process ends, however that happens. .NET asks for flock when it
/// opens a file, but goes on in silence if that is unsupported or switched off, so the answer is asked for again here.
/// </summary>
internal static class FileLock
{
    /// <summary>Null if another holder keeps the lock for longer than the patience.</summary>
    public static IDisposable? Acquire(string path, TimeSpan patience)
    {
        var waited = Stopwatch.StartNew();
        var held = TryAcquire(path);
        while (held is null && waited.Elapsed <= patience)
        {
            Thread.Sleep(5);
            held = TryAcquire(path);
        }

        return held;
    }

    public static bool IsHeld(string path)
    {
        try
        {
            using var probe = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            var error = Lock(probe, Posix.SharedLock);
            Lock(probe, Posix.Unlock);
            return error != 0 && (IsConflict(error) || Lease.IsHeld(path));
        }
        catch (IOException fault)
        {
            return IsConflict(fault.HResult);
        }
    }

    private static IDisposable? TryAcquire(string path)
    {
        FileStream file;
        try
        {
            file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (IOException fault) when (IsConflict(fault.HResult))
        {
            return null;
        }

        var error = Lock(file, Posix.ExclusiveLock);
        if (error == 0)
        {
            return new Held(file);
        }

        file.Dispose();
        return IsConflict(error) ? null : Lease.TryTake(path);
    }

    private static int Lock(FileStream file, int operation) =>
        OperatingSystem.IsWindows() ? 0 : Posix.Lock(file.SafeFileHandle, operation);

    /// <summary>EWOULDBLOCK on Linux and on macOS, or Windows' sharing violation.</summary>
    private static bool IsConflict(int error) => error is 11 or 35 or unchecked((int)0x80070020);

    /// <summary>Closing alone would leave the lock with any child process that still shares the descriptor.</summary>
    private sealed class Held(FileStream file) : IDisposable
    {
        public void Dispose()
        {
            if (file.CanRead)
            {
                Lock(file, Posix.Unlock);
                file.Dispose();
            }
        }
    }
}
