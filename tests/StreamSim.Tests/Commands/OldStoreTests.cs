using System.Text.Json.Nodes;
using StreamSim.Store.Queries;
using StreamSim.Store.Runs;
using StreamSim.Tests.Crashes;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Commands;

public sealed class OldStoreTests : IDisposable
{
    private readonly Sandbox box = new();

    public OldStoreTests() => OldStore.Copy("format-1-campaigns/results", box.PathOf("results"));

    private RunStore Store => new(box.PathOf("results"), Assert.Fail);

    public void Dispose() => box.Dispose();

    [Fact]
    public async Task It_opens_whole_with_each_campaigns_own_values_and_reading_changes_no_file()
    {
        // Copying changed the files' times, so the index is made to vouch for the stale value again, as release 0.1's did.
        var folder = Store.FolderOf(OldStore.Stale);
        var stamp = new[] { "manifest.json", "labels.json" }.Sum(file => File.GetLastWriteTimeUtc($"{folder}/{file}").Ticks);
        Store.Index.Update([Store.Index.ReadAll()[OldStore.Stale] with { Stamp = stamp }], []);
        var before = DiskImage.Read(box.Folder).Listing();

        var runs = Store.List().ToDictionary(run => run.Id);
        Assert.Equal((10, 5), (runs.Count, runs.Values.Count(run => run.Status == RunStatus.Completed)));
        Assert.Empty(StoreFacts.Damage(Store));
        Assert.Equal(["shots"], runs[OldStore.Shared].Tags);
        Assert.Equal("The first two modes.", runs[OldStore.Modes].Note);
        Assert.Equal(60, runs[OldStore.Stale].Parameters!["x"].Number);
        Assert.Equal(60, Store.Open(OldStore.Stale).Summary.Parameters!["x"].Number);
        Assert.Equal("60 90", await AskAsync($"text FROM parameters WHERE list_contains(set_by, '{OldStore.Shots}')"));
        Assert.Equal("230 260", await AskAsync($"text FROM parameters WHERE list_contains(set_by, '{OldStore.Receivers}')"));
        Assert.Equal("34.0 57.0", await AskAsync("round(frequency) FROM modes"));
        Assert.Equal("21.0 42.0 63.0", await AskAsync("frequency FROM responses"));
        Assert.Equal("8", await AskAsync("count(*) FROM peaks"));
        Assert.All([OldStore.Shared, OldStore.Modes, OldStore.Harmonic], run => Assert.Equal(OldStore.Csv(run), box.Csv(run)));
        Assert.Equal(before, DiskImage.Read(box.Folder).Listing());
    }

    [Fact]
    public void Changing_its_labels_and_deleting_a_campaign_keep_the_right_values()
    {
        Store.Label(OldStore.Stale, labels => labels with { Note = "seen" });
        Assert.Equal(1, Store.DeleteCampaign(OldStore.Receivers));
        Assert.Equal([60, 90], new[] { OldStore.Stale, OldStore.Shared }.Select(id => Store.LabelsOf(id).Parameters["x"].Number));
        Assert.Equal(9, Store.Reindex().Count);
    }

    [Fact]
    [Trait("Duration", "Long")]
    public void Its_killed_run_and_its_stopped_campaign_resume()
    {
        foreach (var id in new[] { OldStore.Killed, OldStore.Stopped })
        {
            Assert.DoesNotContain("warning", box.Run("resume", id, "--threads", "1").Errors);
        }

        var members = Store.FindCampaign(OldStore.Stopped)!.Manifest.Members.Select(member => member.Run);
        Assert.All([OldStore.Killed, .. members], run => Assert.InRange(Misfit(run, scale: 1), 0, 1e-9));
        Assert.Equal(3, Store.Open(OldStore.Killed).Manifest.Snapshots!.Frames.Count);
    }

    /// <summary>A changed case stands for a release that solves the same case otherwise.</summary>
    [Theory]
    [InlineData("sources.shot.amplitude = 3", "differs from this release's", 3, 1e-9)]
    [InlineData("mesh.box.elements = [6, 4]", "meshes the case otherwise", 1, 0.05)]
    [Trait("Duration", "Long")]
    public void A_run_is_not_joined_from_two_solutions(string change, string warning, double scale, double tolerance)
    {
        var run = $"results/runs/{OldStore.Killed}";
        var manifest = JsonNode.Parse(box.Read($"{run}/manifest.json"))!;
        manifest["case"] = $"{manifest["case"]}{change}\n";
        box.Write($"{run}/manifest.json", manifest.ToJsonString());
        box.Write($"{run}/case.conf", $"{manifest["case"]}");

        Assert.Contains(warning, box.Run("resume", OldStore.Killed, "--threads", "1").Errors);
        Assert.InRange(Misfit(OldStore.Killed, scale), 0, tolerance);
        var fresh = box.Simulate(box.Read($"{run}/case.conf"), "--threads", "1");
        Assert.Equal(box.Csv(fresh), box.Csv(OldStore.Killed));
        Assert.Equal(Store.Open(fresh).Manifest.Snapshots!.Frames, Store.Open(OldStore.Killed).Manifest.Snapshots!.Frames);
    }

    [Theory]
    [InlineData(OldStore.Shared, "manifest.json", "\"interval\": 0.02", "\"interval\": 0.01", "samples are 0.02 s apart")]
    [InlineData(OldStore.Shared, "manifest.json", "\"stored_samples\": 31", "\"stored_samples\": 41", "its parts hold 31")]
    [InlineData(OldStore.Shared, "acquisition.json", "\"far\"", "\"fur\"", "its channels are not those of the run")]
    [InlineData(OldStore.Harmonic, "acquisition.json", "\"ear\"", "\"eye\"", "its channels are not those of the run")]
    [InlineData(OldStore.Harmonic, "acquisition.json", "42,", "43,", "its frequencies are not those of the run")]
    public void A_file_with_no_checksum_is_compared_with_the_parts(string run, string file, string old, string edit, string cause)
    {
        var path = $"results/runs/{run}/{file}";
        box.Write(path, box.Read(path).Replace(old, edit));
        var damage = Assert.Single(StoreFacts.Damage(Store));
        Assert.Contains($"{path} is damaged", damage);
        Assert.EndsWith(cause, damage);
    }

    private double Misfit(string run, double scale)
    {
        static IEnumerable<double> Values(string csv) =>
            csv.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line => double.Parse(line.Split(',')[1]));
        return Outcome.Misfit([.. Values(OldStore.Csv(run)).Select(value => scale * value)], [.. Values(box.Csv(run))]);
    }

    private async Task<string> AskAsync(string selection)
    {
        using var query = await StoreQuery.OpenAsync(Store, $"SELECT {selection} ORDER BY 1");
        return string.Join(' ', query.Rows().Select(row => row[0]));
    }
}
