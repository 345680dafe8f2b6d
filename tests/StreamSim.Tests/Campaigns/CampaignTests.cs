using System.Text.Json;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Runtime.Campaigns;
using StreamSim.Store.Runs;
using StreamSim.Store.Snapshots;
using StreamSim.Store.Traces;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Campaigns;

public sealed class CampaignTests : IDisposable
{
    private const string Shots =
        Samples.Tank + "sweep.parameters.x { path = sources.shot.position.x, from = 100, to = 420, count = 17 }\n";

    private readonly Sandbox box = new();

    private RunStore Store => new(box.PathOf("results"), Assert.Fail);

    public void Dispose() => box.Dispose();

    [Fact]
    public async Task Members_are_runs_of_their_own_and_a_second_sweep_computes_only_the_new_ones()
    {
        var single = box.Simulate(Shots + "output.snapshots.interval = 0.2", "--set", "sources.shot.position = [120, 150]");
        var first = box.Run("sweep", "case.conf", "--json").Json;
        Assert.Equal(
            ("completed", 17, 1),
            (
                first.GetProperty("status").GetString(),
                first.GetProperty("completed").GetInt32(),
                first.GetProperty("reused").GetInt32()
            )
        );
        Assert.Equal(single, Ids(first)[1]);

        var alone = box.Run("run", "case.conf", "--json", "--set", "sources.shot.position = [400, 150]", "--store", "other")
            .Json.GetProperty("path")
            .GetString()!;
        var (member, expected) = (Store.Open(Ids(first)[15]), new StoredRun(alone));
        Assert.True(member.Summary.Fused > 1);
        Assert.Equal((expected.Manifest.Case, 400), (member.Manifest.Case, member.Summary.Parameters!["x"].Number));
        Assert.InRange(await MisfitAsync(expected, member), 0, 2e-5);
        Assert.InRange(Outcome.Misfit(await LastFrameAsync(expected), await LastFrameAsync(member)), 0, 2e-5);

        var second = box.Run("sweep", "case.conf", "--json", "--set", "sweep.parameters.x { to = 460, count = 19 }").Json;
        Assert.Equal(Ids(first), Ids(second)[..17]);
        Assert.Equal((17, 19), (second.GetProperty("reused").GetInt32(), Store.List().Count));

        // A run goes with its last campaign, unless it was made by itself.
        Assert.Contains("and 0 runs", box.Run("delete", first.GetProperty("id").GetString()!).Output);
        Assert.Contains("and 18 runs", box.Run("delete", second.GetProperty("id").GetString()!).Output);
        Assert.Equal((single, null), Store.List().Select(run => (run.Id, run.Campaign)).Single());
    }

    [Fact]
    public void A_changed_input_or_an_extended_run_is_not_reused()
    {
        box.Write("pulse.csv", "time,value\n0,0\n0.02,0.5\n0.04,1\n0.06,0.5\n0.08,0\n");
        box.Write(
            "case.conf",
            Shots
                + "sweep.parameters.x.count = 2\nsources.shot.wavelet = null\nsources.shot.wavelet { type = file, file = pulse.csv }"
        );
        int Reused() => box.Run("sweep", "case.conf", "--json").Json.GetProperty("reused").GetInt32();
        Reused();
        box.Run("resume", "latest", "--end", "0.5");
        Assert.Equal(1, Reused());
        box.Write("pulse.csv", box.Read("pulse.csv").Replace("0.04,1", "0.04,2"));
        Assert.Equal(0, Reused());
    }

    [Fact]
    public void One_wrong_member_stops_the_sweep_before_anything_is_stored()
    {
        box.Write("case.conf", Shots + "sweep.parameters.x { to = 700, count = 7 }");
        Assert.Contains("(with x = 700)", box.Refuses("outside", "sweep", "case.conf").Errors);
        Assert.False(Directory.Exists(box.PathOf("results")));
        Assert.Equal(
            4,
            box.Run("sweep", "case.conf", "--dry-run", "--set", "sweep.parameters.x { to = 300, count = 3 }")
                .Output.Trim()
                .Split('\n')
                .Length
        );
        Assert.False(Directory.Exists(box.PathOf("results")));
    }

