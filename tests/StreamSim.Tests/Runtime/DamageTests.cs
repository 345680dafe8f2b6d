using System.Text.Json;
using System.Text.Json.Nodes;
using StreamSim.Runtime;
using StreamSim.Store;
using StreamSim.Store.Queries;
using StreamSim.Store.Runs;
using StreamSim.Tests.Crashes;
using StreamSim.Tests.Support;

namespace StreamSim.Tests.Runtime;

/// <summary>Files of a store that are changed, cut short or removed after they were written.</summary>
public sealed class DamageTests : IAsyncLifetime, IDisposable
{
    private readonly SimulationHost host = new(1, Workbench.HostSettings);
    private Workbench bench = null!;

    public Task InitializeAsync()
    {
        bench = new Workbench(host, new DiskModel([]));
        return Task.CompletedTask;
    }

    public Task DisposeAsync() => host.DisposeAsync().AsTask();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task A_change_to_any_value_of_any_record_is_named_and_a_change_of_layout_is_not()
    {
        await bench.SweepAsync(Puddles.TwoSources);
        var campaign = bench.CampaignOver("sources")!;
        var run = bench.Store.FolderOf(campaign.Manifest.Members[0].Run);
        string[] ofRun = [$"{run}/manifest.json", $"{run}/acquisition.json", $"{run}/labels.json"];
        foreach (var path in ofRun.Append($"{campaign.Folder}/campaign.json"))
        {
            var root = JsonNode.Parse(File.ReadAllText(path))!;
            foreach (var value in ValuesIn(root).Where(value => value.GetPath() != "$.format_version").ToList())
            {
                var changed = Changed(value);
                value.ReplaceWith(changed);
                File.WriteAllText(path, root.ToJsonString());
                changed.ReplaceWith(value);
                Assert.Contains($"{path} is damaged", Complaints());
            }

            File.WriteAllText(path, root.ToJsonString());
            Assert.Equal("", Complaints());
        }
    }

    [Theory]
    [InlineData("cut short")]
    [InlineData("changed")]
    [InlineData("removed")]
    public async Task Resuming_a_campaign_names_and_mends_any_file_of_a_member(string harm)
    {
        await bench.SweepAsync(Puddles.TwoSources + "output.snapshots.interval = 0.2");
        var expected = await StoreFacts.ResultsAsync(bench.Store);
        var run = bench.Store.FolderOf(bench.CampaignOver("sources")!.Manifest.Members[1].Run);
        string[] files =
        [
            "traces/part-000000.parquet",
            "snapshots/frame-000001.parquet",
            "snapshots/points.parquet",
            "peaks.parquet",
            "acquisition.json",
            "manifest.json",
        ];
        foreach (var path in files.Select(file => Path.Combine(run, file)))
        {
            var bytes = File.ReadAllBytes(path);
            bytes[bytes.AsSpan().LastIndexOfAnyInRange((byte)'0', (byte)'9')] ^= 1;
            File.Delete(path);
            if (harm != "removed")
            {
                File.WriteAllBytes(path, harm == "changed" ? bytes : bytes[..(bytes.Length / 2)]);
            }

            bench.Warnings.Clear();
            await bench.ResumeAsync(bench.CampaignOver("sources")!);
            Assert.Contains($"{path} is damaged", string.Join('\n', bench.Warnings));
            Assert.Equal("", Complaints());
            Assert.Equal(expected, await StoreFacts.ResultsAsync(bench.Store));
        }
    }

    [Fact]
    public async Task A_member_without_a_manifest_cannot_mend_itself_but_its_campaign_can()
    {
        await bench.SweepAsync(Puddles.TwoSources);
        var id = bench.CampaignOver("sources")!.Manifest.Members[0].Run;
        bench.Tag(id, "mine");
        var expected = await StoreFacts.ResultsAsync(bench.Store);
        Array.ForEach(Directory.GetFiles(bench.Store.FolderOf(id), "manifest*"), File.Delete);

        var fault = await Assert.ThrowsAsync<DamagedFileException>(() => bench.ResumeAsync(id));
        Assert.True(fault.HasRemedy);
        Assert.Contains("manifest.json is damaged: it is missing; that cannot be mended", fault.Message);
        await bench.ResumeAsync(bench.CampaignOver("sources")!);
        Assert.Equal(expected, await StoreFacts.ResultsAsync(bench.Store));
    }

    [Fact]
    public async Task Readers_rebuild_a_missing_acquisition_and_resume_stores_it()
    {
        await bench.RunAsync("single", Puddles.Brief + "receivers.near { position = [20, 30], record = [velocity] }");
        var path = Path.Combine(bench.Store.FolderOf("single"), "acquisition.json");
        var (written, expected) = (File.ReadAllText(path), await StoreFacts.ResultsAsync(bench.Store));
        File.Delete(path);

        Assert.Equal(expected, await StoreFacts.ResultsAsync(bench.Store));
        using var query = await StoreQuery.OpenAsync(bench.Store, "SELECT channel FROM peaks WHERE run_id = 'single' ORDER BY 1");
        Assert.Equal(["p", "vx", "vz"], query.Rows().Select(row => row[0]));
        Assert.Contains("acquisition.json is damaged: it is missing; it is rebuilt", Complaints());
        await bench.ResumeAsync("single");
        Assert.Equal(written, File.ReadAllText(path));
    }

    [Fact]
    public async Task A_run_that_blew_up_keeps_no_checkpoint_from_which_it_could_seem_to_end_well()
    {
        const string Unstable = Samples.Gaining + "materials.m.qp = 1000";
        var blown = await Assert.ThrowsAsync<IOException>(() => bench.RunAsync("single", Unstable));
        var run = bench.Store.Open("single");
        Assert.True(run.Summary.CheckpointsWritten > 0);
        Assert.Empty(run.Manifest.Checkpoints);
        var again = await Assert.ThrowsAsync<IOException>(() => bench.ResumeAsync("single"));
        Assert.Equal(blown.Message.Split(". ")[0], again.Message.Split(". ")[0]);
    }

    private static IEnumerable<JsonNode> ValuesIn(JsonNode? node) =>
        node switch
        {
            JsonObject fields => fields.SelectMany(field => ValuesIn(field.Value)),
            JsonArray items => items.SelectMany(ValuesIn),
            _ => node is null ? [] : [node],
        };

    private static JsonNode Changed(JsonNode value) =>
        value.GetValueKind() switch
        {
            JsonValueKind.Number => JsonValue.Create(Math.BitIncrement(value.GetValue<double>())),
            JsonValueKind.String => JsonValue.Create($"{value}x"),
            _ => JsonValue.Create(!value.GetValue<bool>()),
        };

    /// <summary>All that is said when the whole store is read.</summary>
    private string Complaints()
    {
        var warnings = new List<string>();
        var store = new RunStore(bench.Store.Root, warnings.Add) { AcquisitionFromCase = RunMember.AcquisitionFromCase };
        Directory.GetDirectories(store.RunsFolder).ToList().ForEach(folder => StoredRun.ReadLabels(folder, warnings.Add));
        return string.Join('\n', StoreFacts.Damage(store).Concat(warnings));
    }
}
