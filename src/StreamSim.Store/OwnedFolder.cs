using System.Security.Cryptography;

namespace StreamSim.Store;

/// <summary>The folder of a run or a campaign. One process owns it at a time, and a kill leaves all of it or none.</summary>
internal static class OwnedFolder
{
    public const string LockFile = "run.lock";

    public static IDisposable Own(string folder) =>
        FileLock.Acquire(Path.Combine(folder, LockFile), TimeSpan.FromSeconds(1))
        ?? throw new StoreRequestException($"{Path.GetFileName(folder)} is in use by another process");

    public static bool IsOwned(string folder) => FileLock.IsHeld(Path.Combine(folder, LockFile));

    /// <summary>The ids in a parent folder.</summary>
    public static List<string> In(string parent) =>
        Directory.Exists(parent)
            ?
            [
                .. Directory
                    .EnumerateDirectories(parent)
                    .Select(Path.GetFileName)
                    .OfType<string>()
                    .Where(name => !name.EndsWith(DurableFile.TemporarySuffix, StringComparison.Ordinal)),
            ]
            : [];

    /// <summary>Fills a folder under another name, renames it, and returns its ownership.</summary>
    /// <param name="fill">Is given the draft, which has a folder for inputs. It syncs the files that it writes.</param>
    public static IDisposable Create(string folder, Action<string> fill)
    {
        var draft = $"{folder}.{RandomNumberGenerator.GetHexString(4, lowercase: true)}{DurableFile.TemporarySuffix}";
        Directory.CreateDirectory(Path.Combine(draft, "inputs"));

        // Windows cannot rename a folder with an open file in it, so there the lock is taken a moment later.
        var ownership = OperatingSystem.IsWindows() ? null : Own(draft);
        try
        {
            fill(draft);
            DurableFile.SyncFolder(Path.Combine(draft, "inputs"));
            DurableFile.SyncFolder(draft);
            Directory.Move(draft, folder);
        }
        catch
        {
            ownership?.Dispose();
            Directory.Delete(draft, recursive: true);
            throw;
        }

        DurableFile.SyncFolder(Path.GetDirectoryName(folder)!);
        return ownership ?? Own(folder);
    }

    /// <param name="first">Is done once the folder is owned.</param>
    public static void Delete(string folder, Action? first = null)
    {
        var doomed = folder + DurableFile.TemporarySuffix;
        using (var ownership = Own(folder))
        {
            first?.Invoke();

            // Windows cannot rename it while the lock is open.
            (OperatingSystem.IsWindows() ? ownership : null)?.Dispose();
            Directory.Move(folder, doomed);
        }

        Directory.Delete(doomed, recursive: true);
    }

    /// <summary>Clears away what killed processes left half made or half removed.</summary>
    public static void RemoveDrafts(string parent) =>
        (Directory.Exists(parent) ? Directory.GetDirectories(parent, $"*{DurableFile.TemporarySuffix}") : [])
            .Where(draft => !IsOwned(draft) && Directory.GetLastWriteTimeUtc(draft) < DateTime.UtcNow.AddHours(-1))
            .ToList()
            .ForEach(draft => Directory.Delete(draft, recursive: true));
}
