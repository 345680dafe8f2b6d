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
            disk.CreateDurably(parent);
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

    /// <param name="first">Is done once the folder is owned.</param>
    public static void Delete(IDisk disk, string folder, Action? first = null)
    {
        var (doomed, parent) = (DraftOf(folder), Path.GetDirectoryName(folder)!);
        using (var ownership = Own(folder))
        {
            first?.Invoke();

            // Windows cannot rename it while the lock is open.
            (OperatingSystem.IsWindows() ? ownership : null)?.Dispose();
            disk.Rename(folder, doomed);
        }

        // Without this, a power cut could bring the folder back under its own name with some of its files gone.
        disk.SyncFolder(parent);
        disk.Delete(doomed);
        UnownedDrafts(parent, $"{Path.GetFileName(folder)}.").ForEach(disk.TryDelete);
    }

    /// <summary>Clears away what killed processes left half made or half removed.</summary>
    public static void RemoveDrafts(IDisk disk, string parent) =>
        UnownedDrafts(parent, "")
            .FindAll(draft => Directory.GetLastWriteTimeUtc(draft) < DateTime.UtcNow.AddHours(-1))
            .ForEach(disk.Delete);

    private static string DraftOf(string folder) =>
        $"{folder}.{RandomNumberGenerator.GetHexString(8, lowercase: true)}{DurableFile.TemporarySuffix}";

    private static List<string> UnownedDrafts(string parent, string prefix) =>
        [
            .. (Directory.Exists(parent) ? Directory.GetDirectories(parent, $"*{DurableFile.TemporarySuffix}") : []).Where(
                draft => Path.GetFileName(draft).StartsWith(prefix, StringComparison.Ordinal) && !IsOwned(draft)
            ),
        ];
}
