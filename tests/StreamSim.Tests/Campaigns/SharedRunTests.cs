using StreamSim.Cases.Inputs;
using StreamSim.Runtime;
using StreamSim.Store;
using StreamSim.Store.Campaigns;
using StreamSim.Store.Queries;
using StreamSim.Tests.Crashes;

namespace StreamSim.Tests.Campaigns;

/// <summary>Two campaigns share a run, which has x = 70 in the first and x = 160 in the second.</summary>
public sealed class SharedRunTests : IAsyncLifetime, IDisposable
{
    private readonly SimulationHost host = new(1);
    private Workbench bench = null!;
    private StoredCampaign left = null!;
    private StoredCampaign right = null!;

    private string Shared => right.Manifest.Members[0].Run;

    public async Task InitializeAsync()
    {
        bench = new Workbench(host, new DiskModel([]));
        await bench.SweepAsync(Puddles.TwoSources);
        await bench.SweepAsync(Puddles.TwoReceivers);
        (left, right) = (bench.CampaignOver("sources")!, bench.CampaignOver("receivers")!);
    }

    public Task DisposeAsync() => host.DisposeAsync().AsTask();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task Each_campaign_has_its_own_values_in_summaries_filters_and_SQL()
    {
        Assert.Equal([50, 70], bench.Store.Summarise(left).Runs!.Select(run => run.Parameters!["x"].Number));
        Assert.Equal([160, 180], bench.Store.Summarise(right).Runs!.Select(run => run.Parameters!["x"].Number));
        Assert.Equal(70, bench.Store.Open(Shared).Summary.ParametersByCampaign![left.Id]["x"].Number);
        Assert.Equal([50, 70], Where($"campaign = {left.Id}"));
        Assert.Equal([70], Where("x = 70"));
        Assert.Equal([160], Where("x = 160"));
        Assert.Equal([160], Where($"campaign = {left.Id} and campaign = {right.Id}"));
        Assert.Empty(Where($"x = 160 and campaign = {left.Id}"));
        Assert.Equal("50 70", await ValuesAsync($"WHERE list_contains(set_by, '{left.Id}')"));
        Assert.Empty(bench.Warnings);

        Assert.Equal("50 70 160 180", await ValuesAsync(""));
        Assert.Contains($"x = 70 in campaign {left.Id} and x = 160 in campaign {right.Id}", bench.Warnings.Single());
    }

    [Theory]
    [InlineData("sources", "160 180")]
    [InlineData("receivers", "50 70")]
    public async Task A_deleted_campaign_takes_its_values_with_it(string deleted, string values)
    {
        Assert.Equal(1, bench.Store.DeleteCampaign(bench.CampaignOver(deleted)!.Id));
        Assert.Equal(values, await ValuesAsync(""));
        Assert.Equal(values, string.Join(' ', bench.Store.List().Select(run => run.Parameters!["x"].Number).Order()));
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public async Task A_campaign_with_a_damaged_manifest_keeps_its_runs_and_is_mended()
    {
        File.WriteAllText(Path.Combine(right.Folder, "campaign.json"), "{ \"format_ver");
        Assert.Equal(1, bench.Store.DeleteCampaign(left.Id));
        await bench.ResumeAsync(bench.Store.FindCampaign(right.Id)!);
        Assert.Contains(bench.Warnings, warning => warning.Contains("campaign.json is damaged", StringComparison.Ordinal));

        bench.Warnings.Clear();
        Assert.Equal("160 180", await ValuesAsync(""));
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void A_campaign_that_cannot_be_read_at_all_keeps_its_runs_and_can_be_deleted()
    {
        File.WriteAllText(Path.Combine(right.Folder, "campaign.json"), "");
        File.Delete(Path.Combine(right.Folder, "campaign.spare.json"));
        Assert.Equal(1, bench.Store.DeleteCampaign(left.Id));
        Assert.True(bench.Store.Has(Shared));
        var fault = Assert.Throws<DamagedFileException>(() => bench.Store.FindCampaign(right.Id));
        Assert.Contains($"streamsim delete {right.Id}", fault.Message);
        Assert.Equal(2, bench.Store.DeleteCampaign(bench.Store.CampaignId(right.Id[..6])!));
        Assert.Empty(Directory.GetFileSystemEntries(bench.Store.RunsFolder));
    }

    [Fact]
    public async Task What_a_killed_delete_left_hinders_no_later_one_and_goes_with_it()
    {
        var member = bench.Store.FolderOf(left.Manifest.Members[0].Run);
        Directory.Move(member, $"{member}.tmp");
        Directory.CreateDirectory($"{left.Folder}.tmp");
        await bench.ResumeAsync(left);
        Assert.Equal(1, bench.Store.DeleteCampaign(left.Id));
        Assert.Empty(Directory.GetDirectories(bench.Store.Root, "*.tmp", SearchOption.AllDirectories));
    }

    private List<double?> Where(string condition) =>
        [.. RunFilter.Apply(condition, bench.Store.List(), Quantities.Any).Select(run => run.Parameters!["x"].Number).Order()];

    private async Task<string> ValuesAsync(string where)
    {
        using var query = await StoreQuery.OpenAsync(bench.Store, $"SELECT text FROM parameters {where} ORDER BY value");
        return string.Join(' ', query.Rows().Select(row => row[0]));
    }
}
