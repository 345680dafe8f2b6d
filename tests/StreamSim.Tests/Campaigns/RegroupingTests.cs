using StreamSim.Runtime;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;
using StreamSim.Tests.Crashes;
using StreamSim.Tests.Support;

namespace StreamSim.Tests.Campaigns;

public sealed class RegroupingTests
{
    /// <summary>The sweep is killed when only its first member has committed the batch's checkpoint.</summary>
    [Theory]
    [InlineData("resume the campaign")]
    [InlineData("resume without the record of batches")]
    [InlineData("sweep again")]
    [InlineData("resume a member")]
    public async Task Fused_members_end_with_the_bits_of_an_unbroken_sweep(string how)
    {
        await using var host = new SimulationHost(1, Workbench.HostSettings);
        using var unbroken = new Workbench(host, new DiskModel([]));
        await unbroken.SweepAsync(Puddles.FourSources);
        var model = new DiskModel([]);
        var checkpoints = 0;
        foreach (var operation in unbroken.Disk.Done)
        {
            checkpoints += operation.Target.EndsWith(".state", StringComparison.Ordinal) ? 1 : 0;
            if (checkpoints < 2)
            {
                model.Apply(operation);
            }
        }

        using var bench = new Workbench(host, model);
        var campaign = bench.CampaignOver("sources")!;
        Assert.Single(bench.Store.List(), run => run is { CheckpointsWritten: 1, Fused: > 1 });
        if (how == "resume without the record of batches")
        {
            File.Delete(Path.Combine(campaign.Folder, "batches.json"));
        }
        else if (how == "resume a member")
        {
            using var box = new Sandbox();
            box.Run("resume", campaign.Manifest.Members[1].Run, "--store", bench.Store.Root, "--threads", "1");
        }

        await (how == "sweep again" ? bench.SweepAsync(Puddles.FourSources) : bench.ResumeAsync(campaign));
        Assert.Equal(await TracesAsync(unbroken.Store), await TracesAsync(bench.Store));
        Assert.Empty(bench.Warnings);
    }

    private static async Task<double[][][]> TracesAsync(RunStore store) =>
        await Task.WhenAll(
            store.Summarise(store.Campaigns()[0]).Runs!.Select(run => TraceReader.Of(store.Open(run.Id)).ReadWholeAsync())
        );
}
