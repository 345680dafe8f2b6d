using System.Text.Json.Serialization;
using StreamSim.Numerics.Flows;
using StreamSim.Numerics.Harmonics;
using StreamSim.Numerics.Modes;

namespace StreamSim.Store.Runs;

[JsonConverter(typeof(JsonStringEnumConverter<RunStatus>))]
public enum RunStatus
{
    [JsonStringEnumMemberName("running")]
    Running,

    [JsonStringEnumMemberName("completed")]
    Completed,

    [JsonStringEnumMemberName("failed")]
    Failed,

    [JsonStringEnumMemberName("interrupted")]
    Interrupted,
}

public static class RunSummaries
{
    public static string Word(this RunStatus status) => status.ToString().ToLowerInvariant();

    /// <summary>Whether its samples are the nodes of a steady profile, and not instants.</summary>
    public static bool IsProfile(this RunSummary run) => run.Method == SteadyFlow.Method;

    /// <summary>Whether its samples are complex responses at frequencies.</summary>
    public static bool HasResponses(this RunSummary run) => run.Scheme == HarmonicSolver.Responses;

    /// <summary>Whether its samples are natural modes, or points of dispersion curves.</summary>
    public static bool HasModes(this RunSummary run) => run.Study == ModeSolver.Study;

    /// <summary>Whether its parts hold traces, and it has peaks.</summary>
    public static bool HasTraces(this RunSummary run) => !run.HasResponses() && !run.HasModes();

    /// <summary>Refuses responses and modes for what needs traces.</summary>
    public static void RefuseFrequencies(this RunSummary run, string purpose)
    {
        if (!run.HasTraces())
        {
            run.RequireHistories(purpose);
        }
    }

    /// <summary>Refuses a profile too.</summary>
    public static void RequireHistories(this RunSummary run, string purpose)
    {
        if (run.IsProfile() || !run.HasTraces())
        {
            var contents =
                run.IsProfile() ? "is a steady profile"
                : run.HasModes() ? "holds modes"
                : "holds frequency responses";
            throw new StoreRequestException(
                $"run {run.Id} {contents}, and {purpose} is for time histories; export it as csv, or plot it without --kind"
            );
        }
    }
}

/// <summary>A run as <c>runs --json</c> shows it. Times are in seconds.</summary>
public sealed record RunSummary
{
    public required string Id { get; init; }

    public required string Name { get; init; }

    public RunStatus Status { get; init; }

    /// <summary>The run's folder. It is filled in on reading, so that a store can be moved.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Path { get; init; }

    public DateTime Created { get; init; }

    public DateTime? Finished { get; init; }

    public string? Error { get; init; }

    public string? ProductVersion { get; init; }

    public string? Study { get; init; }

    public int Dimension { get; init; }

    public long Elements { get; init; }

    public int Degree { get; init; }

    public long Unknowns { get; init; }

    public string? Precision { get; init; }

    /// <summary>Null for a run that was stored before there was more than one.</summary>
    public string? Method { get; init; }

    public string? Scheme { get; init; }

    public long Steps { get; init; }

    public double TimeStep { get; init; }

    public double Interval { get; init; }

    /// <summary>Per channel, once the run is complete.</summary>
    public long Samples { get; init; }

    public long StoredSamples { get; init; }

    public int Channels { get; init; }

    /// <summary>The rigid and constant modes that a run of modes has left out.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? ZeroModes { get; init; }

    public int Partitions { get; init; }

    public int Threads { get; init; }

    /// <summary>The addresses of the cluster's nodes that computed it; null if it ran locally.</summary>
    public IReadOnlyList<string>? Nodes { get; init; }

    public int VectorBits { get; init; }

    public double SetupSeconds { get; init; }

    public double LoopSeconds { get; init; }

    public long CheckpointsWritten { get; init; }

    public long PeakMemoryBytes { get; init; }

    /// <summary>How many runs were stepped together, this one included. Their wall times are those of the whole group.</summary>
    public int Fused { get; init; }

    /// <summary>Of the resolved case, the inputs and the product's version. Null once the run has been extended.</summary>
    public string? Fingerprint { get; init; }

    /// <summary>
    /// The newest that it is a member of. This and the rest come from the run's labels, and are not in its manifest.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Campaign { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Campaigns { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, ParameterValue>? Parameters { get; init; }

    /// <summary>Each campaign's own values. Null unless two of them give one label different values.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, ParameterValue>>? ParametersByCampaign { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Tags { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Note { get; init; }
}
