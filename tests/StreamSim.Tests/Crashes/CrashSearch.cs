using System.Text.RegularExpressions;
using StreamSim.Runtime;
using StreamSim.Store.Files;

namespace StreamSim.Tests.Crashes;

/// <summary>A way to break a scenario. Checking it throws if the store does not keep its promises.</summary>
internal sealed record CrashPoint(string Operation, string Harm, Func<Task> CheckAsync);

/// <summary>
/// Breaks a scenario at each of its operations in turn, as SQLite's crash and I/O error tests do. After each break, all that was
/// committed must be there and nothing may be damaged. Finishing the commands must then give the unbroken results, bit for bit,
/// and those must survive another power cut.
/// </summary>
internal sealed class CrashSearch
{
    private readonly SimulationHost host;
    private readonly Scenario scenario;
    private readonly DiskImage start;

    /// <summary>What had been committed as each operation of the unbroken commands began, and at their end.</summary>
    private readonly List<(string Name, int Done, Dictionary<string, long> Committed)> moments = [];
    private readonly List<DiskOperation> operations = [];
    private List<DiskOperation> done = [];
    private HashSet<string> removed = [];
    private byte[] index = [];
    private string results = "";

    private CrashSearch(SimulationHost host, Scenario scenario, DiskImage start) =>
        (this.host, this.scenario, this.start) = (host, scenario, start);

    public int Operations => operations.Count;

    /// <summary>Plays the scenario once without a fault, and records it.</summary>
    /// <param name="ignoredSyncs">Syncs that are to have no effect. The stops then begin at the first of them.</param>
    public static async Task<CrashSearch> OfAsync(SimulationHost host, Scenario scenario, Regex? ignoredSyncs = null)
    {
        using var bench = new Workbench(host, new DiskModel([]));
        await scenario.SetUp(bench);
        var search = new CrashSearch(host, scenario, DiskImage.Read(bench.Root));
        await search.RecordAsync(ignoredSyncs);
        return search;
    }

    /// <summary>A stop before each operation, with each kind of loss that leaves a state which no earlier stop left.</summary>
    public IEnumerable<CrashPoint> Stops()
    {
        var (model, applied, seen) = (new DiskModel(start), 0, new HashSet<string>());
        foreach (var (seed, moment) in moments.Index())
        {
            for (; applied < moment.Done; applied++)
            {
                model.Apply(done[applied]);
            }

            var isOver = seed == moments.Count - 1;
            foreach (var loss in Enum.GetValues<Loss>())
            {
                // After a kill, what was unsynced can still be lost by a later power cut, so the model goes on from there.
                var image = model.After(loss, seed);
                DiskModel Left() => loss == Loss.Nothing ? Replay(moment.Done) : new DiskModel(image);
                if (seen.Add($"{image.Listing()} {string.Join(' ', moment.Committed)} {loss == Loss.Nothing} {isOver}"))
                {
                    yield return new CrashPoint(moment.Name, $"a stop that loses {loss}", () =>
                        CheckStopAsync(Left(), moment.Committed, isOver, seed)
                    );
                }
            }
        }
    }

    /// <summary>An input/output error in each operation, and a disk that fills at each one that needs space.</summary>
    public IEnumerable<CrashPoint> Failures()
    {
        foreach (var (name, needsSpace) in operations.Select(operation => (operation.Name, operation.NeedsSpace)))
        {
            yield return new CrashPoint(name, "an input/output error", () => CheckFailureAsync(new(name, IsFullDisk: false)));
            if (needsSpace)
            {
                yield return new CrashPoint(name, "a full disk", () => CheckFailureAsync(new(name, IsFullDisk: true)));
            }
        }
    }

