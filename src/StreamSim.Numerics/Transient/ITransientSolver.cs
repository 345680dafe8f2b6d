using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Numerics.Transient;

/// <summary>A transient problem, set up by some method and ready to step. This is all that the runtime knows of a method.</summary>
public interface ITransientSolver
{
    TimeGrid Time { get; }

    IReadOnlyList<Channel> Channels { get; }

    /// <summary>The steps to take for the last sample to be known, which can be a few more than the time grid's.</summary>
    long LastStep { get; }

    /// <summary>Shares the state among partitions: as many as asked for, or as many as it can be cut into.</summary>
    IReadOnlyList<IPartition> Split(int partitions);
}

/// <summary>
/// A share of a transient problem, used by one thread at a time. A step is one or more exchanges, each of which is
/// <see cref="ComputeBorder"/>, <see cref="ComputeInterior"/>, a <see cref="Receive"/> from every neighbour, and <see cref="FinishExchange"/>.
/// </summary>
public interface IPartition
{
    /// <summary>The other partitions that it exchanges fluxes with.</summary>
    IReadOnlyList<int> Neighbours { get; }

    /// <summary>The solver's channels that it records.</summary>
    IReadOnlyList<int> Channels { get; }

    /// <summary>The steps completed.</summary>
    long CompletedSteps { get; }

    /// <summary>Its share of the energy in joules, as last measured, and the step at which that was.</summary>
    (long Step, double Joules) Energy { get; }

    /// <summary>Computes what the neighbours need.</summary>
    void ComputeBorder();

    /// <summary>The flux for a neighbour. The memory is reused two exchanges later, by when the neighbour must have read it.</summary>
    ReadOnlyMemory<byte> FluxFor(int neighbour);

    void ComputeInterior();

    void Receive(int neighbour, ReadOnlySpan<byte> flux);

    /// <summary>Returns whether this completed a step.</summary>
    bool FinishExchange();

    /// <summary>Call once at the start and once after each step. Returns whether it wrote the next sample of its channels.</summary>
    bool Record(Span<double> sample);
}
