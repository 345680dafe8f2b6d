using System.Text.Json;
using StreamSim.Store.Runs;

namespace StreamSim.Store.Campaigns;

/// <summary>A campaign's folder. Its inputs are stored once each, under their hashes.</summary>
public sealed class StoredCampaign(string folder)
{
    private const string ManifestFile = "campaign.json";
    private const string CasesFile = "cases.json";

    public string Folder => folder;

    public string Id => Path.GetFileName(folder);

    public CampaignManifest Manifest { get; } =
        JsonFile.Read(Path.Combine(folder, ManifestFile), StoreJson.Default.CampaignManifest);

    /// <summary>Stores all that is needed to run the members, and returns the campaign with its ownership.</summary>
    /// <param name="cases">Of each member.</param>
    public static (StoredCampaign Campaign, IDisposable Ownership) Create(
        RunStore store,
        CampaignManifest manifest,
        IReadOnlyList<(string Text, IEnumerable<InputCopy> Inputs)> cases
    )
    {
        store.Prepare();
        var folder = store.CampaignFolderOf(manifest.Id);
        var ownership = OwnedFolder.Create(folder, draft =>
        {
            foreach (var input in cases.SelectMany(member => member.Inputs).DistinctBy(input => input.Sha256))
            {
                DurableFile.WriteNew(InputPath(draft, input.Sha256), input.Bytes);
            }

            List<MemberCase> stored =
            [
                .. cases.Select(member => new MemberCase(member.Text, [.. member.Inputs.Select(input => input.Stored)])),
            ];
            DurableFile.WriteNew(
                Path.Combine(draft, CasesFile),
                JsonSerializer.SerializeToUtf8Bytes(stored, StoreJson.Default.ListMemberCase)
            );
            DurableFile.WriteNew(
                Path.Combine(draft, ManifestFile),
                JsonSerializer.SerializeToUtf8Bytes(manifest, StoreJson.Default.CampaignManifest)
            );
        });
        return (new StoredCampaign(folder), ownership);
    }

    public IDisposable Own() => OwnedFolder.Own(folder);

    public IReadOnlyList<MemberCase> ReadCases() =>
        JsonFile.Read(Path.Combine(folder, CasesFile), StoreJson.Default.ListMemberCase);

    public string InputPath(string sha256) => InputPath(folder, sha256);

    public byte[] ReadInput(StoredFile file)
    {
        using var stream = file.OpenVerified(InputPath(file.Sha256));
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <param name="runs">The store's, by id.</param>
    public CampaignSummary Summarise(IReadOnlyDictionary<string, RunSummary> runs)
    {
        var own = Manifest.Members.Select(member => runs.GetValueOrDefault(member.Run)).OfType<RunSummary>().ToList();
        var (members, completed, failed) = (
            Manifest.Members.Count,
            own.Count(run => run.Status == RunStatus.Completed),
            own.Count(run => run.Status == RunStatus.Failed)
        );
        var status =
            completed == members ? RunStatus.Completed
            : OwnedFolder.IsOwned(folder) ? RunStatus.Running
            : completed + failed == members ? RunStatus.Failed
            : RunStatus.Interrupted;
        return new CampaignSummary(
            Id,
            Manifest.Name,
            status,
            folder,
            Manifest.Created,
            Manifest.Parameters,
            members,
            completed,
            failed,
            members - own.Count
        )
        {
            Runs = own,
        };
    }

    private static string InputPath(string folder, string sha256) => Path.Combine(folder, "inputs", sha256);
}
