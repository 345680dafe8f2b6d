using System.Collections.Concurrent;
using System.Diagnostics;
using Akka.Actor;
using StreamSim.Cases;
using StreamSim.Numerics.Kernels;
using StreamSim.Runtime.Clustering.Submitting;
using StreamSim.Runtime.Telemetry;
using StreamSim.Store;
using StreamSim.Store.Campaigns;
using StreamSim.Store.Runs;

namespace StreamSim.Runtime.Campaigns;

/// <param name="Work">All that this process has to do, in the units of <see cref="Demand.Work"/>.</param>
public sealed record CampaignProgress(int Members, int Completed, int Failed, int Running, double WorkDone, double Work);

/// <summary>Follows a campaign. It is called on the campaign's own threads, so it must not block.</summary>
public interface ICampaignObserver
{
    void Advance(CampaignProgress progress);

    /// <summary>Something is wrong, but the campaign goes on.</summary>
    void Warn(string message);
}

/// <summary>A stored campaign, which the caller owns, on its way to a run for every member.</summary>
/// <param name="Partitions">Of each batch; null for one per thread that it is given.</param>
/// <param name="Interrupt">Stops the running members at a checkpoint, and starts no more.</param>
public sealed record CampaignRun(
    SimulationHost Host,
    RunStore Store,
    StoredCampaign Campaign,
    CampaignPlan Plan,
    int? Partitions,
    ICampaignObserver Observer,
    CancellationToken Interrupt
)
{
    /// <summary>The cause for each member that has failed, by its run.</summary>
    private readonly ConcurrentDictionary<string, string> failures = [];

    /// <summary>What batches may hold between them. The rest is for shared models, output and other programs.</summary>
    internal static double MostBytes => 0.6 * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>Where its members run; null for this process.</summary>
    public ClusterClient? Cluster { get; init; }

    internal IReadOnlyList<Site> Sites =>
        Cluster?.Nodes.Select(node => node.Site).ToArray() ?? [new Site("", Host.Threads, MostBytes, VectorWidth.Widest)];

    internal Activity? Span { get; private set; }

    public async Task ExecuteAsync()
    {
        using var span = Span = Spans.Start("campaign", null)?.SetTag("streamsim.campaign.id", Campaign.Id);
        TakeUpStoredMembers();
        var batches = FormBatches();
        var start = new CampaignProgress(Plan.Members.Count, Plan.Reused, 0, 0, 0, batches.Sum(batch => batch.Work));
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Host.System.ActorOf(
            Props.Create<CampaignActor>(this, new Schedule(batches, Cluster is null ? double.MaxValue : MostBytes), start, done)
        );
        await done.Task;
        if (Cluster?.IsDeserted == true)
        {
            Observer.Warn("the cluster has no node left");
        }

        // A member whose last commit could not be synced looks complete, and only this process knows that it may not last.
        if (!failures.IsEmpty && Store.Summarise(Campaign).Status == RunStatus.Completed)
        {
            throw new IOException($"campaign {Campaign.Id} is not safely stored until it is resumed: {failures.First().Value}");
        }
    }

    internal IVenue VenueFor(RunBatch order) =>
        Cluster is null
            ? new LocalVenue(Host, Partitions ?? order.Threads.Length, order.Threads, order.Batch.VectorBits)
            {
                IsFused = order.Batch.IsFused,
            }
            : new ClusterVenue(Host, Cluster, Partitions)
            {
                Only = (order.Site.Name, order.Threads),
                FusedBits = order.Batch.VectorBits,
                IsFused = order.Batch.IsFused,
            };

    internal void Advance(CampaignProgress progress)
    {
        Host.Metrics.Campaign = Tuple.Create(Campaign.Id, progress);
        Observer.Advance(progress);
    }

    /// <summary>Sets a member up from its resolved case, and takes its run over or creates it.</summary>
    internal RunMember Open(PlannedMember planned, int threads)
    {
        var (diagnostics, id) = (new Diagnostics(), planned.Member.Run);
        var problem = CaseLoader.Read(planned.Case, Plan.Setup, diagnostics)?.Prepare(threads, planned.Demand!.Grid)
            ?? throw new SimulationException(string.Join("; ", diagnostics.Items));
        var labels = RunLabels.None with { IsMemberOnly = true };
        RunMember? member = null;
        try
        {
            member = Store.Has(id) ? new RunMember(problem, RunRecovery.Reopen(Store, id, Observer.Warn)) : null;
        }
        catch (DamagedFileException fault)
        {
            // The run's own folder cannot mend it, but the campaign has its case and its inputs.
            Observer.Warn($"{fault.Damage}; run {id} is computed again from the campaign's copy of its case");
            labels = Store.LabelsOf(id);
            Store.Delete(id);
        }

        labels = labels.InCampaign(Campaign.Id, Plan.Manifest.ValuesOf(planned.Member));
        member ??= RunMember.Create(Store, problem, id, labels, Campaign.InputPath);
        member.Writer.IsIndexed = false;
        return member;
    }

    internal void Fail(PlannedMember planned, string cause)
    {
        failures[planned.Member.Run] = cause;
        Observer.Warn($"run {planned.Member.Run} ({Plan.Manifest.Describe(planned.Member)}) failed: {cause}");
    }

    private void TakeUpStoredMembers()
    {
        foreach (var planned in Plan.Members.Where(planned => Store.Has(planned.Member.Run)))
        {
            // Labelling syncs the run's folder, and with it a last commit that a killed process left unsynced.
            Store.Label(planned.Member.Run, labels => labels.InCampaign(Campaign.Id, Plan.Manifest.ValuesOf(planned.Member)));
            if (planned.NeedsMending)
            {
                // Opening names the damage, and stops the run from counting as complete even if its turn never comes.
                Open(planned, Host.Threads).Writer.Dispose();
            }
        }
    }

    private List<Batch> FormBatches()
    {
        var sites = Sites.DefaultIfEmpty(new Site("", 1, MostBytes, VectorWidth.Widest)).ToList();
        var fusing = new Fusing(sites.Min(site => site.Bytes), sites.Min(site => site.VectorBits));
        var left = Plan.Members.Where(member => member.Demand is not null).ToList();
        var chosen = Campaign.ReadBatches(Observer.Warn);
        if (chosen is null)
        {
            chosen = Plan.Manifest.Fuses ? fusing.Choose(left) : new FusedBatches([]);
            if (chosen.Batches.Count > 0)
            {
                Campaign.WriteBatches(Store.Disk, chosen);
            }
        }

        return fusing.Arrange(left, chosen);
    }
}
