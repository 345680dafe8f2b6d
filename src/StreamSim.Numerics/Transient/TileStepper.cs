using System.Numerics;
using StreamSim.Numerics.Kernels;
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
internal sealed class TileStepper<T>(TileField<T> state, Clock clock)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Tile<T> tile = state.Tile;

    /// <summary>What K acts on in the last stage: the field itself, or uⁿ + Δt² aⁿ / 12 at fourth order.</summary>
    private readonly AlignedArray<T> predicted = clock.Scheme.Stages == 1 ? state.Values : new AlignedArray<T>(state.Tile.Length);

    public TileField<T> State => state;

    public required TileSources<T> Sources { get; init; }

    public required TileDamping<T> Damping { get; init; }

    public required TileCoupling<T> Coupling { get; init; }

    public required TileMemory<T> Memory { get; init; }

    public required ChannelRecorder[] Recorders { get; init; }

    /// <summary>The energy of one unit in the solver's units.</summary>
    public required double Joules { get; init; }

    /// <summary>The tile to fetch into cache while this one is computed; null if the tiles all stay there anyway.</summary>
    public TileStepper<T>? Next { get; set; }

    /// <summary>Its share of leapfrog's invariant ½ |uⁿ − uⁿ⁻¹|²_M / Δt² + ½ uⁿ⁻¹·K uⁿ, as last measured.</summary>
    public double Energy { get; private set; }

    /// <summary>Where its state starts in a checkpoint.</summary>
    public long StateOffset { get; set; }

    /// <summary>Saves, restores or measures all that it carries from step to step, and returns where that ends.</summary>
    public long Archive(StateTransfer? transfer, bool isRestoring)
    {
        var archive = new StateArchive(StateOffset, transfer, isRestoring);
        archive.Add(state.Values.Span);
        archive.Add(state.Increments.Span);
        Memory.Archive(archive);
        Array.ForEach(Recorders, recorder => archive.Add(recorder.State.AsSpan()));
        return archive.Position;
    }

    public void ComputeElements(long step, int stage, bool measureEnergy, Workspace<T> workspace)
    {
        var (forces, time, isLast) = (workspace.Forces, step * clock.Time.Step, stage == clock.Scheme.Stages - 1);
        var input = isLast ? predicted : state.Values;
        if (Next is { } next)
        {
            workspace.Ahead.Enqueue(isLast ? state.Increments : predicted);
            workspace.Ahead.Enqueue(Damping.InverseMass);
            workspace.Ahead.Enqueue(next.tile.Batches.Nodes);
            workspace.Ahead.Enqueue(isLast ? next.predicted : next.State.Values);
        }

        Sources.HideIncident(time, stage, input.Span);
        tile.Kernel.AddForces(tile.Batches, Memory.InElements(stage), input, workspace);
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

    /// <summary>A matched layer's stiffness is not an energy, so only its motion counts.</summary>
    private void MeasureEnergy(AlignedArray<T> forces)
    {
        var all = new NodeRange(0, tile.StretchedAxes == 0 ? tile.Layout.NodeCount : 0);
        var kinetic = tile.Nodes.Dot(tile.Layout.Owned, state.Increments, state.Increments, tile.InverseMass) / clock.Kick;
        var potential = tile.Nodes.Dot(all, state.Increments, forces, null) - tile.Nodes.Dot(all, state.Values, forces, null);
        Energy = Joules * (kinetic + potential) / 2;
    }

    private void Update(NodeRange nodes, long step, int stage, AlignedArray<T> forces)
    {
        var (entries, time) = (new NodeRange(nodes.Start * tile.Stride, nodes.End * tile.Stride), step * clock.Time.Step);
        Damping.Correct(nodes, forces);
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
        Sources.Prescribe(entries, time, state.Values.Span, state.Increments.Span);
        tile.Nodes.Advance(nodes, forces, Damping.InverseMass, kick, state.Increments, state.Values);
    }
}
