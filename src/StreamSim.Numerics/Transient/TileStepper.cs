using System.Numerics;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Tiles;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Numerics.Transient;

/// <summary>A source's load on one tile, in the solver's units, for a wavelet of value one.</summary>
internal sealed record TileLoad(Wavelet Wavelet, int[] Entries, double[] Weights);

/// <summary>The scheme and step that every tile follows.</summary>
/// <param name="Kick">Δt², in the solver's units.</param>
internal sealed record Clock(TimeScheme Scheme, TimeGrid Time, double Kick);

/// <summary>
/// Takes one tile through a stage of a step. Its private nodes are updated in the same pass as its elements, while they
/// are in cache; its shared nodes follow once its neighbours have posted their forces.
/// </summary>
/// <param name="joules">The energy of one unit in the solver's units.</param>
internal sealed class TileStepper<T>(TileField<T> state, Clock clock, TileLoad[] loads, ChannelRecorder[] recorders, double joules)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Tile<T> tile = state.Tile;

    /// <summary>What K acts on in the last stage: the field itself, or uⁿ + Δt² aⁿ / 12 at fourth order.</summary>
    private readonly AlignedArray<T> predicted = clock.Scheme.Stages == 1 ? state.Values : new AlignedArray<T>(state.Tile.Length);

    public TileField<T> State => state;

    /// <summary>The tile to fetch into cache while this one is computed; null if the tiles all stay there anyway.</summary>
    public TileStepper<T>? Next { get; set; }

    public ChannelRecorder[] Recorders => recorders;

    /// <summary>Its share of leapfrog's invariant ½ |uⁿ − uⁿ⁻¹|²_M / Δt² + ½ uⁿ⁻¹·K uⁿ, as last measured.</summary>
    public double Energy { get; private set; }

    public void ComputeElements(long step, int stage, bool measureEnergy, Workspace<T> workspace)
    {
        var forces = workspace.Forces;
        var isLast = stage == clock.Scheme.Stages - 1;
        if (Next is { } next)
        {
            workspace.Ahead.Enqueue(isLast ? state.Increments : predicted);
            workspace.Ahead.Enqueue(tile.InverseMass);
            workspace.Ahead.Enqueue(next.tile.Batches.Nodes);
            workspace.Ahead.Enqueue(isLast ? next.predicted : next.State.Values);
        }

        tile.Elements.AddForces(tile.Batches, isLast ? predicted : state.Values, forces, workspace.Scratch, workspace.Ahead);
        if (measureEnergy && isLast)
        {
            var all = new NodeRange(0, tile.Layout.NodeCount);
            var kinetic = tile.Nodes.Dot(tile.Layout.Owned, state.Increments, state.Increments, tile.InverseMass) / clock.Kick;
            var potential = tile.Nodes.Dot(all, state.Increments, forces, null) - tile.Nodes.Dot(all, state.Values, forces, null);
            Energy = joules * (kinetic + potential) / 2;
        }

        foreach (var load in loads)
        {
            AddLoad(load, TimeScheme.Forcing(load.Wavelet, step * clock.Time.Step, clock.Time.Step, stage), forces.Span);
        }

        state.Shared.Post(forces);
        Update(tile.Layout.Private, step, stage, forces);
    }

    public void FinishSharedNodes(long step, int stage, Workspace<T> workspace)
    {
        state.Shared.Collect(workspace.Forces);
        Update(tile.Layout.Shared, step, stage, workspace.Forces);
    }

    private static void AddLoad(TileLoad load, double strength, Span<T> forces)
    {
        for (var i = 0; Math.Abs(strength) > 1e-25 * load.Wavelet.Peak && i < load.Entries.Length; i++)
        {
            forces[load.Entries[i]] += T.CreateTruncating(strength * load.Weights[i]);
        }
    }

    private void Update(NodeRange nodes, long step, int stage, AlignedArray<T> forces)
    {
        if (stage < clock.Scheme.Stages - 1)
        {
            tile.Nodes.Combine(nodes, forces, tile.InverseMass, T.CreateTruncating(clock.Kick / 12), T.One, state.Values, predicted);
            return;
        }

        // The first increment starts from the rate at time zero, not half a step earlier.
        var kick = T.CreateTruncating(step == 0 ? clock.Kick / 2 : clock.Kick);
        tile.Nodes.Advance(nodes, forces, tile.InverseMass, kick, state.Increments, state.Values);
    }
}
