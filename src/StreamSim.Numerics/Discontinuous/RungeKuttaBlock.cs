using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Blocks;

namespace StreamSim.Numerics.Discontinuous;

/// <summary>Where the arrays of a Runge-Kutta step lie in a block's values. The state is first.</summary>
/// <param name="Stage">The start of the state at which the next stage is evaluated.</param>
/// <param name="Sum">The start of the running sum that becomes the next state.</param>
internal readonly record struct StageLayout(int Batches, int BatchLength, int Stage, int Sum);

/// <summary>
/// The Runge-Kutta stepper, with local steps, for any equation y′ = f(t, y). A subclass supplies f, and the traces that other
/// blocks read. A batch of unknowns goes through a whole stage while it is in cache.
/// </summary>
internal abstract class RungeKuttaBlock<T> : Block<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly StagePlan plan;
    private readonly bool isFine;
    private readonly StageLayout layout;
    private readonly double timeUnit;
    private readonly HaloLink[] links;
    private readonly HaloLink[] sameLevel;
    private readonly LevelInterface<T> otherLevel;

    /// <param name="timeUnit">The time in seconds to which the rates refer.</param>
    /// <param name="links">The traces that this block takes from others.</param>
    /// <param name="isSourceFine">Whether the block of some index takes substeps.</param>
    protected RungeKuttaBlock(
        StagePlan plan,
        bool isFine,
        StageLayout layout,
        double timeUnit,
        HaloLink[] links,
        Predicate<int> isSourceFine
    )
    {
        this.plan = plan;
        this.isFine = isFine;
        this.layout = layout;
        this.timeUnit = timeUnit;
        this.links = links;
        sameLevel = Array.FindAll(links, link => isSourceFine(link.Source) == isFine);
        otherLevel = new LevelInterface<T>(
            [
                .. from link in links.Except(sameLevel)
                from first in link.To
                from row in Enumerable.Range(0, link.RunLength)
                select first + row * link.Spacing,
            ],
            plan,
            isFine
        );
    }

    public override double[] History => otherLevel.History;

    public override int Level => isFine ? Math.ILogB(plan.Ratio) : 0;

    public override IReadOnlyList<HaloLink> Links(int pattern) =>
        (Traffic)pattern == Traffic.All ? links
        : (Traffic)pattern == Traffic.AmongFine == isFine ? sameLevel
        : [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public sealed override void Compute(long step, int stage)
    {
        otherLevel.Update(step, stage, Values.Span);
        if (plan.TurnOf(step, stage, isFine) is not var (substep, own))
        {
            return;
        }

        var method = plan.Method;
        var length = plan.LengthOf(step, isFine);
        var time = step * plan.Step + (substep + method.Nodes[own]) * length;
        var isLast = own == method.Stages - 1;
        var weight = T.CreateTruncating(method.Weights[own] * length / timeUnit);
        var lead = T.CreateTruncating(method.Nodes[isLast ? 0 : own + 1] * length / timeUnit);
        BeginStage(time);
        for (int batch = 0, start = 0; batch < layout.Batches; batch++, start += layout.BatchLength)
        {
            WriteRates(batch, own == 0 ? 0 : layout.Stage, time);
            AddRates(isLast ? start : layout.Sum + start, own == 0 ? start : layout.Sum + start, weight);
            if (!isLast)
            {
                AddRates(layout.Stage + start, start, lead);
            }

            WriteTraces(batch, isLast ? 0 : layout.Stage);
        }
    }

    /// <summary>Prepares what all batches need for a stage at some time.</summary>
    protected abstract void BeginStage(double time);

    /// <summary>Evaluates f for a batch, on the copy of the state that starts at <paramref name="state"/>.</summary>
    protected abstract void WriteRates(int batch, int state, double time);

    /// <summary>Sets a batch's values at <paramref name="target"/> to those at a start plus a multiple of its rates.</summary>
    protected abstract void AddRates(int target, int start, T factor);

    /// <summary>Writes what others read of a batch, from the copy of the state that starts at <paramref name="state"/>.</summary>
    protected abstract void WriteTraces(int batch, int state);
}
