using StreamSim.Cases;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Transient;
using StreamSim.Store;
using StreamSim.Store.Runs;

namespace StreamSim.Runtime;

/// <summary>Takes a run to its end from its last good checkpoint, and goes back there when a partition throws.</summary>
/// <param name="split">Splits the solver, once it is restored, for a new attempt.</param>
internal sealed class Supervisor(
    SimulationHost host,
    TransientCase problem,
    RunWriter writer,
    IRunObserver observer,
    Func<IReadOnlyList<IPartition>> split
)
{
    /// <summary>Failures in a row with no new checkpoint between them.</summary>
    private const int MostTries = 3;

    private readonly ITransientSolver solver = problem.Solver;

    /// <summary>Returns the step reached, or throws the cause of failure.</summary>
    public async Task<long> RunAsync(CancellationToken interrupt)
    {
        writer.StateLayout = solver.StateLayout;
        for (var (tries, start) = (1, writer.Manifest.Checkpoints.Count > 0 ? RollBack() : 0); ; tries++)
        {
            try
            {
                return await host.RunAsync(
                    new Attempt(
                        solver,
                        split(),
                        problem.Model.Precision == Precision.Single,
                        problem.CheckpointEvery,
                        writer,
                        observer
                    ),
                    interrupt
                );
            }
            catch (BlowUpException fault)
            {
                throw new SimulationException($"{fault.Message}. {solver.Diagnose()}");
            }
            catch (Exception fault)
                when (fault.GetBaseException() is not (SimulationException or IOException or UnauthorizedAccessException))
            {
                var step = RollBack();
                (tries, start) = (step > start ? 1 : tries, step);
                observer.Warn(
                    tries < MostTries
                        ? $"a partition failed ({fault.Message}); going back to step {step}"
                        : throw new SimulationException($"a partition failed {MostTries} times from step {step}: {fault.Message}")
                );
            }
        }
    }

    /// <summary>
    /// Restores the newest checkpoint that is whole, is this solver's, and has all output up to it stored; or else time zero.
    /// </summary>
    private long RollBack()
    {
        var manifest = writer.Manifest;
        bool HasOutputUpTo(long step) =>
            solver.SamplesAt(step) <= manifest.Run.StoredSamples
            && (solver.Snapshots is not { } grid || step / grid.Plan.StepsBetween < manifest.Snapshots?.Frames.Count);
        foreach (var checkpoint in manifest.Checkpoints.Where(checkpoint => HasOutputUpTo(checkpoint.Step)).Reverse())
        {
            try
            {
                using var state =
                    checkpoint.Layout == solver.StateLayout
                        ? new StoredRun(writer.Folder).OpenVerified(checkpoint.File)
                        : throw new DamagedFileException(
                            checkpoint.File.Path,
                            "or was written by a release that lays the model out otherwise"
                        );
                solver.Restore(checkpoint.Step, (offset, bytes) =>
                {
                    state.Position = offset;
                    state.ReadExactly(bytes);
                });
                return checkpoint.Step;
            }
            catch (DamagedFileException fault)
            {
                observer.Warn($"{fault.Message}; falling back to the state before it");
            }
        }

        solver.Restore(0, null);
        return 0;
    }
}
