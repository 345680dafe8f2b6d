using System.Security.Cryptography;
using System.Text.Json.Serialization;
using StreamSim.Store.Files;

namespace StreamSim.Store.Runs;

/// <summary>A file of a run, relative to its folder, and how to tell that it is whole.</summary>
public sealed record StoredFile(string Path, long Bytes, string Sha256)
{
    /// <param name="place">Where it is.</param>
    internal Stream OpenVerified(string place)
    {
        var stream = new BufferedStream(DurableFile.OpenShared(place), 1 << 16);
        var fault =
            stream.Length != Bytes ? $"it has {stream.Length} bytes, not {Bytes}"
            : Convert.ToHexStringLower(SHA256.HashData(stream)) != Sha256 ? "its checksum differs"
            : null;
        if (fault is not null)
        {
            stream.Dispose();
            throw new DamagedFileException(place, fault);
        }

        stream.Position = 0;
        return stream;
    }
}

/// <param name="Samples">How many of each channel they were measured over.</param>
public sealed record StoredPeaks(long Samples, StoredFile File);

/// <param name="Original">The path that it was read from.</param>
public sealed record StoredInput(string Original, StoredFile File);

/// <summary>A Parquet file with consecutive samples of every channel.</summary>
public sealed record TracePart(long FirstSample, int Samples, StoredFile File);

/// <param name="Layout">Tells whether a solver can restore it.</param>
public sealed record Checkpoint(long Step, string Layout, StoredFile File);

public sealed record SnapshotFrame(long Step, double Time, StoredFile File);

public sealed record SnapshotMaterial(string Name, bool IsFluid);

/// <param name="Fields">The columns of each frame, such as p or uz.</param>
/// <param name="Axes">A letter for each coordinate; null for the usual ones of its run's dimension.</param>
/// <param name="CellDimension">Null unless it is less than the coordinates, as a surface's is.</param>
public sealed record SnapshotSeries(
    int PointsPerEdge,
    IReadOnlyList<string> Fields,
    IReadOnlyList<SnapshotMaterial> Materials,
    StoredFile Points,
    IReadOnlyList<SnapshotFrame> Frames,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Axes = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] int? CellDimension = null
);

/// <summary>The one file of a run that changes. What it lists is committed; any other output in the folder is not.</summary>
public sealed record RunManifest(
    int FormatVersion,
    RunSummary Run,
    string Case,
    IReadOnlyList<StoredInput> Inputs,
    IReadOnlyList<TracePart> Parts,
    IReadOnlyList<Checkpoint> Checkpoints,
    SnapshotSeries? Snapshots = null,
    StoredPeaks? Peaks = null
)
{
    public const int CurrentFormat = 1;

    [JsonIgnore]
    public long StoredBytes => Outputs.Sum(file => file.Bytes);

    internal StoredFile? CurrentPeaks => Peaks?.Samples == Run.StoredSamples ? Peaks.File : null;

    internal IEnumerable<StoredFile> Outputs =>
        Parts
            .Select(part => part.File)
            .Concat(Checkpoints.Select(checkpoint => checkpoint.File))
            .Concat(Snapshots?.Frames.Select(frame => frame.File).Append(Snapshots.Points) ?? []);

    /// <summary>The files that readers need, which checkpoints are not.</summary>
    internal IEnumerable<StoredFile> Results =>
        Outputs.Except(Checkpoints.Select(checkpoint => checkpoint.File)).Concat(CurrentPeaks is { } peaks ? [peaks] : []);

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
/// <param name="Frequencies">
/// Of each sample in Hz, for responses. Their channels are pairs: a real part, then an imaginary one.
/// </param>
public sealed record Acquisition(
    IReadOnlyList<SourceInfo> Sources,
    IReadOnlyList<ChannelInfo> Channels,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IReadOnlyList<double>? Frequencies = null
);
