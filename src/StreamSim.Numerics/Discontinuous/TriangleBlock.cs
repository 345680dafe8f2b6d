using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Blocks;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Discontinuous;

/// <summary>
/// The fields on a tile of triangles, and their Runge-Kutta stages. A batch goes through a whole stage while in cache.
/// </summary>
internal sealed class TriangleBlock<T> : Block<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly TriangleTile<T> tile;
    private readonly StagePlan plan;
    private readonly TriangleExcitation<T> excitation;
    private readonly HaloLink[] sameLevel;
    private readonly LevelInterface<T> otherLevel;
    private readonly TriangleTerm[] ghosts;
    private readonly TriangleTerm[][] loads;
    private readonly TriangleTerm[][] stressLoads;

    public TriangleBlock(TriangleTile<T>[] tiles, int index, StagePlan plan, TriangleExcitation<T> excitation)
    {
        (tile, this.plan, this.excitation, Values) = (
            tiles[index],
            plan,
            excitation,
            AlignedArray<T>.Deferred(tiles[index].Length)
        );
        sameLevel = Array.FindAll(tile.Outer, link => tiles[link.Source].IsFine == tile.IsFine);
        otherLevel = new LevelInterface<T>(
            [
                .. from link in tile.Outer.Except(sameLevel)
                from first in link.To
                from row in Enumerable.Range(0, link.RunLength)
                select first + row * link.Spacing,
            ],
            plan,
            tile.IsFine
        );
        var terms = excitation
            .On(index)
            .ToLookup(term => (term.Target, Batch: term.Target == Target.Ghost ? 0 : term.Entries[0] / tile.BatchLength));
        TriangleTerm[][] ByBatch(Target target) =>
            [.. Enumerable.Range(0, tile.Batches).Select(batch => terms[(target, batch)].ToArray())];
        (ghosts, loads, stressLoads) = (ByBatch(Target.Ghost)[0], ByBatch(Target.Rate), ByBatch(Target.RelaxedRate));
    }

    public override int[] Elements => tile.Elements;

    public override AlignedArray<T> Values { get; }

    public override int SavedLength => tile.Across;

    public override double[] History => otherLevel.History;

    public override double Cost => 4.0 * tile.StateLength * (tile.IsFine ? Math.ScaleB(plan.Ratio, -Level) : 1);

    public override int Level => tile.IsFine ? Math.ILogB(plan.Ratio) : 0;

    public override IReadOnlyList<HaloLink> Links(int pattern) =>
        (Traffic)pattern == Traffic.All ? tile.Outer
        : (Traffic)pattern == Traffic.AmongFine == tile.IsFine ? sameLevel
        : [];

    public override void Reset(bool toInitialState)
    {
        Values.Reset();
        Array.Clear(History);
        if (toInitialState)
        {
            excitation.WriteInitialState(tile, Values.Span);
            tile.WriteTraces(Values);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Compute(long step, int stage)
    {
        otherLevel.Update(step, stage, Values.Span);
        if (plan.TurnOf(step, stage, tile.IsFine) is not var (substep, own))
        {
            return;
        }

        var (method, kernel, length) = (plan.Method, tile.Kernel, plan.LengthOf(step, tile.IsFine));
        var (time, isLast) = (step * plan.Step + (substep + method.Nodes[own]) * length, own == method.Stages - 1);
        var (weight, lead) = (
            T.CreateTruncating(method.Weights[own] * length / excitation.TimeUnit),
            T.CreateTruncating(method.Nodes[isLast ? 0 : own + 1] * length / excitation.TimeUnit)
        );
        tile.Inner.Copy<T>(Values.Span, Values.Span);
        foreach (var ghost in ghosts)
        {
            ghost.Clear(Values.Span);
        }

        Add(ghosts, time, 0);
        for (int index = 0, start = 0; index < tile.Batches; index++, start += tile.BatchLength)
        {
            var batch = tile.Batch(index, own == 0 ? 0 : tile.Stage);
            kernel.WriteRates(tile.Coefficients, Values, batch);
            Add(loads[index], time, batch.Rates - start);
            if (tile.Layout.Mechanisms > 0)
            {
                kernel.Relax(tile.Coefficients, Values, batch);
            }

            Add(stressLoads[index], time, batch.Rates - start);
            kernel.Combine(Values, isLast ? start : tile.Sum + start, own == 0 ? start : tile.Sum + start, weight, batch.Rates);
            if (!isLast)
            {
                kernel.Combine(Values, tile.Stage + start, start, lead, batch.Rates);
            }

            kernel.WriteTraces(tile.Coefficients, Values, batch with { State = isLast ? start : tile.Stage + start });
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Energy()
    {
        var (sum, layout) = (0.0, tile.Layout);
        for (var mode = 0; mode < tile.StateLength; mode += layout.Variables * TriangleTile<T>.Lanes)
        {
            foreach (var value in Values.Span.Slice(mode, (layout.Velocities + layout.Stresses) * TriangleTile<T>.Lanes))
            {
                sum += double.CreateTruncating(value) * double.CreateTruncating(value);
            }
        }

        return sum * excitation.Unit * excitation.Unit / 2;
    }

    private void Add(TriangleTerm[] terms, double time, int shift)
    {
        foreach (var term in terms)
        {
            term.Add(time, 1 / excitation.Unit, Values.Span[shift..]);
        }
    }
}
