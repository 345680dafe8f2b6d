using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Modes;
using StreamSim.Numerics.Snapshots;
using StreamSim.Store.Live;
using StreamSim.Store.Modes;
using StreamSim.Store.Snapshots;
using StreamSim.Store.Traces;

namespace StreamSim.Store.Runs;

/// <summary>
/// The one owner of a run's folder. Files are written whole and synced, and count once the manifest lists them.
/// </summary>
public sealed class RunWriter : IRunSink, IDisposable
{
    internal const string PointsName = "snapshots/points.parquet";

    private const int KeptCheckpoints = 2;

    private static readonly string[] OutputFolders = ["traces", "snapshots", "checkpoints"];

    private readonly RunStore store;
    private readonly IDisposable ownership;
    private readonly PartEncoder encoder;
    private readonly Acquisition acquisition;
    private PeakTracker? peaks;

    internal RunWriter(RunStore store, IDisposable ownership, StoredRun run)
    {
        (this.store, this.ownership, Folder, Manifest) = (store, ownership, run.Folder, run.Manifest);
        acquisition = run.Acquisition;
        encoder = new PartEncoder(Channels, run.Summary.Interval);
    }

    public string Folder { get; }

    public IReadOnlyList<ChannelInfo> Channels => acquisition.Channels;

    public RunManifest Manifest { get; private set; }

    /// <summary>Recorded with each checkpoint, to tell later whether a solver can restore it.</summary>
    public string StateLayout { get; set; } = "";

    /// <summary>As <c>runs</c> would show it.</summary>
    public RunSummary Summary => StoredRun.ReadLabels(Folder, null).AddTo(Manifest.Run) with { Path = Folder };

    /// <summary>
    /// Whether each change of the summary is indexed at once. A campaign indexes its members in one go instead.
    /// </summary>
    public bool IsIndexed { get; set; } = true;

    /// <summary>Starts a run. It enters the index with its first <see cref="Update"/>.</summary>
    public static RunWriter Create(
        RunStore store,
        RunSummary run,
        string resolvedCase,
        IReadOnlyList<InputCopy> inputs,
        Acquisition acquisition,
        RunLabels? labels = null
    )
    {
        store.Prepare();
        var manifest = new RunManifest(
            RunManifest.CurrentFormat,
            run,
            resolvedCase,
            [.. inputs.Select(input => input.Stored)],
            [],
            []
        );
        var ownership = OwnedFolder.Create(store.FolderOf(run.Id), draft =>
        {
            void Write(string name, byte[] contents) => DurableFile.WriteNew(Path.Combine(draft, name), contents);

            inputs.ToList().ForEach(input => input.WriteInto(draft));
            Write(StoredRun.CaseFile, Encoding.UTF8.GetBytes(resolvedCase));
            Write(StoredRun.AcquisitionFile, JsonSerializer.SerializeToUtf8Bytes(acquisition, StoreJson.Default.Acquisition));
            Write(StoredRun.ManifestFile, JsonSerializer.SerializeToUtf8Bytes(manifest, StoreJson.Default.RunManifest));
            if (labels is not null)
            {
                Write(StoredRun.LabelsFile, JsonSerializer.SerializeToUtf8Bytes(labels, StoreJson.Default.RunLabels));
            }
        });
        return new RunWriter(store, ownership, new StoredRun(store.FolderOf(run.Id)));
    }

    /// <summary>Stores where the snapshots' points are, unless that is stored already.</summary>
    public void BeginSnapshots(SnapshotGrid grid)
    {
        string[] columns = [.. grid.Axes.Select(letter => $"{letter}"), "material"];
        var perElement = Axes.Power(grid.Plan.PointsPerEdge, grid.CellDimension);
        var points = grid
            .Points.Zip(grid.Materials.SelectMany(material => Enumerable.Repeat(material, perElement)))
            .SelectMany(point => point.First.ToArray(grid.Axes.Length).Append(point.Second));
        Commit(
            Manifest with
            {
                Snapshots =
                    Manifest.Snapshots
                    ?? new SnapshotSeries(
                        grid.Plan.PointsPerEdge,
                        grid.Fields,
                        [.. grid.Media.Select(material => new SnapshotMaterial(material.Name, material.Phase == Phase.Fluid))],
                        WriteFile(Folder, PointsName, stream =>
                            NumberFiles.WriteAsync(stream, columns, points.Chunk(columns.Length << 16)).GetAwaiter().GetResult()
                        ),
                        [],
                        grid.Axes == Axes.Letters(Manifest.Run.Dimension) ? null : grid.Axes,
                        grid.CellDimension < grid.Axes.Length ? grid.CellDimension : null
                    ),
            }
        );
    }

    public ICheckpointDraft BeginCheckpoint(long completedSteps)
    {
        Directory.CreateDirectory(Path.Combine(Folder, "checkpoints"));
        return new CheckpointDraft(completedSteps, Path.Combine(Folder, CheckpointName(completedSteps)));
    }

