using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using StreamSim.Cases;
using StreamSim.Cases.Inputs;
using StreamSim.Cli.Terminal;
using StreamSim.Runtime;
using StreamSim.Store.Campaigns;
using StreamSim.Store.Queries;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;

namespace StreamSim.Cli.Commands;

/// <summary>The arguments and options that several commands share, and what they give.</summary>
internal static class CommonOptions
{
    private const string DefaultStore = "results";

    public static Option<string> Store { get; } =
        new("--store")
        {
            Description = "The folder that holds the runs",
            HelpName = "DIR",
            Recursive = true,
            DefaultValueFactory = _ => DefaultStore,
        };

    public static Argument<string> Case { get; } = new("CASE") { Description = "A case file" };

    public static Argument<string> Run { get; } =
        new("RUN") { Description = "The id of a run or a campaign, the start of one, or \"latest\"" };

    public static Option<string[]> Set { get; } =
        new("--set") { Description = "Replace a value of the case; may be repeated", HelpName = "KEY=VALUE" };

    public static Option<int?> Threads { get; } = Count("--threads", "Threads that compute [default: one per core]", 1, 4096);

    public static Option<int?> Partitions { get; } =
        Count("--partitions", "Actors that share the mesh [default: one per thread]", 1, int.MaxValue);

    public static Option<bool> Json { get; } = new("--json") { Description = "Write the result as JSON" };

    public static Option<string[]> Receiver { get; } =
        new("--receiver") { Description = "Only this receiver; * matches anything; may be repeated", HelpName = "NAME" };

    public static Option<string[]> Channel { get; } =
        new("--channel") { Description = "Only this channel, such as p, uz or v*; may be repeated", HelpName = "NAME" };

    public static Option<double?> From { get; } = Time("--from", "Only from this time");

    public static Option<double?> To { get; } = Time("--to", "Only up to this time");

    public static Option<string?> Cut { get; } =
        new("--slice")
        {
            Description = "The plane of a 3D model to draw [default: across y, through the first source]",
            HelpName = "y=1200",
        };

    public static Option<string?> Where { get; } =
        new("--where")
        {
            Description = "Only runs that meet this, such as \"vs > 1600 and status = completed\"",
            HelpName = "CONDITION",
        };

    public static Option<string?> Telemetry { get; } =
        new Option<string?>("--telemetry")
        {
            Description = "Write metrics and spans to standard error; OTLP follows the OTEL_* variables",
        }.Among("console");

    /// <summary>Of every command that computes a case.</summary>
    public static Option[] RunOptions => [Set, .. ComputeOptions];

    /// <summary>Of every command that computes.</summary>
    public static Option[] ComputeOptions => [Partitions, Threads, Telemetry, Json, .. ClusterOptions.OfSubmitter];

    public static List<RunSummary> Filter(this ParseResult parsed, List<RunSummary> runs) =>
        parsed.GetValue(Where) is { } condition && runs.Count > 0 ? RunFilter.Apply(condition, runs, Quantities.Any) : runs;

    /// <summary>The campaign that RUN names by its id; null if it means a run, as "latest" then does.</summary>
    public static StoredCampaign? NamedCampaign(this ParseResult parsed, RunStore store) =>
        parsed.GetRequiredValue(Run) is var reference && RunStore.IsLatest(reference) ? null : store.FindCampaign(reference);

    public static TraceFilter ChosenTraces(this ParseResult parsed) =>
        new(parsed.GetValue(Receiver) ?? [], parsed.GetValue(Channel) ?? [], parsed.GetValue(From), parsed.GetValue(To));

    public static int ThreadCount(this ParseResult parsed) => parsed.GetValue(Threads) ?? Environment.ProcessorCount;

    public static RunStore OpenStore(this ParseResult parsed, bool isReadOnly = false) =>
        parsed.GetRequiredValue(Store) is { Length: > 0 } folder && !File.Exists(folder)
            ? new RunStore(folder, Messages.Warning, isReadOnly) { AcquisitionFromCase = RunMember.AcquisitionFromCase }
            : throw new UsageException($"--store needs a folder, and \"{parsed.GetValue(Store)}\" is not one");

    /// <summary>What to add to a suggested command so that it finds the same store.</summary>
    public static string StoreSuffix(this ParseResult parsed) =>
        parsed.GetRequiredValue(Store) is var folder and not DefaultStore ? $" --store {Format.Argument(folder)}" : "";

    public static StoredRun OpenRun(this ParseResult parsed) => parsed.OpenStore().Open(parsed.GetRequiredValue(Run));

    public static TraceReader OpenTraces(this ParseResult parsed)
    {
        var run = parsed.OpenRun();
        var traces = parsed.ChosenTraces().Apply(run);
        if (run.Summary.Status != RunStatus.Completed)
        {
            Messages.Note(
                $"run {run.Summary.Id} is {run.Summary.Status.Word()}, with {run.Summary.StoredSamples:N0} of its {run.Summary.Samples:N0} samples"
            );
        }

        return traces;
    }

    /// <summary>Sets the case up and reports what there is to say of it; null if it has errors.</summary>
    public static PreparedCase? LoadCase(this ParseResult parsed, Readback? readback = null)
    {
        var diagnostics = new Diagnostics { Readback = readback };
        var loaded = CaseLoader.Load(
            parsed.GetRequiredValue(Case),
            parsed.GetValue(Set) ?? [],
            parsed.ThreadCount(),
            diagnostics,
            setup: parsed.NewSetup()
        );
        return Messages.Report(diagnostics, loaded) ? loaded : null;
    }

    public static double ParseFrequency(string text) =>
        Quantities.Frequency(text) ?? throw new UsageException($"\"{text}\" is not a frequency, such as 20 or 1.5kHz");

    public static void WriteJson<T>(T value, JsonTypeInfo<T> type)
    {
        using var output = Console.OpenStandardOutput();
        JsonSerializer.Serialize(output, value, type);
        output.WriteByte((byte)'\n');
    }

    public static Option<double?> Time(string name, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "TIME",
            CustomParser = result =>
            {
                var time = Quantities.Time(result.Tokens[0].Value);
                if (time is null)
                {
                    result.AddError($"{name} needs a time, such as 0.6 or 600ms, not \"{result.Tokens[0].Value}\"");
                }

                return time;
            },
        };

    public static Option<int?> Count(string name, string description, int least, int most) =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = result =>
            {
                if (!int.TryParse(result.Tokens[0].Value, out var count) || count < least || count > most)
                {
                    result.AddError($"{name} needs a whole number from {least} to {most}, not \"{result.Tokens[0].Value}\"");
                }

                return count;
            },
        };
}
