using System.Text.RegularExpressions;
using StreamSim.Runtime;
using Xunit.Abstractions;

namespace StreamSim.Tests.Crashes;

public sealed class CrashTests(ITestOutputHelper output)
{
    public static TheoryData<string> Scenarios => [.. Scenario.All.Select(scenario => scenario.Name)];

    [Fact]
    [Trait("Duration", "Long")]
    public async Task No_stop_or_failure_of_any_operation_loses_what_was_committed_or_changes_a_bit()
    {
        await using var host = new SimulationHost(1, Workbench.HostSettings);
        var (total, broken, random) = (0, new List<string>(), new Random(22));
        foreach (var scenario in Scenario.All)
        {
            var search = await CrashSearch.OfAsync(host, scenario);
            var isThinned = scenario.IsCostly && Environment.GetEnvironmentVariable("STREAMSIM_EVERY_CRASH") is null;
            IEnumerable<CrashPoint> Chosen(IEnumerable<CrashPoint> all) =>
                isThinned ? all.GroupBy(point => point.Operation).Select(ways => ways.ElementAt(random.Next(ways.Count()))) : all;

            List<CrashPoint> points = [.. Chosen(search.Stops()), .. Chosen(search.Failures())];
            broken.AddRange(await BrokenAsync(points).Take(5).Select(message => $"{scenario.Name}: {message}").ToListAsync());
            output.WriteLine($"{scenario.Name}: {search.Operations} operations, {points.Count} points");
            total += points.Count;
        }

        Assert.True(broken.Count == 0, string.Join("\n\n", broken));
        Assert.InRange(total, 1000, int.MaxValue);
    }

    [Theory]
    [MemberData(nameof(Scenarios))]
    public async Task A_sample_of_the_points_loses_nothing(string name)
    {
        await using var host = new SimulationHost(1, Workbench.HostSettings);
        var (search, random) = (await CrashSearch.OfAsync(host, Scenario.Named(name)), new Random(4));
        CrashPoint[] points = [.. random.GetItems([.. search.Stops()], 3), .. random.GetItems([.. search.Failures()], 2)];
        var broken = await BrokenAsync(points).ToListAsync();
        Assert.True(broken.Count == 0, string.Join("\n\n", broken));
    }

    /// <summary>The search can fail: without any one kind of sync, it finds a power cut that breaks a promise.</summary>
    [Theory]
    [InlineData("run", @"^Sync .*manifest\.json\.tmp", "manifest.json is damaged")]
    [InlineData("run", @"^Sync .*part-000001", "part-000001.parquet is damaged")]
    [InlineData("run", @"^Sync .*\.state", ".state is damaged")]
    [InlineData("run", @"^SyncFolder .*checkpoints", ".state is damaged: it is missing")]
    [InlineData("run", @"^SyncFolder results/runs/ID1 ", "is damaged|was committed")]
    [InlineData("run", @"^SyncFolder results/runs ", "\"single exists\" was committed")]
    [InlineData("delete", @"^SyncFolder results/runs ", "is damaged|was changed")]
    [Trait("Duration", "Long")]
    public async Task A_missing_sync_is_caught(string name, string ignoredSyncs, string symptom)
    {
        await using var host = new SimulationHost(1, Workbench.HostSettings);
        var search = await CrashSearch.OfAsync(host, Scenario.Named(name), new Regex(ignoredSyncs));
        Assert.Matches(symptom, await BrokenAsync(search.Stops()).FirstOrDefaultAsync());
    }

    /// <summary>Checks the points in turn, and tells what went wrong at those that fail.</summary>
    private static async IAsyncEnumerable<string> BrokenAsync(IEnumerable<CrashPoint> points)
    {
        foreach (var point in points)
        {
            if (await Record.ExceptionAsync(point.CheckAsync) is { } fault)
            {
                yield return $"{point.Harm} at {point.Operation}\n{fault}";
            }
        }
    }
}
