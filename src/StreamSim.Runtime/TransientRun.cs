using System.Diagnostics;
using System.Reflection;
using StreamSim.Cases;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Transient;
using StreamSim.Store.Runs;

namespace StreamSim.Runtime;

/// <summary>A transient case on its way into the store: the one driver of that study.</summary>
public sealed class TransientRun : IDisposable
{
    private readonly SimulationHost host;
    private readonly TransientCase problem;
    private readonly IReadOnlyList<IPartition> partitions;
    private readonly RunWriter writer;

    /// <summary>Creates the run's folder.</summary>
    public TransientRun(SimulationHost host, RunStore store, TransientCase problem, int partitionCount, TimeSpan setup)
    {
        (this.host, this.problem, partitions) = (host, problem, problem.Solver.Split(partitionCount));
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
            Partitions = partitions.Count,
            Threads = Math.Min(host.Threads, partitions.Count),
            VectorBits = VectorWidth.Widest,
            SetupSeconds = setup.TotalSeconds,
        };
        var acquisition = new Acquisition(
            [.. problem.Experiment.Sources.Select(source => new SourceInfo(source.Name, source.Position.ToArray(model.Dimension)))],
            [.. problem.Solver.Channels.Select(channel => new ChannelInfo(
                channel.Receiver.Name, channel.Name, channel.Quantity.Name, channel.Quantity.Unit, channel.Receiver.Position.ToArray(model.Dimension)))]);
        var inputs = problem.Inputs.Select(input => new InputCopy(Path.GetFullPath(input.Path), input.StoredAs, input.Bytes));
        writer = RunWriter.Create(store, summary, problem.ResolvedText, inputs, acquisition);
    }

    public static string ProductVersion { get; } =
        typeof(TransientRun).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public RunSummary Summary => writer.Manifest.Run with { Path = writer.Folder };

    /// <summary>Runs to the end, an interruption or a failure, and returns the summary that says which.</summary>
    public async Task<RunSummary> ExecuteAsync(Action<RunProgress> observer, CancellationToken interrupt)
    {
        var (status, error) = (RunStatus.Failed, (string?)null);
        var loop = Stopwatch.StartNew();
        try
        {
            var reached = await host.RunAsync(
                partitions, problem.Solver.LastStep, problem.Model.Precision == Precision.Single, writer.AppendAsync, observer, interrupt);
            status = reached == problem.Solver.LastStep ? RunStatus.Completed : RunStatus.Interrupted;
        }
        catch (Exception fault)
        {
            error = fault.GetBaseException().Message;
        }

        var seconds = loop.Elapsed.TotalSeconds;
        using var process = Process.GetCurrentProcess();
        RunSummary Ended(RunSummary run) => run with { Status = status, Error = error, LoopSeconds = seconds, PeakMemoryBytes = process.PeakWorkingSet64 };
        try
        {
            writer.Finish(Ended);
            return Summary;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return Ended(Summary) with { Status = RunStatus.Failed, Error = error ?? fault.Message };
        }
    }

    public void Dispose() => writer.Dispose();
}
