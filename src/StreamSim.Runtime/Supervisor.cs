using StreamSim.Numerics;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Transient;
using StreamSim.Runtime.Streams;
using StreamSim.Store;
using StreamSim.Store.Runs;

namespace StreamSim.Runtime;

/// <summary>Takes runs to their end from their last good checkpoint, and goes back there when a partition throws.</summary>
/// <param name="members">One for each of the solver's.</param>
internal sealed class Supervisor(ISolver solver, IReadOnlyList<RunMember> members, IRunObserver observer)
{
    /// <summary>Failures in a row with no new checkpoint between them.</summary>
    private const int MostTries = 3;

    /// <summary>The same for lost nodes, several of which can go in one event.</summary>
    private const int MostLosses = 10;

    /// <summary>Returns the step reached, or throws the cause of failure.</summary>
    /// <param name="step">Makes one attempt.</param>
    public async Task<long> RunAsync(Func<Attempt, Task<long>> step)
    {
        foreach (var (member, state) in members.Zip(solver.Members))
        {
            member.Writer.StateLayout = state.StateLayout;
            member.Writer.ChecksOverlap = member.Writer.Manifest.Run.ProductVersion != RunMember.ProductVersion;
        }

        var remeshed = members.FirstOrDefault(member => member.Writer.Manifest.Run.Elements != member.Problem.Outline.Elements);
        if (remeshed is { Writer.ChecksOverlap: true })
        {
            observer.Warn("this release meshes the case otherwise, so the run is computed again from its start");
            StartOver();
        }
        else if (members.All(member => member.Writer.Manifest.Run.StoredSamples == 0))
        {
            // Snapshots that another release stored cannot be checked without samples, and little is lost with them.
            StartOver();
        }

        var attempt = new Attempt(
            solver,
            members[0].Problem.Outline.Precision == Precision.Single,
            members.Min(member => member.Problem.CheckpointEvery),
            members is [var only] ? only.Writer : new MemberSinks(solver.Members, [.. members.Select(member => member.Writer)]),
            observer
        );
        var (cause, tries, start) = ((Exception?)null, 0, 0L);
        while (true)
        {
            using var saved = NewestState();
            (tries, start) = (saved.Step > start ? 0 : tries, saved.Step);
            if (cause is not null)
            {
                var what = cause is NodeLostException ? "the cluster lost a node" : "a partition failed";
                observer.Warn(
                    ++tries < (cause is NodeLostException ? MostLosses : MostTries)
                        ? $"{what} ({cause.Message}); going back to step {start}"
                        : throw new SimulationException($"{what} {tries} times from step {start}: {cause.Message}")
                );
            }

            try
            {
                return await step(attempt with { FirstStep = start, Read = saved.Files.Count > 0 ? saved.Read : null });
            }
            catch (Exception fault) when (fault.GetBaseException() is ResultsDifferException differing)
            {
                observer.Warn($"{differing.Message}, so the run is computed again from its start");
                StartOver();
                cause = null;
            }
            catch (BlowUpException fault)
            {
                // From a late checkpoint the field would grow too little to be noticed, and the run would end as complete.
                if ((members.Count == 1 ? 0 : fault.Member) is { } culprit)
                {
                    members[culprit].Writer.DropCheckpoints();
                }

                if (members.Count > 1)
                {
                    throw;
                }

                throw new SimulationException($"{fault.Message}. {(fault.Diagnosis ?? solver.Diagnose()).Text}");
            }
            catch (Exception fault)
                when (fault.GetBaseException()
                        is not (
                            SimulationException
                            or ConvergenceException
                            or IOException
                            or UnauthorizedAccessException
                            or OperationCanceledException
                        )
                )
            {
                cause = fault;
            }
        }
    }

    /// <summary>Drops the output of the members that another release began.</summary>
    private void StartOver()
    {
        foreach (var (member, state) in members.Zip(solver.Members).Where(pair => pair.First.Writer.ChecksOverlap))
        {
            member.StartOver();
            member.Writer.ChecksOverlap = false;
            if (state.Snapshots is { } grid)
            {
                member.Writer.BeginSnapshots(grid);
            }
        }
    }

    /// <summary>That of the newest step for which every member has a usable checkpoint; or else time zero's.</summary>
    private SavedState NewestState()
    {
        var usable = members.Zip(solver.Members, (member, state) => UsableCheckpoints(member.Writer, state)).ToList();
        foreach (var step in usable[0].Keys.Where(step => usable.TrueForAll(own => own.ContainsKey(step))).OrderDescending())
        {
            var saved = new SavedState(step, solver.Members, []);
            try
            {
                foreach (var (index, checkpoint) in usable.Select(own => own[step]).Index())
                {
                    saved.Files.Add(
                        checkpoint.Layout == solver.Members[index].StateLayout
                            ? new StoredRun(members[index].Writer.Folder).OpenVerified(checkpoint.File)
                            : throw new DamagedFileException(
                                checkpoint.File.Path,
                                "or was written by a release that lays the model out otherwise"
                            )
                    );
                }

                return saved;
            }
            catch (DamagedFileException fault)
            {
                saved.Dispose();
                observer.Warn($"{fault.Message}; falling back to the state before it");
            }
        }

        return new SavedState(0, solver.Members, []);
    }

    /// <summary>
    /// A run's checkpoints that have all output up to them stored, by step. A run that another release began also needs a stored
    /// sample after the checkpoint, with which to compare what this release computes.
    /// </summary>
    private Dictionary<long, Checkpoint> UsableCheckpoints(RunWriter writer, SolverMember state)
    {
        var manifest = writer.Manifest;
        return manifest
            .Checkpoints.Where(checkpoint =>
                solver.SamplesAt(checkpoint.Step) + (writer.ChecksOverlap ? 1 : 0) <= manifest.Run.StoredSamples
                && (
                    state.Snapshots is not { } grid
                    || (checkpoint.Step - solver.Time.Lead) / grid.Plan.StepsBetween < manifest.Snapshots?.Frames.Count
                )
            )
            .ToDictionary(checkpoint => checkpoint.Step);
    }

    /// <param name="Files">A checkpoint of each member; none for time zero.</param>
    private sealed record SavedState(long Step, IReadOnlyList<SolverMember> Members, List<Stream> Files) : IDisposable
    {
        public void Read(long offset, Span<byte> bytes)
        {
            var (member, own) = MemberSinks.Locate(Members, offset);
            Files[member].Position = own;
            Files[member].ReadExactly(bytes);
        }

        public void Dispose() => Files.ForEach(file => file.Dispose());
    }
}