    /// <summary>
    /// After a return to a checkpoint some output comes a second time, with the same bits. What is committed is kept.
    /// </summary>
    public async Task CommitAsync(RunOutput output)
    {
        if (output.Tail is { } tail)
        {
            LiveFiles.WriteTail(Folder, tail);
        }

        var next = Manifest;
        if (output.Samples?.From(next.Run.StoredSamples) is { Count: > 0 } samples)
        {
            if (next.Run.HasTraces())
            {
                (await TrackerAsync()).Add(samples);
            }
            else if (next.Run.HasModes())
            {
                var zeros = samples.Channel(Channels.Index().First(pair => pair.Item.Channel == ModeSolver.ZeroModes).Index)[0];
                next = next with { Run = next.Run with { ZeroModes = (long)zeros } };
            }

            var bytes = await (
                next.Run.HasTraces() ? encoder.EncodeAsync(samples)
                : next.Run.HasModes() ? ModePart.EncodeAsync(acquisition, samples)
                : ResponsePart.EncodeAsync(acquisition, samples)
            );
            var file = WriteFile(Folder, PartName(next.Parts.Count), stream => stream.Write(bytes.Span));
            next = next.With([.. next.Parts, new TracePart(samples.FirstSample, samples.Count, file)]);
        }

        if (
            output.Snapshot is { } snapshot
            && next.Snapshots is { } series
            && series.Frames.All(frame => frame.Step < snapshot.Step)
        )
        {
            var file = WriteFile(Folder, FrameName(series.Frames.Count), stream =>
                NumberFiles.WriteAsync(stream, series.Fields, snapshot.Pieces).GetAwaiter().GetResult()
            );
            var time = new SampleClock(next.Run.Interval).TimeOf(
                (long)Math.Round(snapshot.Step * next.Run.TimeStep / next.Run.Interval)
            );
            next = next with
            {
                Snapshots = series with { Frames = [.. series.Frames, new SnapshotFrame(snapshot.Step, time, file)] },
            };
        }

        if (output.Checkpoint is CheckpointDraft draft)
        {
            draft.Complete();
            var checkpoint = new Checkpoint(draft.Step, StateLayout, Describe(Folder, CheckpointName(draft.Step)));
            next = next with
            {
                Run = next.Run with { CheckpointsWritten = next.Run.CheckpointsWritten + 1 },
                Checkpoints =
                [
                    .. next.Checkpoints.Where(old => old.Step < draft.Step).Append(checkpoint).TakeLast(KeptCheckpoints),
                ],
            };
        }

        var superseded = Manifest.Checkpoints.ExceptBy(next.Checkpoints.Select(kept => kept.Step), old => old.Step).ToList();
        Commit(next);
        superseded.ForEach(old => File.Delete(Path.Combine(Folder, old.File.Path)));
    }

    /// <summary>Commits a change to the run's summary, and indexes it.</summary>
    public void Update(Func<RunSummary, RunSummary> change)
    {
        Commit(Manifest with { Run = change(Manifest.Run) });
        AddToIndex();
    }

    /// <summary>Commits the last change of a process to the run's summary, with the measures of all its samples.</summary>
    public async Task FinishAsync(Func<RunSummary, RunSummary> change)
    {
        var next = Manifest with { Run = change(Manifest.Run) };
        try
        {
            if (next is { CurrentPeaks: null, Run.StoredSamples: > 0 } && next.Run.HasTraces())
            {
                var bytes = await PeakFile.EncodeAsync([.. (await TrackerAsync()).Peaks]);
                next = next with
                {
                    Peaks = new StoredPeaks(
                        next.Run.StoredSamples,
                        WriteFile(Folder, PeakFile.Name, stream => stream.Write(bytes))
                    ),
                };
            }
        }
        catch (IOException)
        {
            // On a full disk the status matters more, and readers can measure the samples themselves.
        }

        Commit(next);
        LiveFiles.RemoveTail(Folder);
        AddToIndex();
    }

    public void Dispose() => ownership.Dispose();

    /// <summary>Commits a manifest that lists less, and removes the output that it does not list.</summary>
    internal void Reduce(RunManifest manifest)
    {
        Commit(manifest);
        var listed = manifest.Outputs.Select(file => Path.GetFullPath(Path.Combine(Folder, file.Path))).ToHashSet();
        OutputFolders
            .Select(name => Path.Combine(Folder, name))
            .Where(Directory.Exists)
            .SelectMany(Directory.GetFiles)
            .Where(path =>
                !listed.Contains(path) && Path.GetExtension(path) is ".parquet" or ".state" or DurableFile.TemporarySuffix
            )
            .ToList()
            .ForEach(File.Delete);
    }

    internal static string PartName(int part) => $"traces/part-{part:D6}.parquet";

    internal static string FrameName(int frame) => $"snapshots/frame-{frame:D6}.parquet";

    private static string CheckpointName(long step) => $"checkpoints/step-{step:D12}.state";

    private static StoredFile WriteFile(string folder, string relative, Action<Stream> write)
    {
        if (Path.GetDirectoryName(Path.Combine(folder, relative)) is { } parent && !Directory.Exists(parent))
        {
            Directory.CreateDirectory(parent);
            DurableFile.SyncFolder(folder);
        }

        DurableFile.Write(Path.Combine(folder, relative), write);
        return Describe(folder, relative);
    }

    private static StoredFile Describe(string folder, string relative)
    {
        using var stream = File.OpenRead(Path.Combine(folder, relative));
        return new StoredFile(relative, stream.Length, Convert.ToHexStringLower(SHA256.HashData(stream)));
    }

    /// <summary>After a resume or a failed commit, it starts again from the samples that are stored.</summary>
    private async Task<PeakTracker> TrackerAsync() =>
        peaks = peaks?.Samples == Manifest.Run.StoredSamples ? peaks : await PeakFile.MeasureAsync(new StoredRun(Folder));

    private void AddToIndex()
    {
        if (IsIndexed && store.TryRead(Path.GetFileName(Folder)) is { } entry)
        {
            store.Index.Update([entry], []);
        }
    }

    private void Commit(RunManifest manifest)
    {
        if (!ReferenceEquals(manifest, Manifest))
        {
            DurableFile.Write(
                Path.Combine(Folder, StoredRun.ManifestFile),
                stream => JsonSerializer.Serialize(stream, manifest, StoreJson.Default.RunManifest),
                backup: Path.Combine(Folder, StoredRun.PreviousManifestFile)
            );
            Manifest = manifest;
        }
    }
}
