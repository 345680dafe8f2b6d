using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using StreamSim.Store.Campaigns;
using StreamSim.Store.Files;
using StreamSim.Store.Traces;

namespace StreamSim.Store.Runs;

/// <summary>
/// A folder of runs and campaigns, which any number of processes may use at once. Nothing is created until a run is.
/// </summary>
/// <param name="warn">Told of damage that does not stop the request.</param>
/// <param name="isReadOnly">For a process that only watches. It keeps up its own copy of the index, in memory.</param>
public sealed class RunStore(string root, Action<string> warn, bool isReadOnly = false)
{
    private const string Latest = "latest";

    private List<IndexEntry>? remembered;

    public string Root { get; } = Path.GetFullPath(root);

    public IDisk Disk { get; init; } = SystemDisk.Instance;

    /// <summary>Works out a run's sources and channels from its case, which the store cannot read; null if it fails.</summary>
    public Func<StoredRun, Acquisition?>? AcquisitionFromCase { get; init; }

    internal Action<string> Warn => warn;

    internal RunIndex Index { get; } = new(root, warn, isReadOnly);

    internal Memberships Memberships => field ??= new Memberships(this);

    internal string RunsFolder => Path.Combine(Root, "runs");

    internal string CampaignsFolder => Path.Combine(Root, "campaigns");

    private string FormatFile => Path.Combine(Root, "store.json");

    /// <summary>
    /// Random, so that a few letters tell a run from the rest. No vowels, so that none spells a word such as "latest".
    /// </summary>
    public static string NewId() =>
        RandomNumberGenerator.GetString("bcdfghjkmnpqrstvwxz", 1)
        + RandomNumberGenerator.GetString("bcdfghjkmnpqrstvwxz23456789", 9);

    public static bool IsLatest(string reference) => reference.Equals(Latest, StringComparison.OrdinalIgnoreCase);

    /// <summary>Every run, newest first.</summary>
    public List<RunSummary> List() => Entries().ConvertAll(entry => entry.Run);

    /// <summary>Every campaign, newest first.</summary>
    /// <param name="known">Those that need not be read again, since a campaign's manifest never changes.</param>
    public List<StoredCampaign> Campaigns(IEnumerable<StoredCampaign>? known = null) =>
        [
            .. OwnedFolder
                .In(CampaignsFolder)
                .Select(id =>
                    known?.FirstOrDefault(campaign => campaign.Id == id)
                    ?? Try(CampaignFolderOf(id), folder => new StoredCampaign(folder, warn), "")
                )
                .OfType<StoredCampaign>()
                .OrderByDescending(campaign => campaign.Manifest.Created),
        ];

    /// <summary>A campaign as its runs are now.</summary>
    public CampaignSummary Summarise(StoredCampaign campaign) => campaign.Summarise(List().ToDictionary(run => run.Id));

    /// <param name="reference">An id, a prefix that only one id has, or "latest".</param>
    public StoredRun Open(string reference)
    {
        var run = new StoredRun(FolderOf(Resolve(reference)));
        RunAudit.CheckManifest(run);
        RunRecovery.RebuildAcquisition(this, run, warn);
        if (!run.HasItsCase())
        {
            warn($"{run.PathOf(StoredRun.CaseFile)} was changed after the run; \"streamsim resume\" restores it");
        }

        run.Summary = Memberships.SummaryOf(run);
        return run;
    }

    /// <summary>Whether a path is one of the store's own files, or in one of its folders.</summary>
    public bool Holds(string path) =>
        Path.GetRelativePath(Root, Path.GetFullPath(path)).Split(Path.DirectorySeparatorChar)[0]
            is "runs"
                or "campaigns"
                or "store.json"
                or "index.db"
                or "index-log.db";

    /// <summary>The measures of some runs' traces, by run.</summary>
    public async Task<Dictionary<string, IReadOnlyList<TracePeak>>> PeaksAsync(IEnumerable<string> ids)
    {
        var (indexed, found) = (Index.ReadPeaks(), new Dictionary<string, IReadOnlyList<TracePeak>>());
        var fresh = remembered?.Where(entry => entry.Peaks is not null).ToDictionary(entry => entry.Run.Id, entry => entry.Peaks);
        foreach (var id in ids)
        {
            found[id] = fresh?.GetValueOrDefault(id)
                ?? indexed.GetValueOrDefault((id, IndexEntry.StampOf(FolderOf(id))))
                ?? await PeakFile.ReadAsync(Open(id));
        }

        return found;
    }

