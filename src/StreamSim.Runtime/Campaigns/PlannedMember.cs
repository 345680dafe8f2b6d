using StreamSim.Cases;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Store.Campaigns;
using StreamSim.Store.Runs;

namespace StreamSim.Runtime.Campaigns;

/// <summary>What scheduling needs to know of a member. Its model is not kept, since a campaign may have thousands.</summary>
/// <param name="StepWork">The values that one step computes.</param>
/// <param name="Checkpoints">The steps that it can go on from.</param>
public sealed record Demand(
    TimeGrid Grid,
    string? FusionKey,
    string ModelKey,
    Precision Precision,
    double Bytes,
    double StepWork,
    IReadOnlyList<long> Checkpoints
)
{
    /// <summary>Storing a run takes about as long as computing so many values.</summary>
    private const double StoringWork = 1e7;

    /// <summary>In proportion to the time that it takes from time zero.</summary>
    public double Work => StoringWork + StepWork * Grid.Steps;
}

/// <param name="Demand">Null if its run is complete.</param>
public sealed record PlannedMember(CampaignMember Member, ResolvedCase Case, Demand? Demand)
{
    /// <summary>Null if the case has errors.</summary>
    /// <param name="run">The one that it has in the store, if any.</param>
    internal static PlannedMember? Of(CampaignMember member, CaseDraft draft, RunSummary? run, int threads)
    {
        member = member with { Run = run?.Id ?? member.Run };
        
        // A complete run that is damaged is taken up again, which names the damage and computes what is lost.
        if (run?.Status == RunStatus.Completed && RunAudit.IsWhole(run.Path!))
        {
            return new PlannedMember(member, draft.Resolved, null);
        }

        if (draft.Prepare(threads, run is null ? null : RunMember.GridOf(run)) is not { } problem)
        {
            return null;
        }

        var demand = new Demand(
            problem.Time,
            problem.FusionKey,
            problem.ModelKey,
            problem.Outline.Precision,
            problem.Bytes.Whole,
            problem.StepWork,
            run is null ? [] : [.. new StoredRun(run.Path!).Manifest.Checkpoints.Select(checkpoint => checkpoint.Step)]
        );
        return new PlannedMember(member, draft.Resolved, demand);
    }
}
