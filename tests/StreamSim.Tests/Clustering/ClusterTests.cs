using System.Diagnostics;
using System.Text.Json;
using StreamSim.Store.Live;
using StreamSim.Store.Runs;
using StreamSim.Tests.Structures;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Clustering;

public sealed class ClusterTests : IDisposable
{
    private const string Sea =
        Samples.Sea
        + "time.end = 4\ncheckpoint.every = 200 ms\nsources.shot.wavelet = null\nsources.shot.wavelet { type = file, file = pulse.csv }\n";

    private readonly Sandbox box = new();

    /// <summary>The wavelet's file is larger than a frame.</summary>
    public ClusterTests() =>
        box.Write(
            "pulse.csv",
            string.Concat(
                Enumerable
                    .Range(0, 8000)
                    .Select(row => $"{row * 5e-5},{(row - 4000) / 800.0 * Math.Exp(-Math.Pow((row - 4000) / 800.0, 2))}\n")
            )
        );

    private RunStore Store => new(box.PathOf("results"), Assert.Fail);

    public void Dispose() => box.Dispose();

    [Fact]
    public void Nodes_give_the_bits_of_a_local_run_and_are_all_shown()
    {
        using var first = new Node();
        using var second = new Node(first, null, "--threads", "2");
        foreach (var (text, partitions) in new[] { (Sea + "time.end = 1", 3), (Samples.Lake + "time.scheme = fourth-order", 5) })
        {
            var spread = box.Simulate(text, "--cluster", second.Address, "--nodes", "2", "--partitions", $"{partitions}");
            Assert.Equal(Everything(box.Simulate(text)), Everything(spread));
            var run = Store.Open(spread);
            Assert.Equal(new[] { first.Address, second.Address }.Order(), run.Summary.Nodes!.Order());
            var loads = LiveFiles.ReadStatus(run.Folder)!.Partitions;
            Assert.True(loads.Count(load => load.Node == second.Address) > loads.Count(load => load.Node == first.Address));
        }

        Assert.Empty(Directory.GetFileSystemEntries(first.Box.Folder).Concat(Directory.GetFileSystemEntries(second.Box.Folder)));
    }

    [Fact]
    [Trait("Duration", "Long")]
    public void Nodes_share_a_structure_s_products_and_a_plate_s_fluid()
    {
        using var first = new Node();
        using var second = new Node(first);
        foreach (var name in new[] { "immersed", "retarded", "panels, order 2" })
        {
            var spread = box.Simulate(
                StructureSamples.ByName[name],
                "--cluster",
                first.Address,
                "--nodes",
                "2",
                "--partitions",
                "3"
            );
            Assert.Equal(2, Store.Open(spread).Summary.Nodes!.Count);
            Assert.Equal(box.Csv(box.Simulate(StructureSamples.ByName[name])), box.Csv(spread));
        }
    }

    [Fact]
    public void An_iteration_that_does_not_converge_on_a_node_is_not_tried_again()
    {
        using var node = new Node();
        box.Write("case.conf", Examples.Text("adaptive-streamline-diffusion-fem") + "flow.iterations = 2");
        var exit = box.Try("run", "case.conf", "--cluster", node.Address);
        Assert.Equal(1, exit.Code);
        Assert.Contains("has not converged", exit.Errors);
        Assert.DoesNotContain("going back", exit.Errors);
    }

    /// <summary>It takes 208 MB, and every process is limited to 200 MB. The cut between two nodes is over 300 kB.</summary>
    [Fact]
    [Trait("Duration", "Long")]
    public void A_model_too_large_for_any_one_process_runs_with_fluxes_larger_than_a_frame()
    {
        const long Memory = 200_000_000;
        const string Large =
            Samples.Block
            + "mesh { box.elements = [30, 28, 26], degree = 4 }\nprecision = double\ntime { end = 0.02, scheme = fourth-order }\nsources.push { width = 0, wavelet.delay = 0 }\nreceivers.top.grid.from = [500, 100, 500]\ncheckpoint.every = 300 ms";
        var local = box.Simulate(Large);
        using var first = new Node(null, Memory);
        using var second = new Node(first, Memory);
        box.Environment["DOTNET_GCHeapHardLimit"] = $"{Memory:X}";
        box.Refuses("GB of memory", "run", "case.conf");
        var spread = box.Simulate(Large, "--cluster", first.Address, "--nodes", "2");
        Assert.Equal(box.Csv(local), box.Csv(spread));
        var run = Store.Open(spread);
        Assert.True(LiveFiles.ReadStatus(run.Folder)!.Partitions[0].FluxBytes / (2 * run.Summary.Steps) > 2 * 128_000);
    }