    /// <summary>Null unless the store has a campaign with exactly this id.</summary>
    public StoredCampaign? CampaignWith(string id) =>
        IsPlain(id) && Directory.Exists(CampaignFolderOf(id)) ? new StoredCampaign(CampaignFolderOf(id), warn) : null;

    public bool Has(string id) => IsPlain(id) && Directory.Exists(FolderOf(id));

    /// <summary>
    /// The campaign that a reference means; null if it means a run. "latest" is the newest campaign, unless a run that is not
    /// one of its members is newer.
    /// </summary>
    public StoredCampaign? FindCampaign(string reference)
    {
        if (!IsLatest(reference))
        {
            return Match(reference) is var id && Has(id) ? null : new StoredCampaign(CampaignFolderOf(id), warn);
        }

        return
            Campaigns() is [var newest, ..]
            && (
                List() is not [var run, ..]
                || run.Created < newest.Manifest.Created
                || newest.Manifest.Members.Any(member => member.Run == run.Id)
            )
            ? newest
            : null;
    }

    /// <summary>Changes what is said of a run, whatever state it is in. The index catches up when it is next read.</summary>
    public void Label(string id, Func<RunLabels, RunLabels> change)
    {
        using var held = FileLock.Acquire(Path.Combine(Root, "labels.lock"), TimeSpan.FromSeconds(30))
            ?? throw new IOException("another process is changing labels");
        var old = LabelsOf(id);
        var changed = change(old);
        if (changed == old)
        {
            // The caller relies on the folder as it is, and a killed process may have left its last change unsynced.
            Disk.SyncFolder(FolderOf(id));
            return;
        }

        var encoded = JsonFile.Encode(changed, StoreJson.Default.RunLabels);
        Disk.WriteDurably(Path.Combine(FolderOf(id), StoredRun.LabelsFile), encoded);
    }

    public RunLabels LabelsOf(string id) => Memberships.Corrected(id, StoredRun.ReadLabels(FolderOf(id), warn));

    /// <summary>The folder that a run has, or will have.</summary>
    public string FolderOf(string id) => Path.Combine(RunsFolder, id);

    /// <summary>Removes a run that no process owns, whatever state it is in, and returns its id.</summary>
    public string Delete(string reference)
    {
        var id = Resolve(reference);
        OwnedFolder.Retire(Disk, FolderOf(id));
        OwnedFolder.Purge(Disk, RunsFolder, [id]);
        Index.Update([], [id]);
        return id;
    }

    /// <summary>The id of the campaign that a reference names, even if it is damaged; null if it names a run.</summary>
    public string? CampaignId(string reference)
    {
        var id = Match(reference);
        return Has(id) ? null : id;
    }

    /// <summary>
    /// Removes a campaign, with the runs that a campaign made and no other one has. Returns how many those were.
    /// </summary>
    public int DeleteCampaign(string id)
    {
        var removed = 0;
        OwnedFolder.Retire(Disk, CampaignFolderOf(id), first: () => removed = Memberships.Dissolve(id));
        OwnedFolder.Purge(Disk, CampaignsFolder, [id]);
        List();
        return removed;
    }

    /// <summary>
    /// Builds the index anew from the folders, and clears away what killed processes left half made or half removed.
    /// </summary>
    public List<RunSummary> Reindex()
    {
        CheckFormat();
        if (Directory.Exists(RunsFolder))
        {
            Index.Clear(Disk);
            OwnedFolder.RemoveOldDrafts(Disk, RunsFolder);
            OwnedFolder.RemoveOldDrafts(Disk, CampaignsFolder);
            Memberships.MendLabels();
        }

        return List();
    }

