using System.Security.Cryptography;
using System.Text.Json;
using StreamSim.Store.Files;
using StreamSim.Store.Runs;

namespace StreamSim.Store.Campaigns;

/// <summary>A campaign's folder. Its inputs are stored once each, under their hashes.</summary>
public sealed class StoredCampaign
{
    private const string ManifestFile = "campaign.json";
    private const string SpareManifestFile = "campaign.spare.json";
    private const string CasesFile = "cases.json";
    private const string BatchesFile = "batches.json";
    private const string SweepAgain = "that cannot be mended, but a new sweep of the same case reuses the campaign's runs";

    private readonly bool isFromSpare;

    /// <param name="warn">Told if the manifest is damaged and its spare copy is read instead.</param>
    public StoredCampaign(string folder, Action<string>? warn = null)
    {
        Folder = folder;
        try
        {
            Manifest = JsonFile.Read(PathOf(ManifestFile), StoreJson.Default.CampaignManifest);
        }
        catch (DamagedFileException fault)
        {
            Manifest = ReadSpare()
                ?? throw fault.WithRemedy($"the campaign's runs are still there, and \"streamsim delete {Id}\" removes it");
            isFromSpare = true;
            warn?.Invoke($"{fault.Message}; its spare copy is read instead, and \"streamsim resume {Id}\" mends it");
        }
    }

    public string Folder { get; }

    public string Id => Path.GetFileName(Folder);

    public CampaignManifest Manifest { get; }

    /// <summary>Stores all that is needed to run the members, and returns the campaign with its ownership.</summary>
    /// <param name="cases">Of each member.</param>
    public static (StoredCampaign Campaign, IDisposable Ownership) Create(
        RunStore store,
        CampaignManifest manifest,
        IReadOnlyList<(string Text, IEnumerable<InputCopy> Inputs)> cases
    )
    {
        store.Prepare();
        store.Disk.CreateDurably(store.CampaignsFolder);
        var folder = store.CampaignFolderOf(manifest.Id);
        var ownership = OwnedFolder.Create(store.Disk, folder, draft =>
        {
            void Write(string name, byte[] contents) => store.Disk.WriteSynced(Path.Combine(draft, name), contents);

            foreach (var input in cases.SelectMany(member => member.Inputs).DistinctBy(input => input.Sha256))
            {
                Write(InputName(input.Sha256), input.Bytes);
            }

            var stored = JsonSerializer.SerializeToUtf8Bytes(
                [.. cases.Select(member => new MemberCase(member.Text, [.. member.Inputs.Select(input => input.Stored)]))],
                StoreJson.Default.ListMemberCase
            );
            var listing = new StoredFile(CasesFile, stored.Length, Convert.ToHexStringLower(SHA256.HashData(stored)));
            var encoded = JsonFile.Encode(manifest with { Cases = listing }, StoreJson.Default.CampaignManifest);
            Write(CasesFile, stored);
            Write(ManifestFile, encoded);
            Write(SpareManifestFile, encoded);
        });
        return (new StoredCampaign(folder), ownership);
    }

    /// <summary>Takes the campaign over in order to continue it, and mends its manifest if that is damaged.</summary>
    public IDisposable Own(IDisk disk)
    {
        var ownership = OwnedFolder.Own(Folder);
        try
        {
            // A killed process may have left the folder's name, or the record of its batches, unsynced.
            disk.SyncFolder(Folder);
            disk.SyncFolder(Path.GetDirectoryName(Folder)!);
            if (isFromSpare)
            {
                disk.WriteDurably(PathOf(ManifestFile), DurableFile.ReadShared(PathOf(SpareManifestFile)));
            }

            return ownership;
        }
        catch
        {
            ownership.Dispose();
            throw;
        }
    }

    public IReadOnlyList<MemberCase> ReadCases()
    {
        try
        {
            Manifest.Cases?.OpenVerified(PathOf(CasesFile)).Dispose();
            return JsonFile.Read(PathOf(CasesFile), StoreJson.Default.ListMemberCase);
        }
        catch (DamagedFileException fault)
        {
            throw fault.WithRemedy(SweepAgain);
        }
    }

    /// <summary>The members that were fused when the campaign began; null if that is not recorded, or is damaged.</summary>
    public FusedBatches? ReadBatches(Action<string> warn)
    {
        try
        {
            return File.Exists(PathOf(BatchesFile)) ? JsonFile.Read(PathOf(BatchesFile), StoreJson.Default.FusedBatches) : null;
        }
        catch (DamagedFileException fault)
        {
            warn($"{fault.Message}; the members are fused anew, which can change their rounding");
            return null;
        }
    }

    public void WriteBatches(IDisk disk, FusedBatches batches) =>
        disk.WriteDurably(PathOf(BatchesFile), JsonFile.Encode(batches, StoreJson.Default.FusedBatches));

    public string InputPath(string sha256) => PathOf(InputName(sha256));

    public byte[] ReadInput(StoredFile file)
    {
        try
        {
            using var stream = file.OpenVerified(InputPath(file.Sha256));
            var bytes = new byte[stream.Length];
            stream.ReadExactly(bytes);
            return bytes;
        }
        catch (DamagedFileException fault)
        {
            throw fault.WithRemedy(SweepAgain);
        }
    }

    /// <param name="runs">The store's, by id.</param>
    public CampaignSummary Summarise(IReadOnlyDictionary<string, RunSummary> runs)
    {
        var own = Manifest
            .Members.Where(member => runs.ContainsKey(member.Run))
            .Select(member =>
                runs[member.Run] with
                {
                    Parameters = Manifest.ValuesOf(member).ToDictionary(),
                    ParametersByCampaign = null,
                }
            )
            .ToList();
        var (members, completed, failed) = (
            Manifest.Members.Count,
            own.Count(run => run.Status == RunStatus.Completed),
            own.Count(run => run.Status == RunStatus.Failed)
        );
        var status =
            completed == members ? RunStatus.Completed
            : OwnedFolder.IsOwned(Folder) ? RunStatus.Running
            : completed + failed == members ? RunStatus.Failed
            : RunStatus.Interrupted;
        return new CampaignSummary(
            Id,
            Manifest.Name,
            status,
            Folder,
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

    private static string InputName(string sha256) => Path.Combine("inputs", sha256);

    private string PathOf(string relative) => Path.Combine(Folder, relative);

    private CampaignManifest? ReadSpare()
    {
        try
        {
            return JsonFile.Read(PathOf(SpareManifestFile), StoreJson.Default.CampaignManifest);
        }
        catch (DamagedFileException)
        {
            return null;
        }
    }
}
