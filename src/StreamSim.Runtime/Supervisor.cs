using StreamSim.Numerics.Models;
using StreamSim.Numerics.Transient;
using StreamSim.Runtime.Streams;
using StreamSim.Store;
using StreamSim.Store.Runs;

namespace StreamSim.Runtime;

/// <summary>Takes runs to their end from their last good checkpoint, and goes back there when a partition throws.</summary>
/// <param name="members">One for each of the solver's.</param>
internal sealed class Supervisor(ITransientSolver solver, IReadOnlyList<RunMember> members, IRunObserver observer)
{
    /// <summary>Failures in a row with no new checkpoint between them.</summary>
    private const int MostTries = 3;

    /// <summary>Returns the step reached, or throws the cause of failure.</summary>
    /// <param name="step">Makes one attempt, once the solver is restored.</param>
    public async Task<long> RunAsync(Func<Attempt, Task<long>> step)
    {
        foreach (var (member, state) in members.Zip(solver.Members))
        {
            member.Writer.StateLayout = state.StateLayout;
        }

        var attempt = new Attempt(
            solver,
            members[0].Problem.Model.Precision == Precision.Single,
            members.Min(member => member.Problem.CheckpointEvery),
            members is [var only] ? only.Writer : new MemberSinks(solver.Members, [.. members.Select(member => member.Writer)]),
            observer
        );
        for (var (tries, start) = (1, members[0].Writer.Manifest.Checkpoints.Count > 0 ? RollBack() : 0); ; tries++)
        {
            try
            {
                return await step(attempt);
            }
            catch (BlowUpException fault) when (members.Count == 1)
            {
                throw new SimulationException($"{fault.Message}. {solver.Diagnose()}");
            }
            catch (Exception fault)
                when (fault.GetBaseException() is not (SimulationException or IOException or UnauthorizedAccessException))
            {
                var restored = RollBack();
                (tries, start) = (restored > start ? 1 : tries, restored);
                observer.Warn(
                    tries < MostTries
                        ? $"a partition failed ({fault.Message}); going back to step {restored}"
                        : throw new SimulationException($"a partition failed {MostTries} times from step {restored}: {fault.Message}")
                );
            }
        }
    }

    /// <summary>Restores the newest step for which every member has a usable checkpoint; or else time zero.</summary>
    private long RollBack()
    {
        var usable = members.Zip(solver.Members, (member, state) => WithAllOutput(member.Writer.Manifest, state)).ToList();
        foreach (var step in usable[0].Keys.Where(step => usable.TrueForAll(own => own.ContainsKey(step))).OrderDescending())
        {
            var states = new List<Stream>();
            try
            {
                foreach (var (index, checkpoint) in usable.Select(own => own[step]).Index())
                {
                    states.Add(
                        checkpoint.Layout == solver.Members[index].StateLayout
                            ? new StoredRun(members[index].Writer.Folder).OpenVerified(checkpoint.File)
                            : throw new DamagedFileException(checkpoint.File.Path, "or was written by a release that lays the model out otherwise")
                    );
                }

                solver.Restore(step, (offset, bytes) =>
                {
                    var (member, own) = MemberSinks.Locate(solver.Members, offset);
                    states[member].Position = own;
                    states[member].ReadExactly(bytes);
                });
                return step;
            }
            catch (DamagedFileException fault)
            {
                observer.Warn($"{fault.Message}; falling back to the state before it");
            }
            finally
            {
                states.ForEach(state => state.Dispose());
            }
        }

        solver.Restore(0, null);
        return 0;
    }

    /// <summary>A run's checkpoints that have all output up to them stored, by step.</summary>
    private Dictionary<long, Checkpoint> WithAllOutput(RunManifest manifest, SolverMember state) =>
        manifest
            .Checkpoints.Where(checkpoint =>
                solver.SamplesAt(checkpoint.Step) <= manifest.Run.StoredSamples
                && (state.Snapshots is not { } grid || checkpoint.Step / grid.Plan.StepsBetween < manifest.Snapshots?.Frames.Count)
            )
            .ToDictionary(checkpoint => checkpoint.Step);
}
