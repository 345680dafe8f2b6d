using System.Text.Json;
using System.Text.Json.Serialization;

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

    public string? Scheme { get; init; }

    public long Steps { get; init; }

    public double TimeStep { get; init; }

    public double Interval { get; init; }

    /// <summary>Per channel, once the run is complete.</summary>
    public long Samples { get; init; }

    public long StoredSamples { get; init; }

    public int Channels { get; init; }

    public int Partitions { get; init; }

    public int Threads { get; init; }

    public int VectorBits { get; init; }

    public double SetupSeconds { get; init; }

    public double LoopSeconds { get; init; }

    public long CheckpointsWritten { get; init; }

    public long PeakMemoryBytes { get; init; }
}

/// <summary>A file of a run, relative to its folder, and how to tell that it is whole.</summary>
public sealed record StoredFile(string Path, long Bytes, string Sha256);

/// <param name="Original">The path that it was read from.</param>
public sealed record StoredInput(string Original, StoredFile File);

/// <summary>A Parquet file with consecutive samples of every channel.</summary>
public sealed record TracePart(long FirstSample, int Samples, StoredFile File);

/// <param name="Layout">Tells whether a solver can restore it.</param>
public sealed record Checkpoint(long Step, string Layout, StoredFile File);

public sealed record SnapshotFrame(long Step, double Time, StoredFile File);

public sealed record SnapshotMaterial(string Name, bool IsFluid);

/// <param name="Fields">The columns of each frame, such as p or uz.</param>
public sealed record SnapshotSeries(
    int PointsPerEdge,
    IReadOnlyList<string> Fields,
    IReadOnlyList<SnapshotMaterial> Materials,
    StoredFile Points,
    IReadOnlyList<SnapshotFrame> Frames
);

/// <summary>The one file of a run that changes. What it lists is committed; any other output in the folder is not.</summary>
public sealed record RunManifest(
    int FormatVersion,
    RunSummary Run,
    string Case,
    IReadOnlyList<StoredInput> Inputs,
    IReadOnlyList<TracePart> Parts,
    IReadOnlyList<Checkpoint> Checkpoints,
    SnapshotSeries? Snapshots = null
)
{
    public const int CurrentFormat = 1;

    internal IEnumerable<StoredFile> Outputs =>
        Parts
            .Select(part => part.File)
            .Concat(Checkpoints.Select(checkpoint => checkpoint.File))
            .Concat(Snapshots?.Frames.Select(frame => frame.File).Append(Snapshots.Points) ?? []);

    internal RunManifest With(IReadOnlyList<TracePart> parts) =>
        this with
        {
            Parts = parts,
            Run = Run with { StoredSamples = parts.Sum(part => (long)part.Samples) },
        };
}

/// <summary>A recorded history.</summary>
/// <param name="Channel">Such as p or uz.</param>
public sealed record ChannelInfo(string Receiver, string Channel, string Quantity, string Unit, double[] Position)
{
    [JsonIgnore]
    public string Label => $"{Receiver}.{Channel}";
}

public sealed record SourceInfo(string Name, double[] Position);

/// <summary>Where the sources are, and the channels in the order in which the parts hold them.</summary>
public sealed record Acquisition(IReadOnlyList<SourceInfo> Sources, IReadOnlyList<ChannelInfo> Channels);

[JsonSourceGenerationOptions(
    JsonSerializerDefaults.General,
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    WriteIndented = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(RunManifest))]
[JsonSerializable(typeof(Acquisition))]
[JsonSerializable(typeof(List<RunSummary>))]
public sealed partial class StoreJson : JsonSerializerContext;
