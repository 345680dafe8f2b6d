using System.Reflection;
using StreamSim.Cases;
using StreamSim.Cases.Inputs;
using StreamSim.Numerics.TimeStepping;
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
        var acquisition = new Acquisition(
            [.. problem.Sources.Select(source => new SourceInfo(source.Name, problem.Coordinates(source.Position)))],
            [
                .. channels.Select(channel => new ChannelInfo(
                    channel.Receiver.Name,
                    channel.Name,
                    channel.Quantity.Name,
                    channel.Quantity.Unit,
                    problem.Coordinates(channel.Receiver.Position)
                )),
            ],
            problem.Frequencies
        );
        InputCopy[] inputs =
        [
            .. problem.Resolved.Inputs.Select(input => CopyOf(input) with { Twin = twinOf?.Invoke(input.Contents.Sha256) }),
        ];
        return new RunMember(problem, RunWriter.Create(store, summary, problem.Resolved.Text, inputs, acquisition, labels));
    }

    /// <summary>The time grid that a stored run has.</summary>
    public static TimeGrid GridOf(RunSummary run) =>
        new(run.Interval, (long)Math.Round(run.Interval / run.TimeStep), run.Samples);

    internal static InputCopy CopyOf(InputFile input) =>
        new(
            InputFile.NamesRun(input.Path) ? input.Path : Path.GetFullPath(input.Path),
            input.StoredAs,
            input.Bytes,
            input.Contents.Sha256
        );
}
