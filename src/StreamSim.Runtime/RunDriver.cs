using System.Diagnostics;
using StreamSim.Cases;
using StreamSim.Numerics.Transient;
using StreamSim.Runtime.Clustering.Submitting;
using StreamSim.Runtime.Telemetry;
using StreamSim.Store.Live;
using StreamSim.Store.Runs;

namespace StreamSim.Runtime;

/// <summary>
/// Cases on their way into the store, from the start or from where they stopped: the one driver of every study. If there are
/// several, they are fused.
/// </summary>
/// <param name="whole">Has been running since their set-up began.</param>
public sealed class RunDriver(IVenue venue, IReadOnlyList<RunMember> members, Stopwatch whole)
{
    private readonly Stopwatch loop = new();
    private volatile RunMonitor? monitor;

    /// <summary>The span of the campaign that it is part of, if any.</summary>
    internal Activity? Parent { get; init; }

    /// <summary>How many members its batch began with, if it is what is left of one.</summary>
    internal int BatchSize { get; init; } = members.Count;

    /// <summary>Of the first member; null before it has begun.</summary>
    public LiveStatus? Status => monitor?.StatusOf(0);

    /// <summary>What ended it, if it failed. Fused members are then left as interrupted, since most are not to blame.</summary>
    public Exception? Fault { get; private set; }

    public RunSummary Summary => Started(members[0], members[0].Writer.Summary);

    /// <summary>Runs to the end, an interruption or a failure, and returns the members' summaries, which say which.</summary>
    public async Task<IReadOnlyList<RunSummary>> ExecuteAsync(IRunObserver observer, CancellationToken interrupt)
    {
        var status = members.Count > 1 ? RunStatus.Interrupted : RunStatus.Failed;
        using var span = Spans
            .Start("run", Parent, DateTime.UtcNow - whole.Elapsed)
            ?.SetTag("streamsim.run.id", string.Join(' ', members.Select(member => member.Writer.Manifest.Run.Id)))
            .SetTag("streamsim.run.name", members[0].Problem.Name);
        venue.Host.Metrics.Add(monitor = new RunMonitor(members, observer));
        try
        {
            status = await StepAsync(monitor, span, interrupt) ? RunStatus.Completed : RunStatus.Interrupted;
            if (status == RunStatus.Completed && members[0].Writer.Manifest.Run is var run && run.StoredSamples < run.Samples)
            {
                // A search for modes keeps what it has found, and says why it found no more.
                (status, Fault) = (
                    RunStatus.Failed,
                    new SimulationException($"{run.StoredSamples:N0} of {run.Samples:N0} were found; {Status?.Warning}")
                );
            }
        }
        catch (OperationCanceledException)
        {
            status = RunStatus.Interrupted;
        }
        catch (Exception fault)
        {
            Fault = fault.GetBaseException();
            status = Fault is SiteLostException ? RunStatus.Interrupted : status;
            span?.SetStatus(ActivityStatusCode.Error, Fault.Message);
        }

        monitor.HasEnded = true;
        span?.SetTag("streamsim.run.status", status.Word());
        var (setup, stepping, summaries) = (whole.Elapsed - loop.Elapsed, loop.Elapsed, new List<RunSummary>());
        using var process = Process.GetCurrentProcess();
        RunSummary Ended(RunSummary run) =>
            (loop.Elapsed > TimeSpan.Zero ? Using(run) : run) with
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

    /// <summary>Returns whether the last step was reached.</summary>
    private async Task<bool> StepAsync(RunMonitor watcher, Activity? span, CancellationToken interrupt)
    {
        using var setup = Spans.Start("setup", span, span?.StartTimeUtc);
        var solver = Start();
        var stepping = new Supervisor(solver, members, watcher).RunAsync(async attempt =>
        {
            using var sink = new WatchedSink(attempt.Sink, watcher);

            // Restoring and partitioning count as set-up.
            void Begin()
            {
                setup?.Stop();
                loop.Start();
                sink.Loop = Spans.Start("loop", span);
            }

            return await venue.RunAsync(attempt with { Sink = sink, Started = Begin }, members, interrupt);
        });
        return await watcher.PublishDuringAsync(stepping, venue.Host.LiveEvery) == solver.LastStep;
    }

    private ISolver Start()
    {
        foreach (var member in members)
        {
            member.Writer.Update(run => Started(member, run));
        }

        var solver = PreparedCase.Start([.. members.Select(member => member.Problem)], venue.FusedBits, venue.IsFused);
        foreach (
            var (member, grid) in members
                .Zip(solver.Members.Select(state => state.Snapshots))
                .Where(pair => pair.Second is not null)
        )
        {
            member.Writer.BeginSnapshots(grid!);
        }

        return solver;
    }

    private RunSummary Started(RunMember member, RunSummary run)
    {
        var time = member.Problem.Time;
        return Using(run) with
        {
            Status = RunStatus.Running,
            Error = null,
            Finished = null,
            Fingerprint = run.Samples == time.Samples && run.ProductVersion == RunMember.ProductVersion ? run.Fingerprint : null,
            Unknowns = member.Problem.Size.Unknowns,
            Steps = time.Steps,
            Samples = time.Samples,
            Fused = venue.IsFused ? Math.Max(run.Fused, BatchSize) : members.Count,
        };
    }

    private RunSummary Using(RunSummary run)
    {
        var usage = venue.UsageOf(members);
        return run with
        {
            Partitions = usage.Partitions,
            Threads = usage.Threads,
            VectorBits = usage.VectorBits,
            Nodes = usage.Nodes,
        };
    }
}