    [Fact]
    [Trait("Duration", "Long")]
    public void A_run_outlives_a_killed_node_and_its_nodes_outlive_a_killed_submitter()
    {
        var local = Everything(box.Simulate(Sea));
        using var first = new Node();
        using var second = new Node(first);
        var submitter = Submit(first, "run", "case.conf", "--nodes", "2");
        WaitForCheckpoint();
        submitter.Kill();
        Array.ForEach([first, second], node => node.WaitFor("Freed the work"));

        var resuming = Submit(first, "resume", "latest", "--nodes", "2");
        var before = WaitForCheckpoint();
        Sandbox.WaitUntil(() => Store.Open("latest").Summary.CheckpointsWritten > before);
        first.Process.Kill();
        var exit = Sandbox.Finish(resuming);
        Assert.True(exit.Code == 0, exit.Errors);
        Assert.Matches(@"lost a node \(.*\); going back to step [1-9]", exit.Errors);
        Assert.Matches("Took 1 of 2 partitions .* from step [1-9](?s:.*)Took 1 of 1 partitions .* from step [1-9]", second.Log);
        Assert.Equal(local, Everything("latest"));
    }

    [Fact]
    [Trait("Duration", "Long")]
    public void A_node_that_joins_takes_members_and_those_of_a_killed_one_go_elsewhere()
    {
        box.Write(
            "case.conf",
            Samples.Tank
                + "time.end = 40\nsweep.parameters.x { path = sources.shot.position.x, from = 100, to = 500, count = 35 }"
        );
        var local = box.Run("sweep", "case.conf", "--json", "--store", "local").Json;
        using var first = new Node();
        var submitter = Submit(first, "sweep", "case.conf", "--failure-timeout", "20");
        first.WaitFor("Took");
        using var second = new Node(first);
        second.WaitFor("Took");
        first.Process.Kill();
        var exit = Sandbox.Finish(submitter);
        Assert.True(exit.Code == 0, exit.Errors);
        Assert.Contains("lost a node", exit.Errors);
        static IEnumerable<string> Peaks(JsonElement campaign) =>
            campaign
                .GetProperty("runs")
                .EnumerateArray()
                .Select(run => new StoredRun(run.GetProperty("path").GetString()!).Manifest.Peaks!.File.Sha256);

        Assert.Equal(Peaks(local), Peaks(exit.Json));
    }

    [Fact]
    public void A_blow_up_on_a_node_is_placed()
    {
        using var node = new Node(null, null, "--threads", "2");
        box.Write("case.conf", Samples.Gaining + "materials.m.qp = 1000");
        var exit = box.Try("run", "case.conf", "--cluster", node.Address);
        Assert.Equal(1, exit.Code);
        Assert.Matches("worst in the element at .* creates energy", exit.Errors);
    }

    private Process Submit(Node node, params string[] arguments) =>
        box.Start([.. arguments, "--cluster", node.Address, "--json"]);

    private long WaitForCheckpoint()
    {
        Sandbox.WaitUntil(() => Store.List() is [{ Status: RunStatus.Running, CheckpointsWritten: > 0 }, ..]);
        return Store.List()[0].CheckpointsWritten;
    }

    private (string Traces, string Snapshots) Everything(string run) =>
        (box.Csv(run), string.Join(' ', Store.Open(run).Manifest.Snapshots!.Frames.Select(frame => frame.File.Sha256)));
}
