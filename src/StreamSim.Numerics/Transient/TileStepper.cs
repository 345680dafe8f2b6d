using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.LocalStepping;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Tiles;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Numerics.Transient;

/// <summary>The scheme and step that every tile follows.</summary>
/// <param name="Kick">Δt², in the solver's units.</param>
internal sealed record Clock(TimeScheme Scheme, TimeGrid Time, double Kick);

/// <summary>
/// Takes one tile through a stage of a step. Its private nodes are updated in the same pass as its elements, while they
/// are in cache; its shared nodes follow once its neighbours have posted their forces.
/// </summary>
internal sealed class TileStepper<T>(TileField<T> state, Clock clock, int members)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Fused members compute about this many element points between updates, which fit the second-level cache.</summary>
    private const int StreamedPoints = 1000;

    private readonly Tile<T> tile = state.Tile;

    /// <summary>What K acts on in the last stage: the field itself, or uⁿ + Δt² aⁿ / 12 at fourth order.</summary>
    private readonly AlignedArray<T> predicted =
        clock.Scheme.Stages == 1 ? state.Values : AlignedArray<T>.Deferred(state.Tile.Length);

    public TileField<T> State => state;

    public required TileSources<T> Sources { get; init; }

    public required TileDamping<T> Damping { get; init; }

    public required TileCoupling<T> Coupling { get; init; }

    public required TileMemory<T> Memory { get; init; }

    /// <summary>Null unless local steps reach it.</summary>
    public TileFilter<T>? Filter { get; init; }

    public required ChannelRecorder[] Recorders { get; init; }

    /// <summary>For each member, the energy of one unit in the solver's units.</summary>
    public required double[] Joules { get; init; }

    /// <summary>The tile to fetch into cache while this one is computed; null if the tiles all stay there anyway.</summary>
    public TileStepper<T>? Next { get; set; }

    /// <summary>Its share of each member's invariant ½ |uⁿ − uⁿ⁻¹|²_M / Δt² + ½ uⁿ⁻¹·K uⁿ, as last measured.</summary>
    public double[] Energies { get; } = new double[members];

    /// <summary>Where each member's part of it starts in a saved state.</summary>
    public long[] StateOffsets { get; } = new long[members];

    /// <summary>
    /// Saves, restores or measures all that it carries for a member from step to step, and returns where that ends.
    /// </summary>
    public long Archive(int member, StateTransfer? transfer, bool isRestoring)
    {
        var archive = new StateArchive<T>(tile, member, StateOffsets[member], transfer, isRestoring);
        archive.AddNodal(state.Values);
        archive.AddNodal(state.Increments);
        if (Filter is not null)
        {
            archive.AddNodal(Filter.Momentum);
        }

        Memory.Archive(archive);
        foreach (var recorder in Recorders.Where(recorder => recorder.Member == member))
        {
            archive.Add(recorder.State.AsSpan());
        }

        return archive.Position;
    }

    /// <summary>Puts it at rest. It has no memory for its fields before the first time.</summary>
    public void Reset()
    {
        state.Reset();
        predicted.Reset();
        Memory.Reset();
        Filter?.Reset();
        Array.ForEach(Recorders, recorder => Array.Clear(recorder.State));
    }

    public void Transfer(StateTransfer transfer, bool isRestoring)
    {
        for (var member = 0; member < members; member++)
        {
            Archive(member, transfer, isRestoring);
        }
    }

    public void ComputeElements(long step, int stage, bool measureEnergy, Workspace<T> workspace)
    {
        var (forces, time, isLast) = (workspace.Forces, step * clock.Time.Step, stage == clock.Scheme.Stages - 1);
        var input = isLast ? predicted : state.Values;
        if (tile.Sequence is { } sequence && !(measureEnergy && isLast) && !Sources.HasIncident)
        {
            Stream(sequence, step, stage, workspace);
            return;
        }

        if (Next is { } next && tile.Sequence is null)
        {
            workspace.Ahead.Enqueue(isLast ? state.Increments : predicted);
            workspace.Ahead.Enqueue(Damping.InverseMass);
            workspace.Ahead.Enqueue(next.tile.Batches.Nodes);
            workspace.Ahead.Enqueue(isLast ? next.predicted : next.State.Values);
        }

        Sources.HideIncident(time, stage, input.Span);
        tile.Kernel.AddForces(tile.Batches, Memory.InElements(stage), input, workspace, ..);
        Sources.RestoreIncident(input.Span);
        if (measureEnergy && isLast)
        {
            MeasureEnergy(forces);
        }

        Sources.AddLoads(time, stage, forces.Span);
        Damping.AddForces(forces, state.Increments);
        Coupling.PostPush(input);
        state.Shared.Post(forces);
        Update(tile.Layout.Private, step, stage, forces);
    }

    public void FinishSharedNodes(long step, int stage, Workspace<T> workspace)
    {
        state.Shared.Collect(workspace.Forces);
        Coupling.AddSolidMotion(workspace.Forces);
        Update(tile.Layout.Shared, step, stage, workspace.Forces);
    }

    /// <summary>
    /// Computes a few elements, updates the nodes that they complete, and goes on. Forces that do not come from elements are
    /// added first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Stream(ElementSequence sequence, long step, int stage, Workspace<T> workspace)
    {
        var (forces, isLast) = (workspace.Forces, stage == clock.Scheme.Stages - 1);
        var (input, elements) = (isLast ? predicted : state.Values, sequence.Slots.Length);
        Sources.AddLoads(step * clock.Time.Step, stage, forces.Span);
        Damping.AddForces(forces, state.Increments);
        var (length, geometry) = (Math.Max(1, StreamedPoints / tile.Layout.Points), tile.Batches.Geometry.Length / elements);
        for (int first = 0, updated = 0; first < elements; first += length)
        {
            var (end, later) = (Math.Min(elements, first + length), Math.Min(elements, first + 2 * length));
            var complete = sequence.Complete[end - 1];
            workspace.Ahead.Enqueue(isLast ? state.Increments : predicted, updated * tile.Stride, complete * tile.Stride);
            workspace.Ahead.Enqueue(Damping.InverseMass, updated * tile.Members, complete * tile.Members);
            workspace.Ahead.Enqueue(tile.Batches.Geometry, end * geometry, later * geometry);
            workspace.Ahead.EnqueueNodes(
                input,
                forces,
                tile.Stride,
                sequence.Fresh,
                sequence.Reached[end - 1],
                sequence.Reached[later - 1]
            );
            tile.Kernel.AddForces(tile.Batches, Memory.InElements(stage), input, workspace, first..end);
            Update(new NodeRange(updated, complete), step, stage, forces);
            updated = complete;
        }

        Coupling.PostPush(input);
        state.Shared.Post(forces);
    }

    /// <summary>A matched layer's stiffness is not an energy, so only its motion counts.</summary>
    private void MeasureEnergy(AlignedArray<T> forces)
    {
        var all = new NodeRange(0, tile.StretchedAxes == 0 ? tile.Layout.NodeCount : 0);
        Array.Clear(Energies);
        tile.Nodes.AddDots(all, state.Increments, forces, null, 1, Energies);
        tile.Nodes.AddDots(all, state.Values, forces, null, -1, Energies);
        var (owned, filtered) = (tile.Layout.Owned, Filter?.Nodes.Start ?? tile.Layout.Owned.End);
        tile.Nodes.AddDots(
            owned with
            {
                End = filtered,
            },
            state.Increments,
            state.Increments,
            tile.InverseMass,
            1 / clock.Kick,
            Energies
        );
        if (Filter is not null)
        {
            tile.Nodes.AddDots(
                owned with
                {
                    Start = filtered,
                },
                Filter.Momentum,
                state.Increments,
                tile.InverseMass,
                1 / clock.Kick,
                Energies
            );
        }

        for (var member = 0; member < members; member++)
        {
            Energies[member] *= Joules[member] / 2;
        }
    }

    private void Update(NodeRange nodes, long step, int stage, AlignedArray<T> forces)
    {
        var (entries, time) = (tile.EntriesIn(nodes), step * clock.Time.Step);
        Damping.Correct(entries, forces);
        Memory.Relax(nodes, stage, forces);
        if (stage < clock.Scheme.Stages - 1)
        {
            tile.Nodes.Combine(
                nodes,
                forces,
                Damping.InverseMass,
                T.CreateTruncating(clock.Kick / 12),
                T.One,
                state.Values,
                predicted
            );
            Sources.Predict(entries, time, state.Values.Span, predicted.Span);
            return;
        }

        // The first increment starts from the rate at time zero, not half a step earlier.
        var kick = T.CreateTruncating(step == 0 ? clock.Kick / 2 : clock.Kick);
        if (nodes.Start >= Filter?.Nodes.Start)
        {
            Sources.Prescribe(entries, time, state.Values.Span, Filter.Momentum.Span);
            Filter.Kick(nodes, forces, kick);
            return;
        }

        Sources.Prescribe(entries, time, state.Values.Span, state.Increments.Span);
        tile.Nodes.Advance(nodes, forces, Damping.InverseMass, kick, state.Increments, state.Values);
    }
}
