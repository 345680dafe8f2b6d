using StreamSim.Tests.Support;

namespace StreamSim.Tests.Crashes;

/// <summary>Commands to be broken at each of their operations.</summary>
/// <param name="Act">Does the commands, or after a crash what a user would do to finish them.</param>
internal sealed record Scenario(string Name, Func<Workbench, Task> Act)
{
    /// <summary>Its manifest is long enough to be written only now and then.</summary>
    private static readonly string Wordy = Puddles.Filmed + $"name = {new string('w', 9000)}\n";

    public static IReadOnlyList<Scenario> All { get; } =
    [
        new("run", bench => RunOrResumeAsync(bench, Puddles.Filmed)),
        new("fused sweep", bench => SweepOrResumeAsync(bench, "sources", Puddles.FourSources)) { IsCostly = true },
        new("sweep that shares a run", bench => SweepOrResumeAsync(bench, "receivers", Puddles.TwoReceivers))
        {
            SetUp = bench => bench.SweepAsync(Puddles.TwoSources),
        },
        new("resume", bench => bench.ResumeAsync("single"))
        {
            SetUp = async bench =>
            {
                bench.Disk.Fault = new DiskFault("Create results/runs/ID1/traces/part-000001.parquet.tmp #1", IsFullDisk: true);
                await Assert.ThrowsAsync<IOException>(() => bench.RunAsync("single", Puddles.Filmed));
            },
        },
        new("resume to a later end", bench => bench.ResumeAsync("single", samples: 43))
        {
            SetUp = bench => bench.RunAsync("single", Wordy),
            Reworks = ["single completed"],
        },
        new("resume a damaged campaign", bench => bench.ResumeAsync(bench.CampaignOver("sources")!))
        {
            SetUp = async bench =>
            {
                await bench.SweepAsync(Puddles.TwoSources);
                var campaign = bench.CampaignOver("sources")!;
                var member = bench.Store.FolderOf(campaign.Manifest.Members[0].Run);
                File.WriteAllText(Path.Combine(campaign.Folder, "campaign.json"), "{");
                File.WriteAllText(Path.Combine(member, "traces", "part-000000.parquet"), "PAR1");
                File.Delete(Path.Combine(member, "acquisition.json"));
            },
            Damaged = ["campaign.json", "part-000000.parquet", "acquisition.json"],
            Reworks = [" samples", " completed"],
        },
        new("delete", DeleteAsync)
        {
            SetUp = async bench =>
            {
                await bench.SweepAsync(Puddles.TwoSources);
                await bench.SweepAsync(Puddles.TwoReceivers);
                await bench.RunAsync("single", Puddles.Brief);
            },
        },
        new("reindex", ReindexAsync) { SetUp = MakeUntidyAsync },
        new("first writes to a store of release 0.1", ChangeOldStoreAsync)
        {
            SetUp = bench =>
            {
                OldStore.CopyShared(Path.Combine(bench.Root, "results"));
                return Task.CompletedTask;
            },
            Reworks = [$"{OldStore.Stale} completed"],
        },
    ];

    /// <summary>Makes the store that the commands find.</summary>
    public Func<Workbench, Task> SetUp { get; init; } = _ => Task.CompletedTask;

    /// <summary>Whether each operation gets only one kind of stop and of failure, unless STREAMSIM_EVERY_CRASH is set.</summary>
    public bool IsCostly { get; init; }

    /// <summary>The files that are damaged from the start.</summary>
    public IReadOnlyList<string> Damaged { get; init; } = [];

    /// <summary>The <see cref="StoreFacts.Holdings"/> that the commands lower on purpose, by the ends of their names.</summary>
    public IReadOnlyList<string> Reworks { get; init; } = [];

    public static Scenario Named(string name) => All.Single(scenario => scenario.Name == name);

    private static Task RunOrResumeAsync(Workbench bench, string text) =>
        bench.Store.Has("single") ? bench.ResumeAsync("single") : bench.RunAsync("single", text);

    private static Task SweepOrResumeAsync(Workbench bench, string section, string text) =>
        bench.CampaignOver(section) is { } campaign ? bench.ResumeAsync(campaign) : bench.SweepAsync(text);

    private static Task DeleteAsync(Workbench bench)
    {
        if (bench.Store.Has("single"))
        {
            bench.Store.Delete("single");
        }

        DeleteSecondCampaign(bench);
        return Task.CompletedTask;
    }

    /// <summary>If a broken delete has already hidden the campaign, it cannot be named again, and reindex tidies up.</summary>
    private static void DeleteSecondCampaign(Workbench bench)
    {
        if (bench.CampaignOver("receivers") is { } campaign)
        {
            bench.Store.DeleteCampaign(campaign.Id);
        }
        else
        {
            bench.Store.Reindex();
        }
    }

    /// <summary>A member has lost its labels, and a delete was killed long ago.</summary>
    private static async Task MakeUntidyAsync(Workbench bench)
    {
        await bench.SweepAsync(Puddles.TwoSources);
        await bench.RunAsync("single", Puddles.Brief);
        File.Delete(Path.Combine(bench.Store.FolderOf(bench.CampaignOver("sources")!.Manifest.Members[0].Run), "labels.json"));
        Directory.Move(bench.Store.FolderOf("single"), bench.Store.FolderOf("single.tmp"));
    }

    private static Task ReindexAsync(Workbench bench)
    {
        foreach (var draft in Directory.GetDirectories(bench.Store.RunsFolder, "*.tmp"))
        {
            Directory.SetLastWriteTimeUtc(draft, DateTime.UtcNow.AddDays(-1));
        }

        bench.Store.List();
        Assert.Equal(2, bench.Store.Reindex().Count);
        Assert.Empty(Directory.GetDirectories(bench.Store.RunsFolder, "*.tmp"));
        return Task.CompletedTask;
    }

    private static async Task ChangeOldStoreAsync(Workbench bench)
    {
        bench.Tag(OldStore.Stale, "checked");
        await bench.ResumeAsync(OldStore.Stale, samples: 33);
        DeleteSecondCampaign(bench);
    }
}