    [Fact]
    public async Task A_member_that_blows_up_is_recorded_and_stops_none_that_it_was_fused_with()
    {
        box.Write(
            "case.conf",
            Samples.Gaining + "sweep.parameters.qp { path = materials.m.qp, values = [4.1, 4.2, 4.3, 1000, 4.4, 4.5, 4.6, 4.7] }"
        );
        var exit = box.Try("sweep", "case.conf", "--json");
        Assert.Equal(
            (1, "failed", 7, 1),
            (
                exit.Code,
                exit.Json.GetProperty("status").GetString(),
                exit.Json.GetProperty("completed").GetInt32(),
                exit.Json.GetProperty("failed").GetInt32()
            )
        );
        Assert.Contains("(qp = 1000) failed", exit.Errors);
        Assert.Contains("creates energy", Store.Open(Ids(exit.Json)[3]).Summary.Error);
        var alone = box.Run("run", "case.conf", "--json", "--set", "materials.m.qp = 4.7").Json.GetProperty("id").GetString()!;
        Assert.InRange(await MisfitAsync(Store.Open(alone), Store.Open(Ids(exit.Json)[7])), 0, 1e-3);
    }

    [Theory]
    [InlineData("KILL", 137)]
    [InlineData("TERM", 143)]
    [Trait("Duration", "Long")]
    public async Task A_stopped_campaign_is_finished_from_the_store_alone(string signal, int code)
    {
        box.Write(
            "case.conf",
            Shots + "sweep.parameters.x.count = 33\nprecision = double\ntime.end = 5\ncheckpoint.every = 30 ms"
        );
        var whole = Ids(box.Run("sweep", "case.conf", "--json", "--store", "whole").Json);
        var process = box.Start("sweep", "case.conf");
        Sandbox.WaitUntil(() =>
            Directory.Exists(box.PathOf("results/runs"))
            && Directory.EnumerateFiles(box.PathOf("results/runs"), "*.state", SearchOption.AllDirectories).Count() > 6
        );
        box.Signal(process, signal);
        Assert.Equal(code, Sandbox.Finish(process).Code);
        Assert.Equal("interrupted", box.Run("runs", "--campaigns", "--json").Json[0].GetProperty("status").GetString());

        File.Delete(box.PathOf("case.conf"));
        var member = Store.List().First(run => run.Status == RunStatus.Interrupted && run.CheckpointsWritten > 0).Id;
        Assert.DoesNotContain("warning", box.Run("resume", member).Errors);
        var resumed = box.Run("resume", "latest", "--json");
        Assert.DoesNotContain("warning", resumed.Errors);
        Assert.Equal(33, Store.List().Count(run => run.Status == RunStatus.Completed));
        foreach (var (expected, actual) in whole.Zip(Ids(resumed.Json)))
        {
            Assert.InRange(await MisfitAsync(new StoredRun(box.PathOf($"whole/runs/{expected}")), Store.Open(actual)), 0, 1e-10);
        }
    }

    [Fact]
    public void Batches_stay_within_the_cores_and_the_memory()
    {
        var random = new Random(1);
        PlannedMember Member(double bytes) =>
            new(null!, null!, new Demand(new TimeGrid(1, 1, 100), $"{bytes}", "", Precision.Single, bytes, 1e6, []));
        var batches = Batch.Form(
            Enumerable.Range(0, 200).Select(_ => Member(Math.Pow(3, random.Next(5)))),
            fuses: true,
            mostBytes: 100,
            widest: 512
        );
        Assert.Equal(200, batches.Sum(batch => batch.Members.Count));
        Assert.Contains(batches, batch => batch.Lanes > 1);

        var (schedule, running, started) = (new Schedule(batches), new List<RunBatch>(), 0);
        do
        {
            for (; schedule.Take([new Site("", 6, 100, 512)]) is { } next; started++)
            {
                running.Add(next);
            }

            Assert.InRange(running.Sum(each => each.Batch.Bytes), 1, 100);
            Assert.Distinct(running.SelectMany(each => each.Threads));
            Assert.All(running, each => Assert.NotEmpty(each.Threads));
            var ended = running[random.Next(running.Count)];
            running.Remove(ended);
            schedule.Release(ended, []);
        } while (started < batches.Count);
    }

    private static List<string> Ids(JsonElement campaign) =>
        [.. campaign.GetProperty("runs").EnumerateArray().Select(run => run.GetProperty("id").GetString()!)];

    private static async Task<double> MisfitAsync(StoredRun expected, StoredRun actual) =>
        (await TraceReader.Of(expected).ReadWholeAsync())
            .Zip(await TraceReader.Of(actual).ReadWholeAsync(), Outcome.Misfit)
            .Max();

    private static async Task<double[]> LastFrameAsync(StoredRun run) =>
        Array.ConvertAll((await (await SnapshotReader.OpenAsync(run)).ReadAsync(run.Manifest.Snapshots!.Frames[^1]))[0], value =>
            (double)value
        );
}
