using System.Security.Cryptography;

namespace StreamSim.Store.Files;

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
    public static IDisposable Create(IDisk disk, string folder, Action<string> fill)
    {
        var (draft, parent) = (DraftOf(folder), Path.GetDirectoryName(folder)!);
        IDisposable? ownership = null;
        try
        {
            disk.CreateFolder(draft);
            disk.CreateFolder(Path.Combine(draft, "inputs"));

            // Windows cannot rename a folder with an open file in it, so there the lock is taken a moment later.
            ownership = OperatingSystem.IsWindows() ? null : Own(draft);
            fill(draft);
            disk.SyncFolder(Path.Combine(draft, "inputs"));
            disk.SyncFolder(draft);
            disk.Rename(draft, folder);
            disk.SyncFolder(parent);
        }
        catch
        {
            ownership?.Dispose();
            disk.TryDelete(draft);
            throw;
        }

        return ownership ?? Own(folder);
    }

    /// <summary>Renames a folder out of the store. <see cref="Purge"/> makes that durable, and frees its space.</summary>
    /// <param name="first">Is done once the folder is owned.</param>
    public static void Retire(IDisk disk, string folder, Action? first = null)
    {
        using var ownership = Own(folder);
        first?.Invoke();
        if (OperatingSystem.IsWindows())
        {
            // Windows cannot rename the folder while its lock is open.
            ownership.Dispose();
        }

        disk.Rename(folder, DraftOf(folder));
    }

    /// <summary>Removes the retired folders of some ids, with any that a killed process left of them.</summary>
    public static void Purge(IDisk disk, string parent, HashSet<string> ids) =>
        RemoveDrafts(disk, parent, draft => ids.Contains(Path.GetFileName(draft).Split('.')[0]));

    /// <summary>Clears away what killed processes left. A young draft may be a live one that is not locked yet.</summary>
    public static void RemoveOldDrafts(IDisk disk, string parent) =>
        RemoveDrafts(disk, parent, draft => Directory.GetLastWriteTimeUtc(draft) < DateTime.UtcNow.AddHours(-1));

    private static void RemoveDrafts(IDisk disk, string parent, Func<string, bool> isChosen)
    {
        if (!Directory.Exists(parent))
        {
            return;
        }

        var drafts = Directory.GetDirectories(parent, $"*{DurableFile.TemporarySuffix}");

        // Without this, a power cut could bring a retired folder back under its own name, with some of its files gone.
        disk.SyncFolder(parent);
        foreach (var draft in drafts.Where(draft => isChosen(draft) && !IsOwned(draft)))
        {
            disk.Delete(draft);
        }
    }

    /// <summary>The random part keeps the name clear of any that a killed process left.</summary>
    private static string DraftOf(string folder) =>
        $"{folder}.{RandomNumberGenerator.GetHexString(8, lowercase: true)}{DurableFile.TemporarySuffix}";
}
