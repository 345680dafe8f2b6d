using System.Collections.Concurrent;
using System.Diagnostics;
using StreamSim.Cases;
using StreamSim.Cases.Sweeps;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Runtime;
using StreamSim.Runtime.Campaigns;
using StreamSim.Store.Campaigns;
using StreamSim.Store.Runs;

namespace StreamSim.Tests.Crashes;

/// <summary>
/// A store on a simulated disk, with what the commands do to a store, in this process. A command that does not complete throws
/// an <see cref="IOException"/>.
/// </summary>
internal sealed class Workbench : IRunObserver, ICampaignObserver, IDisposable
{
    /// <summary>Checkpoints come at fixed steps, so that a scenario makes the same operations each time.</summary>
    public const string HostSettings = "runtime { checkpoint-steps = 120, live-every = 1 hour }";

    private readonly SimulationHost host;
    private readonly string folder = Directory.CreateTempSubdirectory("streamsim crash ").FullName;

    public Workbench(SimulationHost host, DiskModel model)
    {
        this.host = host;
        Directory.CreateDirectory(Root);
        model.After(Loss.Nothing).WriteTo(Root);
        Disk = new SimulatedDisk(Root, model);
    }

    public string Root => Path.Combine(folder, "disk");

    public SimulatedDisk Disk { get; }

    public ConcurrentQueue<string> Warnings { get; } = [];

    /// <summary>The store as a new process would open it.</summary>
    public RunStore Store =>
        new(Path.Combine(Root, "results"), Warn) { Disk = Disk, AcquisitionFromCase = RunMember.AcquisitionFromCase };

    /// <summary>The campaign that sweeps a key of a section of the case, such as "sources".</summary>
    public StoredCampaign? CampaignOver(string section) =>
        Store.Campaigns().Find(campaign => campaign.Manifest.Parameters[0].Paths[0].Split('.')[0] == section);

    public async Task RunAsync(string id, string text)
    {
        var problem = CaseLoader.Load(CaseFile(text), [], 1, new Diagnostics())!;
        await ExecuteAsync(RunMember.Create(Store, problem, id));
    }

    /// <param name="samples">The length to extend the run to, if any.</param>
    public async Task ResumeAsync(string id, long? samples = null)
    {
        using var writer = RunRecovery.Reopen(Store, id, Warn);
        var stored = RunMember.GridOf(writer.Summary);
        TimeGrid grid = stored with { Samples = samples ?? stored.Samples };
        if (writer.Summary.Status != RunStatus.Completed || grid != stored)
        {
            var problem = CaseLoader.Load(Path.Combine(writer.Folder, StoredRun.CaseFile), [], 1, new Diagnostics(), grid)!;
            await ExecuteAsync(new RunMember(problem, writer));
        }
    }

    public async Task SweepAsync(string text)
    {
        var (store, setup, diagnostics) = (Store, new SharedSetup(), new Diagnostics());
        var plan = CampaignPlan.Of(Sweep.Load(CaseFile(text), [], setup, diagnostics)!, store, setup, 1, diagnostics)!;
        var (campaign, ownership) = plan.Create(store);
        using (ownership)
        {
            await ExecuteAsync(store, campaign, plan);
        }
    }

    public async Task ResumeAsync(StoredCampaign campaign)
    {
        var store = Store;
        using var ownership = campaign.Own(Disk);
        await ExecuteAsync(store, campaign, CampaignPlan.Of(campaign, store, new SharedSetup(), 1, new Diagnostics())!);
    }

    public void Tag(string id, string tag) => Store.Label(id, labels => labels with { Tags = [.. labels.Tags.Union([tag])] });

    public void Warn(string message) => Warnings.Enqueue(message);

    public void Advance(RunProgress progress) { }

    public void Advance(CampaignProgress progress) { }

    public void Dispose() => Directory.Delete(folder, recursive: true);

    private string CaseFile(string text)
    {
        var path = Path.Combine(folder, "case.conf");
        File.WriteAllText(path, text);
        return path;
    }

    private async Task ExecuteAsync(RunMember member)
    {
        using var writer = member.Writer;
        var driver = new RunDriver(new LocalVenue(host, 1, [0], VectorWidth.Widest), [member], Stopwatch.StartNew());
        var summary = (await driver.ExecuteAsync(this, CancellationToken.None).WaitAsync(TimeSpan.FromMinutes(2)))[0];
        if (summary.Status != RunStatus.Completed)
        {
            throw new IOException(summary.Error);
        }
    }

    private async Task ExecuteAsync(RunStore store, StoredCampaign campaign, CampaignPlan plan)
    {
        var run = new CampaignRun(host, store, campaign, plan, 1, this, CancellationToken.None);
        await run.ExecuteAsync().WaitAsync(TimeSpan.FromMinutes(2));
        if (store.Summarise(campaign).Status != RunStatus.Completed)
        {
            throw new IOException(string.Join("; ", Warnings));
        }
    }
}
