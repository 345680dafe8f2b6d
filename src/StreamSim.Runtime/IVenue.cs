using StreamSim.Numerics.Transient;

namespace StreamSim.Runtime;

/// <summary>What computes a run.</summary>
/// <param name="Nodes">Their addresses; null for this process.</param>
public sealed record Usage(int Partitions, int Threads, int VectorBits, IReadOnlyList<string>? Nodes = null);

/// <summary>Where a run's partitions step: in this process, or on the nodes of a cluster.</summary>
public interface IVenue
{
    SimulationHost Host { get; }

    /// <summary>The width of the vectors whose lanes fused members get.</summary>
    int FusedBits { get; }

    /// <summary>Several members always are. One is, if it is all that is left of a batch.</summary>
    bool IsFused { get; }

    /// <summary>In the last attempt, or else in the next one.</summary>
    Usage UsageOf(IReadOnlyList<RunMember> members);

    /// <summary>Returns the step reached, or throws the cause of failure.</summary>
    /// <param name="interrupt">Stops the run early, at one step for all partitions, with a checkpoint there.</param>
    Task<long> RunAsync(Attempt attempt, IReadOnlyList<RunMember> members, CancellationToken interrupt);
}

/// <param name="Threads">Which of the host's.</param>
public sealed record LocalVenue(SimulationHost Host, int Partitions, IReadOnlyList<int> Threads, int FusedBits) : IVenue
{
    public bool IsFused { get; init; }

    public Usage UsageOf(IReadOnlyList<RunMember> members)
    {
        var partitions = Math.Min(Partitions, members[0].Problem.Size.Tiles);
        return new Usage(partitions, Math.Min(Threads.Count, partitions), FusedBits);
    }

    public Task<long> RunAsync(Attempt attempt, IReadOnlyList<RunMember> members, CancellationToken interrupt) =>
        Host.RunAsync(attempt, attempt.Solver.Split(Partitions, attempt.FirstStep, attempt.Read), Threads, interrupt);
}
