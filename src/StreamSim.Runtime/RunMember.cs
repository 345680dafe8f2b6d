using System.Reflection;
using StreamSim.Cases;
using StreamSim.Cases.Inputs;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Runtime.Campaigns;
using StreamSim.Store.Runs;

namespace StreamSim.Runtime;

/// <summary>A case, and the run's folder that it is stored in.</summary>
public sealed record RunMember(PreparedCase Problem, RunWriter Writer)
{
    public static string ProductVersion { get; } =
        typeof(RunMember).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>Creates a new run's folder.</summary>
    /// <param name="twinOf">Where the store has an input with a given hash already.</param>
    public static RunMember Create(
        RunStore store,
        PreparedCase problem,
        string id,
        RunLabels? labels = null,
        Func<string, string>? twinOf = null
    )
    {
        var (outline, time, channels) = (problem.Outline, problem.Time, problem.Channels);
        var summary = new RunSummary
        {
            Id = id,
            Name = problem.Name,
            Status = RunStatus.Running,
            Created = DateTime.UtcNow,
            ProductVersion = ProductVersion,
            Fingerprint = problem.Resolved.Fingerprint(ProductVersion),
            Study = problem.Study,
            Dimension = outline.Dimension,
            Elements = outline.Elements,
            Degree = outline.Degree,
            Precision = outline.Precision.ToString().ToLowerInvariant(),
            Method = outline.Method,
            Scheme = outline.Scheme,
            Steps = time.Steps,
            TimeStep = time.Step,
            Interval = time.Interval,
            Samples = time.Samples,
            Channels = channels.Count,
        };
        InputCopy[] inputs =
        [
            .. problem.Resolved.Inputs.Select(input => CopyOf(input) with { Twin = twinOf?.Invoke(input.Contents.Sha256) }),
        ];
        var writer = RunWriter.Create(store, summary, problem.Resolved.Text, inputs, AcquisitionOf(problem), labels);
        return new RunMember(problem, writer);
    }

    /// <summary>The sources and channels that a run's stored case describes; null if that cannot be read.</summary>
    public static Acquisition? AcquisitionFromCase(StoredRun run)
    {
        var problem = CaseLoader.Load(run.PathOf(StoredRun.CaseFile), [], 1, new Diagnostics(), GridOf(run.Summary));
        return problem is null ? null : AcquisitionOf(problem);
    }

    /// <summary>
    /// The width of the vectors on which a fused member that is resumed by itself gets the bits of its batch. Null for any
    /// other run, for one that is being extended, and where this machine cannot hold the batch.
    /// </summary>
    public int? FusedBits()
    {
        var run = Writer.Manifest.Run;
        if (run.Fused < 2 || run.Samples != Problem.Time.Samples || run.VectorBits > VectorWidth.Widest)
        {
            return null;
        }

        var bytes = Batch.LanesOf(run.VectorBits, Problem.Outline.Precision) * Problem.Bytes.Whole;
        return Problem.FusionKey is not null && bytes <= CampaignRun.MostBytes ? run.VectorBits : null;
    }

    /// <summary>The time grid that a stored run has.</summary>
    public static TimeGrid GridOf(RunSummary run) =>
        new(run.Interval, (long)Math.Round(run.Interval / run.TimeStep), run.Samples);

    /// <summary>Drops the output that another release stored, and makes the run one of this release.</summary>
    internal void StartOver() =>
        Writer.StartOver(AcquisitionOf(Problem), run =>
            run with
            {
                ProductVersion = ProductVersion,
                Elements = Problem.Outline.Elements,
                Degree = Problem.Outline.Degree,
            }
        );

    internal static InputCopy CopyOf(InputFile input) =>
        new(
            InputFile.NamesRun(input.Path) ? input.Path : Path.GetFullPath(input.Path),
            input.StoredAs,
            input.Bytes,
            input.Contents.Sha256
        );

    private static Acquisition AcquisitionOf(PreparedCase problem) =>
        new(
            [.. problem.Sources.Select(source => new SourceInfo(source.Name, problem.Coordinates(source.Position)))],
            [
                .. problem.Channels.Select(channel => new ChannelInfo(
                    channel.Receiver.Name,
                    channel.Name,
                    channel.Quantity.Name,
                    channel.Quantity.Unit,
                    problem.Coordinates(channel.Receiver.Position)
                )),
            ],
            problem.Frequencies
        );
}
