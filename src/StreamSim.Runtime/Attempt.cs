using StreamSim.Numerics.Transient;
using StreamSim.Store.Runs;

namespace StreamSim.Runtime;

/// <summary>One try at taking a solver from the state that it is in to its last step.</summary>
/// <param name="IsSingle">Whether the solver has single precision.</param>
public sealed record Attempt(ITransientSolver Solver, bool IsSingle, TimeSpan CheckpointEvery, IRunSink Sink, IRunObserver Observer);
