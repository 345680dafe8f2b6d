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

    /// <summary>Null unless a process has begun to compute the member.</summary>
    public Beginning? Begun { get; init; }

    /// <summary>In proportion to the time that it takes from time zero.</summary>
    public double Work => StoringWork + StepWork * Grid.Steps;
}

/// <summary>How a member was being computed when its last process stopped.</summary>
public sealed record Beginning(int BatchSize, int VectorBits);

/// <param name="Demand">Null if its run is complete.</param>
public sealed record PlannedMember(CampaignMember Member, ResolvedCase Case, Demand? Demand)
{
    /// <summary>Whether its run is damaged, though the store may call it complete.</summary>
    internal bool NeedsMending { get; init; }

    /// <summary>Null if the case has errors.</summary>
    /// <param name="folder">The folder of the member's run, if the store has one.</param>
    internal static PlannedMember? Of(CampaignMember member, CaseDraft draft, string? folder, int threads)
    {
        var (run, needsMending) = ((StoredRun?)null, false);
        if (folder is not null)
        {
            member = member with { Run = Path.GetFileName(folder) };
            run = RunAudit.TryOpen(folder);
            if (run?.Summary.Status == RunStatus.Completed && RunAudit.IsWhole(run))
            {
                return new PlannedMember(member, draft.Resolved, null);
            }

            needsMending = run is null || run.Summary.Status == RunStatus.Completed;
            run ??= RunAudit.TryOpenPrevious(folder);
        }

        if (draft.Prepare(threads, run is null ? null : RunMember.GridOf(run.Summary)) is not { } problem)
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
            [.. run?.Manifest.Checkpoints.Select(checkpoint => checkpoint.Step) ?? []]
        )
        {
            Begun = run?.Summary is { VectorBits: > 0 } begun ? new Beginning(begun.Fused, begun.VectorBits) : null,
        };
        return new PlannedMember(member, draft.Resolved, demand) { NeedsMending = needsMending };
    }
}
