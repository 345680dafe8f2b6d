using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace StreamSim.Store.Files;

/// <summary>The calls of the C library that .NET does not offer.</summary>
internal static class Posix
{
    public const int AlreadyExists = 17;

    public const int SharedLock = 1;
    public const int ExclusiveLock = 2;
    public const int Unlock = 8;

    private const int WithoutWaiting = 4;
    private const int Interrupted = 4;

    public static int OpenForReading(string path) => Open(Terminated(path), 0);

    public static bool Link(string existing, string added) => Link(Terminated(existing), Terminated(added)) == 0;

    /// <summary>Calls flock, and returns its error number, or zero.</summary>
    public static int Lock(SafeFileHandle file, int operation) =>
        Flock((int)file.DangerousGetHandle(), operation | WithoutWaiting) == 0 ? 0 : Marshal.GetLastPInvokeError();

    /// <summary>Calls fsync, and returns its error number, or zero.</summary>
    public static int Sync(SafeFileHandle file)
    {
        int error;
        do
        {
            error = Fsync((int)file.DangerousGetHandle()) == 0 ? 0 : Marshal.GetLastPInvokeError();
        } while (error == Interrupted);
        return error;
    }

    /// <summary>EIO, EFBIG, ENOSPC, or Linux's ESTALE or EDQUOT.</summary>
    public static bool MeansLostData(int error) => error is 5 or 27 or 28 or 116 or 122;

    private static byte[] Terminated(string path) => Encoding.UTF8.GetBytes(path + '\0');

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static extern int Fsync(int descriptor);

    [DllImport("libc", EntryPoint = "link")]
    private static extern int Link(byte[] existing, byte[] added);

    [DllImport("libc", EntryPoint = "flock", SetLastError = true)]
    private static extern int Flock(int descriptor, int operation);
}
