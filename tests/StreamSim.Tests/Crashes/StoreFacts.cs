using System.Runtime.InteropServices;
using System.Security.Cryptography;
using StreamSim.Store.Files;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;

namespace StreamSim.Tests.Crashes;

/// <summary>What a store holds, in forms that can be compared.</summary>
internal static class StoreFacts
{
    /// <summary>Counts that a crash must not lower, such as "ID samples". They are read from the folders.</summary>
    public static Dictionary<string, long> Holdings(RunStore store)
    {
        var facts = OwnedFolder.In(store.CampaignsFolder).ToDictionary(id => $"{id} exists", _ => 1L);
        foreach (var id in OwnedFolder.In(store.RunsFolder))
        {
            facts[$"{id} exists"] = 1;
            if (RunAudit.TryOpen(store.FolderOf(id)) is { } run)
            {
                facts[$"{id} samples"] = run.Summary.StoredSamples;
                facts[$"{id} frames"] = run.Manifest.Snapshots?.Frames.Count ?? 0;
                facts[$"{id} checkpoint"] = run.Manifest.Checkpoints.Select(each => each.Step).DefaultIfEmpty().Max();
                facts[$"{id} completed"] = run.Summary.Status == RunStatus.Completed ? 1 : 0;
                foreach (var label in run.Summary.Tags!.Concat(run.Summary.Campaigns!))
                {
                    facts[$"{id} has {label}"] = 1;
                }
            }
        }

        return facts;
    }

    /// <summary>Every run and campaign, with hashes of all results, without the ids and times, which vary.</summary>
    public static async Task<string> ResultsAsync(RunStore store)
    {
        var lines = new List<string>();
        var ids = OwnedFolder.In(store.RunsFolder);
        foreach (var run in ids.Select(store.Open))
        {
            var summary = run.Summary;
            var samples = (await TraceReader.Of(run).ReadWholeAsync()).SelectMany(trace => trace).ToArray();
            var bits = Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(samples.AsSpan())))[..16];
            var frames = run.Manifest.Snapshots?.Frames.Select(frame => frame.File.Sha256[..16]) ?? [];
            lines.Add(
                $"{Joined(summary.Parameters!)}: {summary.Status}, fused {summary.Fused}, {samples.Length} samples {bits}, "
                    + $"frames {Joined(frames)}, tags {Joined(summary.Tags!)}, in {summary.Campaigns!.Count} campaigns, "
                    + Joined(await PeakFile.ReadAsync(run))
            );
        }

        foreach (var campaign in store.Campaigns().Select(campaign => campaign.Manifest))
        {
            lines.Add($"{campaign.Parameters[0].Paths[0]}: {campaign.Members.Count(member => ids.Contains(member.Run))} runs");
        }

        return string.Join('\n', lines.Order(StringComparer.Ordinal));
    }

    /// <summary>Reads all that the store's manifests list, and returns what is wrong with it.</summary>
    public static List<string> Damage(RunStore store)
    {
        var damage = new List<string>();
        void Read(Action read)
        {
            try
            {
                read();
            }
            catch (IOException fault)
            {
                damage.Add(fault.Message);
            }
        }

        foreach (var id in OwnedFolder.In(store.RunsFolder))
        {
            Read(() =>
            {
                var run = store.Open(id);
                var inputs = run.Manifest.Inputs.Select(input => input.File);
                foreach (var file in run.Manifest.Results.Union(run.Manifest.Outputs).Concat(inputs))
                {
                    Read(() => run.OpenVerified(file).Dispose());
                }
            });
        }

        foreach (var id in OwnedFolder.In(store.CampaignsFolder))
        {
            Read(() =>
            {
                var campaign = store.CampaignWith(id)!;
                campaign.ReadBatches(damage.Add);
                foreach (var input in campaign.ReadCases().SelectMany(member => member.Inputs))
                {
                    campaign.ReadInput(input.File);
                }
            });
        }

        return damage;
    }

    private static string Joined<T>(IEnumerable<T> items) => string.Join(' ', items);
}