    /// <summary>Newest first. The index answers for finished runs whose files have not changed since.</summary>
    internal List<IndexEntry> Entries()
    {
        CheckFormat();
        if (!Directory.Exists(RunsFolder))
        {
            return [];
        }

        var reading = Task.Run(() => remembered?.ToDictionary(entry => entry.Run.Id) ?? Index.ReadAll());
        var stamps = OwnedFolder.In(RunsFolder).ConvertAll(id => (Id: id, Stamp: IndexEntry.StampOf(FolderOf(id))));
        var (known, entries, changed) = (reading.Result, new List<IndexEntry>(), new List<IndexEntry>());
        foreach (var (id, stamp) in stamps)
        {
            if (known.Remove(id, out var entry) && entry.Run.Status != RunStatus.Running && entry.Stamp == stamp)
            {
                entries.Add(entry with { Run = entry.Run with { Path = FolderOf(id) } });
            }
            else if (TryRead(id) is { } read)
            {
                entries.Add(read);
                changed.AddRange(
                    entry is not null && entry.Stamp == read.Stamp && entry.Run.Status == read.Run.Status ? [] : [read]
                );
            }
        }

        remembered = isReadOnly ? entries : null;
        if (!isReadOnly && changed.Count + known.Count > 0)
        {
            Index.Update(changed, known.Keys);
        }

        return [.. entries.OrderByDescending(entry => entry.Run.Created)];
    }

    /// <summary>From the run's folder; null, with a warning, if that is damaged.</summary>
    internal IndexEntry? TryRead(string id) =>
        Try(FolderOf(id), folder => IndexEntry.Read(this, folder), $"; \"streamsim resume {id}\" tries to mend it");

    /// <summary>Makes the store ready for a new run.</summary>
    internal void Prepare()
    {
        CheckFormat();
        try
        {
            if (!File.Exists(FormatFile) || !Directory.Exists(RunsFolder))
            {
                Disk.CreateDurably(Root);
                Disk.CreateDurably(RunsFolder);
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"the store {Root} cannot be written: {fault.Message}");
        }

        if (!File.Exists(FormatFile))
        {
            using var held = FileLock.Acquire(Path.Combine(Root, RunIndex.LockFile), TimeSpan.FromSeconds(30));
            Disk.WriteDurably(FormatFile, Encoding.UTF8.GetBytes($"{{ \"format_version\": {RunManifest.CurrentFormat} }}\n"));
        }
    }

    internal string CampaignFolderOf(string id) => Path.Combine(CampaignsFolder, id);

    internal string Resolve(string reference) =>
        Match(reference) is var id && Has(id)
            ? id
            : throw new StoreRequestException(
                $"{id} is a campaign, and this needs one run; \"streamsim show {id}\" lists its members"
            );

    /// <summary>Every manifest states its format too, so a marker that cannot be read stops nothing.</summary>
    internal void CheckFormat()
    {
        try
        {
            using var file = File.Exists(FormatFile) ? DurableFile.OpenShared(FormatFile) : null;
            using var document = file is null ? JsonDocument.Parse("{}") : JsonDocument.Parse(file);
            JsonFile.CheckFormat(document.RootElement, Root);
        }
        catch (JsonException)
        {
            warn($"{FormatFile} is damaged; delete it, and the next run will write it again");
        }
    }

    private static bool IsPlain(string id) =>
        id.Length > 0
        && id.Trim('.').Length > 0
        && id.IndexOfAny(['/', '\\', ':', '\0']) < 0
        && !id.EndsWith(DurableFile.TemporarySuffix, StringComparison.Ordinal);

    /// <summary>The id of the run or campaign that a reference means.</summary>
    private string Match(string reference)
    {
        CheckFormat();
        if (Has(reference))
        {
            return reference;
        }

        var ids = IsLatest(reference)
            ? List().Take(1).Select(run => run.Id).ToList()
            : [.. OwnedFolder.In(RunsFolder), .. OwnedFolder.In(CampaignsFolder)];
        var matches = ids.FindAll(id =>
            IsLatest(reference) || (reference.Length > 0 && id.StartsWith(reference, StringComparison.OrdinalIgnoreCase))
        );
        return matches.Count == 1
            ? matches[0]
            : throw new StoreRequestException(
                matches.Count > 1 ? $"\"{reference}\" could be any of {matches.Count} runs: {string.Join(", ", matches.Take(5))}"
                : ids.Count == 0 ? $"there are no runs in {Root}; --store names another store"
                : List().Find(run => run.Name == reference) is { } namesake
                    ? $"\"{reference}\" is a name, and an id is needed; the latest run of that name is {namesake.Id}"
                : $"there is no run \"{reference}\" in {Root}; \"streamsim runs\" lists them"
            );
    }

    private T? Try<T>(string folder, Func<string, T> read, string remedy)
        where T : class
    {
        try
        {
            return read(folder);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            if (Directory.Exists(folder))
            {
                warn(fault.Message + remedy);
            }

            return null;
        }
    }
}