    private async Task RecordAsync(Regex? ignoredSyncs)
    {
        using var bench = new Workbench(host, new DiskModel(start));
        var witness = new Witness(bench);
        bench.Disk.IgnoredSyncs = ignoredSyncs;
        bench.Disk.Watcher += operation =>
        {
            operations.Add(operation);
            if (ignoredSyncs is null || moments.Count > 0 || ignoredSyncs.IsMatch(operation.Name))
            {
                moments.Add((operation.Name, bench.Disk.Done.Count, witness.Committed));
            }
        };
        await scenario.Act(bench);
        witness.Settle();
        done = bench.Disk.Done;
        moments.Add(("the next command", done.Count, witness.Committed));
        removed = [.. witness.Committed.Keys.Except(StoreFacts.Holdings(bench.Store).Keys)];
        results = await StoreFacts.ResultsAsync(bench.Store);
        bench.Store.List();
        index = File.ReadAllBytes(Path.Combine(bench.Store.Root, "index.db"));

        // A file that the store wrote without its disk would escape the search.
        Assert.Equal(bench.Disk.Model.After(Loss.Nothing).Listing(), DiskImage.Read(bench.Root).Listing());
    }

    private DiskModel Replay(int count)
    {
        var model = new DiskModel(start);
        done.Take(count).ToList().ForEach(model.Apply);
        return model;
    }

    private async Task CheckStopAsync(DiskModel model, Dictionary<string, long> committed, bool isOver, int seed)
    {
        using var bench = new Workbench(host, model);
        LeaveIndex(bench, new Random(seed));
        CheckSound(bench, committed);
        if (isOver)
        {
            Assert.Equal(results, await StoreFacts.ResultsAsync(bench.Store));
        }

        await FinishAsync(bench);
    }

    private async Task CheckFailureAsync(DiskFault fault)
    {
        using var bench = new Workbench(host, new DiskModel(start));
        var witness = new Witness(bench);
        bench.Disk.Fault = fault;
        try
        {
            await scenario.Act(bench);
            await CheckDurableAsync(bench);
        }
        catch (IOException failure)
        {
            Assert.Matches("No space left on device|Input/output error", failure.Message);
        }

        bench.Disk.Fault = null;
        bench.Warnings.Clear();
        CheckSound(bench, witness.Committed);
        await FinishAsync(bench);
    }

    /// <summary>The store does not rely on its index, so a stop may leave that missing, stale, cut short or torn.</summary>
    private void LeaveIndex(Workbench bench, Random random)
    {
        const int PageBytes = 8192;
        var (bytes, harm) = (index.ToArray(), random.Next(4));
        if (harm == 0 || !Directory.Exists(bench.Store.Root))
        {
            return;
        }

        if (harm == 1)
        {
            Array.Clear(bytes, random.Next(bytes.Length / PageBytes) * PageBytes, PageBytes);
        }

        File.WriteAllBytes(Path.Combine(bench.Store.Root, "index.db"), harm == 2 ? bytes[..random.Next(bytes.Length)] : bytes);
    }

    private void CheckSound(Workbench bench, Dictionary<string, long> committed)
    {
        var store = bench.Store;
        var listed = store.List();
        CheckNoDamage(bench, StoreFacts.Damage(store), scenario.Damaged);
        Assert.Equal(OwnedFolder.In(store.RunsFolder).Order(), listed.Select(run => run.Id).Order());
        var holdings = StoreFacts.Holdings(store);
        foreach (var (fact, count) in committed)
        {
            var mayGo = removed.Contains(fact) || scenario.Reworks.Any(end => fact.EndsWith(end, StringComparison.Ordinal));
            var found = holdings.GetValueOrDefault(fact);
            Assert.True(mayGo || found >= count, $"\"{fact}\" was committed as {count}, and is now {found}");
        }
    }

    private static void CheckNoDamage(Workbench bench, List<string> damage, IReadOnlyList<string> expected)
    {
        var news = damage.Concat(bench.Warnings).Where(message => !expected.Append("index.db").Any(message.Contains)).ToList();
        Assert.True(news.Count == 0, string.Join('\n', news));
    }

    private async Task FinishAsync(Workbench bench)
    {
        await scenario.Act(bench);
        CheckNoDamage(bench, [], scenario.Damaged);
        await CheckDurableAsync(bench);
    }

    private async Task CheckDurableAsync(Workbench bench)
    {
        using var reopened = new Workbench(host, new DiskModel(bench.Disk.Model.After(Loss.Everything)));
        CheckNoDamage(reopened, StoreFacts.Damage(reopened.Store), []);
        Assert.Equal(results, await StoreFacts.ResultsAsync(reopened.Store));
    }
}
