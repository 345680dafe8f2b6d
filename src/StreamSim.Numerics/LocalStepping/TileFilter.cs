using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Tiles;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.LocalStepping;

/// <summary>
/// A tile's part in the local steps. Forces change the <see cref="Momentum"/> as in plain leapfrog, and the passes turn that
/// into the increment. A coarse tile takes part only with the nodes that it shares with finer ones.
/// </summary>
internal sealed class TileFilter<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly TileField<T> state;
    private readonly Tile<T> tile;
    private readonly int stride;
    private readonly TileDamping<T> damping;
    private readonly AlignedArray<T>[] terms;

    /// <summary>By level: c τ² in the solver's units, and the shared nodes that its elements reach.</summary>
    private readonly (T Factor, NodeRange[] Shared)[] levels;

    private TileFilter(TiledOperator<T> tiled, TileField<T> state, TileDamping<T> damping, int reach)
    {
        (this.state, tile, stride, this.damping) = (state, state.Tile, state.Tile.Stride, damping);
        Momentum = AlignedArray<T>.Deferred(tile.Length);
        terms = [state.Increments, .. Enumerable.Range(0, reach).Select(_ => AlignedArray<T>.Deferred(tile.Length))];
        Nodes = tile.Layout.Shared with { Start = tile.Level > 0 ? 0 : tile.Layout.Shared.Start };
        levels = new (T, NodeRange[])[terms.Length];
        for (var level = 1; level <= reach; level++)
        {
            levels[level] = (
                T.CreateTruncating(tiled.Levels!.Ladder.Coefficient(level) / Math.Pow(tiled.Scales.Time, 2)),
                Reached(tiled, level)
            );
        }
    }

    public Tile<T> Tile => tile;

    /// <summary>Over the lumped mass, and times the step: what the increment would be without the filter.</summary>
    public AlignedArray<T> Momentum { get; }

    /// <summary>Those whose increments wait for the filter.</summary>
    public NodeRange Nodes { get; }

    /// <summary>The finest level among it and its neighbours of the same phase.</summary>
    public int Reach => terms.Length - 1;

    /// <summary>Null for a tile that steps as in plain leapfrog.</summary>
    public static TileFilter<T>? Of(TiledOperator<T> tiled, TileField<T> state, TileDamping<T> damping)
    {
        var reach = tiled.Levels is null ? 0 : FinestAmong(tiled, state.Tile.Neighbours, state.Tile.Phase);
        return reach > 0 || (tiled.HasFineWetSolid && state.Tile.IsWet) ? new TileFilter<T>(tiled, state, damping, reach) : null;
    }

    public void Reset() => Array.ForEach([Momentum, .. terms[1..]], term => term.Reset());

    /// <summary>Takes the initial rate, which has been put into the increments.</summary>
    public void Start() => state.Increments.Span.CopyTo(Momentum.Span);

    public void Kick(NodeRange nodes, AlignedArray<T> forces, T kick)
    {
        tile.Nodes.Combine(nodes, forces, damping.InverseMass, kick, T.One, Momentum, Momentum, dropsNegligible: true);
        Entries(Momentum, nodes).CopyTo(Entries(state.Increments, nodes));
    }

    /// <summary>Finer levels do not reach the private nodes of the pass's own level, so those are folded at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ComputeElements(FilterPass pass, Workspace<T> workspace)
    {
        tile.Kernel.AddForces(tile.Batches, null, terms[pass.Source], workspace, ..);
        state.Shared.Post(workspace.Forces);
        var isFinal = pass.Level == tile.Level;
        Solve(
            tile.Layout.Private,
            workspace.Forces,
            levels[pass.Level].Factor,
            isFinal ? T.One : T.Zero,
            terms[isFinal ? pass.Source : pass.Level]
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FinishSharedNodes(int level, AlignedArray<T> forces)
    {
        state.Shared.Collect(forces, level);
        foreach (var nodes in levels[level].Shared)
        {
            Solve(nodes, forces, levels[level].Factor, T.Zero, terms[level]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fold(int term, int source)
    {
        if (tile.Level > term)
        {
            Add(terms[term], terms[source], tile.Layout.Private);
        }

        foreach (var nodes in levels[term].Shared)
        {
            Add(terms[term], terms[source], nodes);
        }
    }

    /// <summary>
    /// A solid posts what the filter has added to the increments of the nodes that it owns; a fluid posts nothing.
    /// </summary>
    public void PostMotion(AlignedArray<T> forces)
    {
        Array.Clear(state.Shared.Posted);
        if (tile.Phase == Phase.Solid)
        {
            for (var entry = tile.Layout.Shared.Start * stride; entry < tile.Layout.Owned.End * stride; entry++)
            {
                forces.Span[entry] = state.Increments.Span[entry] - Momentum.Span[entry];
            }

            state.Shared.Post(forces);
        }
    }

    /// <summary>Loads a fluid with what the solids have posted.</summary>
    public void FollowSolid(TileCoupling<T> coupling, TileMemory<T> memory, AlignedArray<T> forces)
    {
        var shared = tile.Layout.Shared;
        state.Shared.CollectSolid();
        coupling.AddSolidIncrement(forces);
        damping.Correct(tile.EntriesIn(shared), forces);
        memory.Relax(shared, stage: 1, forces);
        tile.Nodes.Combine(
            shared,
            forces,
            damping.InverseMass,
            T.One,
            T.One,
            state.Increments,
            state.Increments,
            dropsNegligible: true
        );
    }

    public void Drift() => Add(state.Increments, state.Values, Nodes);

    private static int FinestAmong(TiledOperator<T> tiled, IEnumerable<int> tiles, Phase phase) =>
        tiles.Select(index => tiled.Tiles[index]).Where(other => other.Phase == phase).Max(other => other.Level);

    private NodeRange[] Reached(TiledOperator<T> tiled, int level)
    {
        var ranges = new List<NodeRange>();
        foreach (var junction in tile.Layout.Junctions.Where(junction => FinestAmong(tiled, junction.Tiles, tile.Phase) >= level))
        {
            var first = tile.Layout.Shared.Start + junction.Start;
            var range = new NodeRange(first - first % NodeRange.Alignment, NodeRange.Aligned(first + junction.Count));
            if (ranges is [.., var last] && last.End >= range.Start)
            {
                ranges[^1] = last with { End = range.End };
            }
            else
            {
                ranges.Add(range);
            }
        }

        return [.. ranges];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Solve(NodeRange nodes, AlignedArray<T> forces, T factor, T keep, AlignedArray<T> target)
    {
        if (damping.HasCorrections)
        {
            damping.Correct(tile.EntriesIn(nodes), forces);
        }

        tile.Nodes.Combine(nodes, forces, damping.InverseMass, factor, keep, target, target, dropsNegligible: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(AlignedArray<T> values, AlignedArray<T> sums, NodeRange nodes) =>
        tile.Nodes.Add(Entries(values, nodes), Entries(sums, nodes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<T> Entries(AlignedArray<T> values, NodeRange nodes) => values.Span[(nodes.Start * stride)..(nodes.End * stride)];
}
