using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Discontinuous;

/// <summary>The fields on a tile of triangles, and their rates of change.</summary>
internal sealed class TriangleBlock<T> : RungeKuttaBlock<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly TriangleTile<T> tile;
    private readonly StagePlan plan;
    private readonly TriangleExcitation<T> excitation;
    private readonly TriangleTerm[] ghosts;
    private readonly TriangleTerm[][] loads;
    private readonly TriangleTerm[][] stressLoads;

    public TriangleBlock(TriangleTile<T>[] tiles, int index, StagePlan plan, TriangleExcitation<T> excitation)
        : base(
            plan,
            tiles[index].IsFine,
            new StageLayout(tiles[index].Batches, tiles[index].BatchLength, tiles[index].Stage, tiles[index].Sum),
            excitation.TimeUnit,
            tiles[index].Outer,
            source => tiles[source].IsFine
        )
    {
        tile = tiles[index];
        this.plan = plan;
        this.excitation = excitation;
        Values = AlignedArray<T>.Deferred(tile.Length);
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

    public override double Cost => 4.0 * tile.StateLength * (tile.IsFine ? Math.ScaleB(plan.Ratio, -Level) : 1);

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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void BeginStage(double time)
    {
        tile.Inner.Copy<T>(Values.Span, Values.Span);
        foreach (var ghost in ghosts)
        {
            ghost.Clear(Values.Span);
        }

        Add(ghosts, time, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void WriteRates(int batch, int state, double time)
    {
        var rows = tile.Batch(batch, state);
        var shift = rows.Rates - batch * tile.BatchLength;
        tile.Kernel.WriteRates(tile.Coefficients, Values, rows);
        Add(loads[batch], time, shift);
        if (tile.Layout.Mechanisms > 0)
        {
            tile.Kernel.Relax(tile.Coefficients, Values, rows);
        }

        Add(stressLoads[batch], time, shift);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void AddRates(int target, int start, T factor) =>
        tile.Kernel.Combine(Values, target, start, factor, tile.Rates);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void WriteTraces(int batch, int state) =>
        tile.Kernel.WriteTraces(tile.Coefficients, Values, tile.Batch(batch, state));

    private void Add(TriangleTerm[] terms, double time, int shift)
    {
        foreach (var term in terms)
        {
            term.Add(time, 1 / excitation.Unit, Values.Span[shift..]);
        }
    }
}
