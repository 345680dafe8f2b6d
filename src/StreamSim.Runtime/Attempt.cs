using StreamSim.Numerics.Transient;
using StreamSim.Store.Runs;

namespace StreamSim.Runtime;

/// <summary>One try at taking a solver from a saved state, or from time zero, to its last step.</summary>
/// <param name="IsSingle">Whether the solver has single precision.</param>
public sealed record Attempt(
    ISolver Solver,
    bool IsSingle,
    TimeSpan CheckpointEvery,
    IRunSink Sink,
    IRunObserver Observer
)
{
    public long FirstStep { get; init; }

    /// <summary>Reads the state at that step; null for time zero.</summary>
    public StateTransfer? Read { get; init; }

    /// <summary>Is called when the partitions are ready to step.</summary>
    public Action Started { get; init; } = () => { };
}
