using System.Runtime.InteropServices;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Snapshots;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Flows;

/// <summary>
/// A steady flow as a run. Its first steps each solve at one viscosity, and the rest each record one node. The solves are global,
/// so it is its own and only partition.
/// </summary>
public sealed class SteadySolver(SteadyFlow flow) : ISolver, IPartition
{
    private readonly IReadOnlyList<double> viscosities = flow.Viscosities;
    private double[] nodes = [];
    private Vec[] states = [];

    public TimeGrid Time { get; } = flow.Samples;

    public IReadOnlyList<Channel> Channels { get; } = flow.Channels;

    public IReadOnlyList<SolverMember> Members =>
        [new(Channels, null, 0, 4L * sizeof(double) * Time.Samples, $"profile-{flow.Cells}")];

    public int Lag => viscosities.Count;

    public IReadOnlyList<int> Neighbours => [];

    IReadOnlyList<int> IPartition.Channels => [.. Enumerable.Range(0, Channels.Count)];

    public double Cost => 1;

    public long CompletedSteps { get; private set; }

    public (long Step, IReadOnlyList<double> Joules) Energy { get; } = (-1, [0]);

    public IReadOnlyList<IPartition> Divide(IReadOnlyList<double> shares) => [this];

    public Diagnosis Diagnose() => new(0, "A steady flow has no energy to watch");

    public void Restore(long step, StateTransfer? read)
    {
        (CompletedSteps, nodes) = (step, BoxMesher.Divide(flow.Left.X, flow.Right.X, flow.Cells));
        states = Array.ConvertAll(BoxMesher.Divide(0, 1, flow.Cells), share =>
            (1 - share) * flow.Left.State + share * flow.Right.State
        );
        if (read is not null)
        {
            Save(read);
        }
    }

    public void ComputeBorder() { }

    public ReadOnlyMemory<byte> FluxFor(int neighbour) => default;

    /// <summary>Solves and moves the nodes in turn, until the error estimate changes by under 1%.</summary>
    public void ComputeInterior()
    {
        var estimate = double.NaN;
        for (var moves = 0; CompletedSteps < Lag; moves++)
        {
            var equations = new StreamlineDiffusion(flow, viscosities[(int)CompletedSteps], nodes);
            equations.Solve(states);
            var (defects, before) = (equations.Defects(states), estimate);
            if (
                moves == flow.Adaptations
                || Math.Abs((estimate = Equidistribution.Estimate(nodes, defects)) - before) <= 0.01 * estimate
            )
            {
                return;
            }

            Equidistribution.Move(nodes, states, defects);
        }
    }

    public void Receive(int neighbour, ReadOnlySpan<byte> flux) { }

    public bool FinishExchange()
    {
        CompletedSteps++;
        return true;
    }

    public bool Record(Span<double> sample)
    {
        if (CompletedSteps >= Lag)
        {
            sample[0] = nodes[CompletedSteps - Lag];
            flow.Law.Describe(states[CompletedSteps - Lag]).CopyTo(sample[1..]);
        }

        return CompletedSteps >= Lag;
    }

    public IReadOnlyList<SnapshotPiece>? Snapshot() => null;

    public void Save(StateTransfer write)
    {
        write(0, MemoryMarshal.AsBytes(nodes.AsSpan()));
        write(sizeof(double) * nodes.Length, MemoryMarshal.AsBytes(states.AsSpan()));
    }
}
