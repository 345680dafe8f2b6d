using System.Diagnostics;
using System.Reflection;
using StreamSim.Cases;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;
using StreamSim.Store.Runs;

namespace StreamSim.Runtime;

/// <summary>
/// A transient case on its way into the store, from the start or from where it stopped: the one driver of that study.
/// </summary>
public sealed class TransientRun(SimulationHost host, TransientCase problem, RunWriter writer, int partitions)
{
    public static string ProductVersion { get; } =
        typeof(TransientRun).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public RunSummary Summary => Started(writer.Manifest.Run) with { Path = writer.Folder };

    /// <summary>Creates a new run's folder.</summary>
    public static RunWriter Create(RunStore store, TransientCase problem, TimeSpan setup)
    {
        var (model, time) = (problem.Model, problem.Solver.Time);
        var summary = new RunSummary
        {
            Id = RunStore.NewId(),
            Name = problem.Name,
            Status = RunStatus.Running,
            Created = DateTime.UtcNow,
            ProductVersion = ProductVersion,
            Study = "transient",
            Dimension = model.Dimension,
            Elements = model.Mesh.ElementCount,
            Degree = model.Degree,
            Unknowns = problem.Discretisation.Unknowns,
            Precision = model.Precision.ToString().ToLowerInvariant(),
            Scheme = problem.Experiment.Scheme.Name,
            Steps = time.Steps,
            TimeStep = time.Step,
            Interval = time.Interval,
            Samples = time.Samples,
            Channels = problem.Solver.Channels.Count,
            SetupSeconds = setup.TotalSeconds,
        };
        var acquisition = new Acquisition(
            [
                .. problem.Experiment.Sources.Select(source => new SourceInfo(
                    source.Name,
                    source.Position.ToArray(model.Dimension)
                )),
            ],
            [
                .. problem.Solver.Channels.Select(channel => new ChannelInfo(
                    channel.Receiver.Name,
                    channel.Name,
                    channel.Quantity.Name,
                    channel.Quantity.Unit,
                    channel.Receiver.Position.ToArray(model.Dimension)
                )),
            ]
        );
        var inputs = problem.Inputs.Select(input => new InputCopy(Path.GetFullPath(input.Path), input.StoredAs, input.Bytes));
        return RunWriter.Create(store, summary, problem.ResolvedText, inputs, acquisition);
    }

    /// <summary>The time grid that a stored run has.</summary>
    public static TimeGrid GridOf(RunSummary run) =>
        new(run.Interval, (long)Math.Round(run.Interval / run.TimeStep), run.Samples);

    /// <summary>Runs to the end, an interruption or a failure, and returns the summary that says which.</summary>
    public async Task<RunSummary> ExecuteAsync(IRunObserver observer, CancellationToken interrupt)
    {
        var (status, error, solver) = (RunStatus.Failed, (string?)null, problem.Solver);
        var (whole, loop) = (Stopwatch.StartNew(), new Stopwatch());

        // Restoring and partitioning count as set-up.
        IReadOnlyList<IPartition> SplitAndStartClock()
        {
            var split = solver.Split(partitions);
            loop.Start();
            return split;
        }

        try
        {
            Prepare();
            var reached = await new Supervisor(host, problem, writer, observer, SplitAndStartClock).RunAsync(interrupt);
            status = reached == solver.LastStep ? RunStatus.Completed : RunStatus.Interrupted;
        }
        catch (Exception fault)
        {
            error = fault.GetBaseException().Message;
        }

        var seconds = writer.Manifest.Run.LoopSeconds + loop.Elapsed.TotalSeconds;
        var setup = writer.Manifest.Run.SetupSeconds + (whole.Elapsed - loop.Elapsed).TotalSeconds;
        using var process = Process.GetCurrentProcess();
        RunSummary Ended(RunSummary run) =>
            run with
            {
                Status = status,
                Error = error,
                Finished = DateTime.UtcNow,
                SetupSeconds = setup,
                LoopSeconds = seconds,
                PeakMemoryBytes = process.PeakWorkingSet64,
            };
        try
        {
            writer.Update(Ended);
            return writer.Manifest.Run with { Path = writer.Folder };
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return Ended(Summary) with { Status = RunStatus.Failed, Error = error ?? fault.Message };
        }
    }

    private RunSummary Started(RunSummary run) =>
        run with
        {
            Status = RunStatus.Running,
            Error = null,
            Finished = null,
            Steps = problem.Solver.Time.Steps,
            Samples = problem.Solver.Time.Samples,
            Partitions = Math.Min(partitions, problem.Discretisation.TileCount),
            Threads = Math.Min(host.Threads, Math.Min(partitions, problem.Discretisation.TileCount)),
            VectorBits = VectorWidth.Widest,
        };

    private void Prepare()
    {
        writer.Update(Started);
        if (problem.Solver.Snapshots is { } grid)
        {
            var (model, perElement) = (problem.Model, Axes.Power(grid.Plan.PointsPerEdge, problem.Model.Dimension));
            writer.BeginSnapshots(
                grid.Plan.PointsPerEdge,
                grid.Fields,
                [.. model.Materials.Select(material => new SnapshotMaterial(material.Name, material.Phase == Phase.Fluid))],
                grid.Points.Zip(grid.Materials.SelectMany(material => Enumerable.Repeat(material, perElement)))
                    .SelectMany(point => point.First.ToArray(model.Dimension).Append(point.Second))
            );
        }
    }
}
