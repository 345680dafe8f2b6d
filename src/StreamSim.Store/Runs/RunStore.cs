using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace StreamSim.Store.Runs;

/// <summary>A folder of runs, which any number of processes may use at once. Nothing is created until a run is.</summary>
/// <param name="warn">Told of damage that does not stop the request.</param>
public sealed class RunStore(string root, Action<string> warn)
{
    private readonly RunIndex index = new(root, warn);

    public string Root { get; } = Path.GetFullPath(root);

    private string RunsFolder => Path.Combine(Root, "runs");

    private string FormatFile => Path.Combine(Root, "store.json");

    /// <summary>
    /// Random, so that a few letters tell a run from the rest. No vowels, so that none spells a word such as "latest".
    /// </summary>
    public static string NewId() =>
        RandomNumberGenerator.GetString("bcdfghjkmnpqrstvwxz", 1)
        + RandomNumberGenerator.GetString("bcdfghjkmnpqrstvwxz23456789", 9);

    /// <summary>Every run, newest first. The index answers for finished runs whose manifests have not changed since.</summary>
    public List<RunSummary> List()
    {
        CheckFormat();
        if (!Directory.Exists(RunsFolder))
        {
            return [];
        }

        var (known, runs, changed) = (index.ReadAll(), new List<RunSummary>(), new List<IndexEntry>());
        foreach (var id in Ids())
        {
            if (known.Remove(id, out var entry) && entry.Run.Status != RunStatus.Running && entry.Stamp == StampOf(FolderOf(id)))
            {
                runs.Add(entry.Run with { Path = FolderOf(id) });
            }
            else if (TryRead(FolderOf(id)) is { } read)
            {
                runs.Add(read.Run);
                changed.AddRange(
                    entry is not null && entry.Stamp == read.Stamp && entry.Run.Status == read.Run.Status ? [] : [read]
                );
            }
        }

        if (changed.Count + known.Count > 0)
        {
            index.Update(changed, known.Keys);
        }

        return [.. runs.OrderByDescending(run => run.Created)];
    }

    /// <param name="reference">An id, a prefix that only one id has, or "latest".</param>
    public StoredRun Open(string reference) => new(FolderOf(Resolve(reference)));

    /// <summary>Removes a run that no process owns, whatever state it is in, and returns its id.</summary>
    public string Delete(string reference)
    {
        var id = Resolve(reference);
        var doomed = FolderOf(id) + DurableFile.TemporarySuffix;
        using (var ownership = Own(FolderOf(id)))
        {
            // Renamed first, so that a kill leaves the whole run or none. Windows cannot rename it while the lock is open.
            (OperatingSystem.IsWindows() ? ownership : null)?.Dispose();
            Directory.Move(FolderOf(id), doomed);
        }

        Directory.Delete(doomed, recursive: true);
        index.Update([], [id]);
        return id;
    }

    /// <summary>
    /// Builds the index anew from the folders, and clears away what killed processes left half made or half removed.
    /// </summary>
    public List<RunSummary> Reindex()
    {
        CheckFormat();
        if (Directory.Exists(RunsFolder))
        {
            index.Clear();
            Directory
                .GetDirectories(RunsFolder, $"*{DurableFile.TemporarySuffix}")
                .Where(draft =>
                    !FileLock.IsHeld(Path.Combine(draft, StoredRun.LockFile))
                    && Directory.GetLastWriteTimeUtc(draft) < DateTime.UtcNow.AddHours(-1)
                )
                .ToList()
                .ForEach(draft => Directory.Delete(draft, recursive: true));
        }

        return List();
    }

    internal static IDisposable Own(string folder) =>
        FileLock.Acquire(Path.Combine(folder, StoredRun.LockFile), TimeSpan.FromSeconds(1))
        ?? throw new StoreRequestException($"run {Path.GetFileName(folder)} is in use by another process");

    /// <summary>Makes the store ready for a new run.</summary>
    internal void Prepare()
    {
        CheckFormat();
        try
        {
            Directory.CreateDirectory(RunsFolder);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"the store {Root} cannot be written: {fault.Message}");
        }

        if (!File.Exists(FormatFile))
        {
            using var held = FileLock.Acquire(Path.Combine(Root, RunIndex.LockFile), TimeSpan.FromSeconds(30));
            DurableFile.Write(FormatFile, Encoding.UTF8.GetBytes($"{{ \"format_version\": {RunManifest.CurrentFormat} }}\n"));
        }
    }

    internal string FolderOf(string id) => Path.Combine(RunsFolder, id);

    internal void Index(string folder)
    {
        if (TryRead(folder) is { } entry)
        {
            index.Update([entry], []);
        }
    }

    private static long StampOf(string folder) => File.GetLastWriteTimeUtc(Path.Combine(folder, StoredRun.ManifestFile)).Ticks;

    internal string Resolve(string reference)
    {
        CheckFormat();
        var matches = reference.Equals("latest", StringComparison.OrdinalIgnoreCase)
            ? List().Take(1).Select(run => run.Id).ToList()
            : Ids().FindAll(id => reference.Length > 0 && id.StartsWith(reference, StringComparison.OrdinalIgnoreCase));
        return matches.Count == 1 || matches.Contains(reference)
            ? matches.Count == 1
                ? matches[0]
                : reference
            : throw new StoreRequestException(
                matches.Count > 1 ? $"\"{reference}\" could be any of {matches.Count} runs: {string.Join(", ", matches.Take(5))}"
                : Ids().Count == 0 ? $"there are no runs in {Root}; --store names another store"
                : $"there is no run \"{reference}\" in {Root}; \"streamsim runs\" lists them"
            );
    }

    /// <summary>Every manifest states its format too, so a marker that cannot be read stops nothing.</summary>
    private void CheckFormat()
    {
        try
        {
            using var document = JsonDocument.Parse(File.Exists(FormatFile) ? File.ReadAllText(FormatFile) : "{}");
            StoredRun.CheckFormat(document.RootElement, Root);
        }
        catch (JsonException)
        {
            warn($"{FormatFile} is damaged; delete it, and the next run will write it again");
        }
    }

    private List<string> Ids() =>
        Directory.Exists(RunsFolder)
            ?
            [
                .. Directory
                    .EnumerateDirectories(RunsFolder)
                    .Select(Path.GetFileName)
                    .OfType<string>()
                    .Where(name => !name.EndsWith(DurableFile.TemporarySuffix, StringComparison.Ordinal)),
            ]
            : [];

    private IndexEntry? TryRead(string folder)
    {
        try
        {
            var stamp = StampOf(folder);
            return new IndexEntry(new StoredRun(folder).Summary, stamp);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            if (Directory.Exists(folder))
            {
                warn($"{fault.Message}; \"streamsim resume {Path.GetFileName(folder)}\" tries to mend it");
            }

            return null;
        }
    }
}
