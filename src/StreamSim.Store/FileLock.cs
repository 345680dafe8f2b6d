using System.Diagnostics;

namespace StreamSim.Store;

/// <summary>Locks between processes. The system releases one when its process ends, however that happens.</summary>
internal static class FileLock
{
    /// <summary>Null if another holder keeps the lock for longer than the patience.</summary>
    public static IDisposable? Acquire(string path, TimeSpan patience)
    {
        for (var waited = Stopwatch.StartNew(); ; Thread.Sleep(5))
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
            }
            catch (IOException fault) when (IsConflict(fault))
            {
                if (waited.Elapsed > patience)
                {
                    return null;
                }
            }
        }
    }

    public static bool IsHeld(string path)
    {
        try
        {
            using var probe = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            return false;
        }
        catch (IOException fault)
        {
            return IsConflict(fault);
        }
    }

    /// <summary>EWOULDBLOCK on Linux and on macOS, or Windows' sharing violation.</summary>
    private static bool IsConflict(IOException fault) => fault.HResult is 11 or 35 or unchecked((int)0x80070020);
}
