using System.Diagnostics;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Transient;
using StreamSim.Store.Runs;

namespace StreamSim.Runtime;

/// <summary>What runs are computed with.</summary>
/// <param name="Threads">Which of the host's.</param>
public sealed record Allotment(int Partitions, IReadOnlyList<int> Threads)
{
    public int VectorBits { get; init; } = VectorWidth.Widest;
}

/// <summary>
/// Transient cases on their way into the store, from the start or from where they stopped: the one driver of that study. If
/// there are several, they are fused.
/// </summary>
/// <param name="whole">Has been running since their set-up began.</param>
public sealed class TransientRun(SimulationHost host, IReadOnlyList<RunMember> members, Allotment allotment, Stopwatch whole)
{
    private readonly Stopwatch loop = new();

    /// <summary>What ended it, if it failed. Fused members are then left as interrupted, since most are not to blame.</summary>
    public Exception? Fault { get; private set; }

    public RunSummary Summary => Started(members[0], members[0].Writer.Summary);

    /// <summary>Runs to the end, an interruption or a failure, and returns the members' summaries, which say which.</summary>
    public async Task<IReadOnlyList<RunSummary>> ExecuteAsync(IRunObserver observer, CancellationToken interrupt)
    {
        var status = members.Count > 1 ? RunStatus.Interrupted : RunStatus.Failed;
        try
        {
            var solver = Start();
            var reached = await new Supervisor(solver, members, observer).RunAsync(attempt =>
            {
                // Restoring and partitioning count as set-up.
                var partitions = solver.Split(allotment.Partitions);
                loop.Start();
                return host.RunAsync(attempt, partitions, allotment.Threads, interrupt);
            });
            status = reached == solver.LastStep ? RunStatus.Completed : RunStatus.Interrupted;
        }
        catch (Exception fault)
        {
            Fault = fault.GetBaseException();
        }

        var (setup, stepping, summaries) = (whole.Elapsed - loop.Elapsed, loop.Elapsed, new List<RunSummary>());
        using var process = Process.GetCurrentProcess();
        RunSummary Ended(RunSummary run) =>
            run with
            {
                Status = status,
                Error = status == RunStatus.Failed ? Fault?.Message : null,
                Finished = DateTime.UtcNow,
                SetupSeconds = run.SetupSeconds + setup.TotalSeconds,
                LoopSeconds = run.LoopSeconds + stepping.TotalSeconds,
                PeakMemoryBytes = process.PeakWorkingSet64,
            };

        foreach (var writer in members.Select(member => member.Writer))
        {
            try
            {
                await writer.FinishAsync(Ended);
                summaries.Add(writer.Summary);
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
            {
                summaries.Add(Ended(writer.Summary) with { Status = RunStatus.Failed, Error = (Fault ?? fault).Message });
            }
        }

        return summaries;
    }

    private ITransientSolver Start()
    {
        foreach (var member in members)
        {
            member.Writer.Update(run => Started(member, run));
        }

        var solver = members is [var only]
            ? only.Problem.Placed.Start()
            : Discretisation.Fuse([.. members.Select(member => member.Problem.Placed)], allotment.VectorBits);
        foreach (var (member, grid) in members.Zip(solver.Members.Select(state => state.Snapshots)).Where(pair => pair.Second is not null))
        {
            member.BeginSnapshots(grid!);
        }

        return solver;
    }

    private RunSummary Started(RunMember member, RunSummary run)
    {
        var (time, partitions) = (member.Problem.Experiment.Time, Math.Min(allotment.Partitions, member.Problem.Discretisation.TileCount));
        return run with
        {
            Status = RunStatus.Running,
            Error = null,
            Finished = null,
            Fingerprint = run.Samples == time.Samples && run.ProductVersion == RunMember.ProductVersion ? run.Fingerprint : null,
            Unknowns = member.Problem.Discretisation.Unknowns,
            Steps = time.Steps,
            Samples = time.Samples,
            Partitions = partitions,
            Threads = Math.Min(allotment.Threads.Count, partitions),
            VectorBits = allotment.VectorBits,
            Fused = members.Count,
        };
    }
}
