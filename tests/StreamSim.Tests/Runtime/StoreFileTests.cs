using StreamSim.Runtime;
using StreamSim.Store.Files;
using StreamSim.Store.Queries;
using StreamSim.Store.Runs;
using StreamSim.Tests.Crashes;
using StreamSim.Tests.Support;

namespace StreamSim.Tests.Runtime;

/// <summary>How the store uses the file system: how much it writes, its locks, and its paths.</summary>
public sealed class StoreFileTests : IDisposable
{
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    /// <summary>With a manifest for every snapshot, ten times the snapshots would take about sixty times the bytes.</summary>
    [Fact]
    public async Task The_bytes_written_grow_in_proportion_to_the_snapshots()
    {
        await using var host = new SimulationHost(1);
        async Task<long> BytesAsync(int snapshots)
        {
            using var bench = new Workbench(host, new DiskModel([]));
            await bench.RunAsync("single", Puddles.Plain + $"output.snapshots.interval = 0.02\ntime.end = {0.02 * snapshots}");
            Assert.Equal(snapshots + 1, bench.Store.Open("single").Manifest.Snapshots!.Frames.Count);
            return bench.Disk.Done.Sum(operation => (long)operation.Bytes.Length);
        }

        Assert.InRange((double)await BytesAsync(1000) / await BytesAsync(100), 1, 20);
    }

    /// <summary>Eight make the folder, two each its start and its end, four its part, and two its peaks.</summary>
    [Fact]
    public async Task A_short_member_takes_no_more_syncs_than_it_needs()
    {
        await using var host = new SimulationHost(1);
        using var bench = new Workbench(host, new DiskModel([]));
        await bench.SweepAsync(Puddles.TwoSources);
        var syncs = bench.Disk.Done.Count(each => each.IsSync && each.Path.StartsWith("results/runs", StringComparison.Ordinal));
        Assert.Equal(2 * 18, syncs);
    }

    [Fact]
    public async Task SQL_reads_a_store_whose_path_has_the_marks_of_a_pattern()
    {
        await using var host = new SimulationHost(1);
        using var bench = new Workbench(host, new DiskModel([]));
        await bench.RunAsync("single", Puddles.Brief);

        // A name that is taken for a pattern would match some of the other copies, or nothing.
        string[] names = [@"a\b[1]", @"a\b1", "a_b[1]", "a*", "a?b1", @"a\*", @"[a\", "\"it's\" {a,b}", "**"];
        foreach (var name in names)
        {
            DiskImage.Read(bench.Root).WriteTo(box.PathOf(name));
        }

        foreach (var store in names.Select(name => new RunStore(box.PathOf($"{name}/results"), Assert.Fail)))
        {
            using var query = await StoreQuery.OpenAsync(store, "SELECT count(*) FROM traces");
            Assert.Equal((store.Root, "11"), (store.Root, query.Rows().Single()[0]));
        }
    }

    [Fact]
    public async Task The_rename_for_Windows_replaces_a_file_that_is_being_read_and_waits_for_an_obstacle()
    {
        box.Write("manifest", "old");
        box.Write("draft", "new");
        using var reader = new StreamReader(DurableFile.OpenShared(box.PathOf("manifest")));
        WindowsSharing.Rename(box.PathOf("draft"), box.PathOf("manifest"));
        Assert.Equal(("old", "new"), (reader.ReadToEnd(), box.Read("manifest")));

        var renaming = Task.Run(() => WindowsSharing.Rename(box.PathOf("manifest"), box.PathOf("later/manifest")));
        Thread.Sleep(50);
        Directory.CreateDirectory(box.PathOf("later"));
        await renaming;
        Assert.Equal("new", box.Read("later/manifest"));
    }

    [Fact]
    public void A_lease_has_one_holder_at_a_time()
    {
        var (path, holders, turns) = (box.PathOf("run.lock"), 0, 0);
        Parallel.For(0, 4, _ =>
        {
            while (Volatile.Read(ref turns) < 60)
            {
                using var lease = Lease.TryTake(path);
                if (lease is not null)
                {
                    Assert.Equal((1, true), (Interlocked.Increment(ref holders), Lease.IsHeld(path)));
                    Interlocked.Increment(ref turns);
                    Interlocked.Decrement(ref holders);
                }

                Thread.Sleep(1);
            }
        });
        Assert.False(Lease.IsHeld(path));
    }

    [Theory]
    [InlineData(true, 0, false)]
    [InlineData(false, 0, true)]
    [InlineData(false, 3, false)]
    public void The_lease_of_a_dead_process_lapses_at_once_here_and_in_time_elsewhere(bool isHere, int minutes, bool isHeld)
    {
        box.Write("run.lock.lease", $"{(isHere ? Environment.MachineName : "elsewhere")}\n{int.MaxValue}");
        File.SetLastWriteTimeUtc(box.PathOf("run.lock.lease"), DateTime.UtcNow.AddMinutes(-minutes));
        using var lease = Lease.TryTake(box.PathOf("run.lock"));
        Assert.Equal(isHeld, lease is null);
    }
}
