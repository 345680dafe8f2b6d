using System.Security.Cryptography;
using System.Text;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Modes;
using StreamSim.Numerics.Snapshots;
using StreamSim.Store.Files;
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
    private readonly ManifestKeeper keeper;
    private readonly HashSet<string> madeFolders;
    private readonly List<CheckpointDraft> drafts = [];
    private PartEncoder encoder;
    private Acquisition acquisition;
    private PeakTracker? peaks;

    internal RunWriter(RunStore store, IDisposable ownership, StoredRun run)
    {
        (this.store, this.ownership, Folder) = (store, ownership, run.Folder);
        keeper = new ManifestKeeper(store.Disk, Folder, run.Manifest);
        acquisition = run.Acquisition;
        encoder = new PartEncoder(Channels, run.Summary.Interval);

        // Creating a run and reopening one both sync its folder, so the folders that are in it now are durable.
        madeFolders = [.. Directory.GetDirectories(Folder)];
    }

    public string Folder { get; }

    public IReadOnlyList<ChannelInfo> Channels => acquisition.Channels;

    public RunManifest Manifest => keeper.Current;

    /// <summary>Recorded with each checkpoint, to tell later whether a solver can restore it.</summary>
    public string StateLayout { get; set; } = "";

    /// <summary>Whether samples that come a second time are compared with the stored ones. See <see cref="Overlap"/>.</summary>
    public bool ChecksOverlap { get; set; }

    /// <summary>As <c>runs</c> would show it.</summary>
    public RunSummary Summary =>
        store.Memberships.Corrected(Path.GetFileName(Folder), StoredRun.ReadLabels(Folder, null)).AddTo(Manifest.Run) with
        {
            Path = Folder,
        };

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
        var ownership = OwnedFolder.Create(store.Disk, store.FolderOf(run.Id), draft =>
        {
            void Write(string name, byte[] contents) => store.Disk.WriteSynced(Path.Combine(draft, name), contents);

            store.Disk.CreateFolder(Path.Combine(draft, "traces"));
            inputs.ToList().ForEach(input => input.WriteInto(store.Disk, draft));
            Write(StoredRun.CaseFile, Encoding.UTF8.GetBytes(resolvedCase));
            Write(StoredRun.AcquisitionFile, JsonFile.Encode(acquisition, StoreJson.Default.Acquisition));
            Write(StoredRun.ManifestFile, JsonFile.Encode(manifest, StoreJson.Default.RunManifest));
            if (labels is not null)
            {
                Write(StoredRun.LabelsFile, JsonFile.Encode(labels, StoreJson.Default.RunLabels));
            }
        });
        try
        {
            return new RunWriter(store, ownership, new StoredRun(store.FolderOf(run.Id)));
        }
        catch
        {
            ownership.Dispose();
            throw;
        }
    }

    /// <summary>Stores where the snapshots' points are, unless that is stored already.</summary>
    public void BeginSnapshots(SnapshotGrid grid)
    {
        string[] columns = [.. grid.Axes.Select(letter => $"{letter}"), "material"];
        var perElement = Axes.Power(grid.Plan.PointsPerEdge, grid.CellDimension);
        var points = grid
            .Points.Zip(grid.Materials.SelectMany(material => Enumerable.Repeat(material, perElement)))
            .SelectMany(point => point.First.ToArray(grid.Axes.Length).Append(point.Second));
        keeper.Commit(
            Manifest with
            {
                Snapshots = Manifest.Snapshots
                    ?? new SnapshotSeries(
                        grid.Plan.PointsPerEdge,
                        grid.Fields,
                        [.. grid.Media.Select(material => new SnapshotMaterial(material.Name, material.Phase == Phase.Fluid))],
                        WriteFile(PointsName, stream =>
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
        var draft = new CheckpointDraft(store.Disk, completedSteps, PlaceFor(CheckpointName(completedSteps)));
        lock (drafts)
        {
            drafts.RemoveAll(earlier => earlier.IsClosed);
            drafts.Add(draft);
        }

        return draft;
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

        if (ChecksOverlap && output.Samples is { } again && again.FirstSample < Manifest.Run.StoredSamples)
        {
            keeper.Commit(Manifest);
            await Overlap.CheckAsync(new StoredRun(Folder), again);
        }

        var (next, newBytes) = (Manifest, 0L);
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
            var file = WriteFile(PartName(next.Parts.Count), stream => stream.Write(bytes.Span));
            next = next.With([.. next.Parts, new TracePart(samples.FirstSample, samples.Count, file)]);
            newBytes += file.Bytes;
        }

        if (
            output.Snapshot is { } snapshot
            && next.Snapshots is { } series
            && (series.Frames.Count == 0 || series.Frames[^1].Step < snapshot.Step)
        )
        {
            var file = WriteFile(FrameName(series.Frames.Count), stream =>
                NumberFiles.WriteAsync(stream, series.Fields, snapshot.Pieces).GetAwaiter().GetResult()
            );
            newBytes += file.Bytes;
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
            CommitWith(draft, next);
        }
        else
        {
            keeper.CommitWhenDue(next, newBytes);
        }
    }

    /// <summary>Commits a change to the run's summary, and indexes it.</summary>
    public void Update(Func<RunSummary, RunSummary> change)
    {
        keeper.Commit(Manifest with { Run = change(Manifest.Run) });
        AddToIndex();
    }

    /// <summary>Commits the last change of a process to the run's summary, with the measures of all its samples.</summary>
    public async Task FinishAsync(Func<RunSummary, RunSummary> change)
    {
        DiscardDrafts();
        var next = Manifest with { Run = change(Manifest.Run) };
        try
        {
            if (next is { CurrentPeaks: null, Run.StoredSamples: > 0 } && next.Run.HasTraces())
            {
                if (next.Peaks is not null)
                {
                    // The stored manifest must stop vouching for the earlier peaks before their file is replaced.
                    keeper.Commit(Manifest);
                }

                var bytes = await PeakFile.EncodeAsync([.. (await TrackerAsync()).Peaks]);
                next = next with
                {
                    Peaks = new StoredPeaks(next.Run.StoredSamples, WriteFile(PeakFile.Name, stream => stream.Write(bytes))),
                };
            }
        }
        catch (IOException)
        {
            // On a full disk the status matters more, and readers can measure the samples themselves.
        }

        keeper.Commit(next);
        LiveFiles.RemoveTail(Folder);
        AddToIndex();
    }

    /// <summary>Keeps the output, and makes the next attempt begin at time zero.</summary>
    public void DropCheckpoints()
    {
        DiscardDrafts();
        Reduce(Manifest with { Checkpoints = [] });
    }

    /// <summary>Drops all output, so that the run can be computed again from its start.</summary>
    /// <param name="sensors">The sources and channels as they are placed now.</param>
    public void StartOver(Acquisition sensors, Func<RunSummary, RunSummary> change)
    {
        DiscardDrafts();
        Reduce(Manifest.With([]) with { Checkpoints = [], Snapshots = null, Peaks = null });
        var encoded = JsonFile.Encode(sensors, StoreJson.Default.Acquisition);
        store.Disk.WriteDurably(Path.Combine(Folder, StoredRun.AcquisitionFile), encoded);
        (acquisition, encoder, peaks) = (sensors, new PartEncoder(sensors.Channels, Manifest.Run.Interval), null);
        Update(change);
    }

    public void Dispose()
    {
        DiscardDrafts();
        ownership.Dispose();
    }

    /// <summary>Commits a manifest that lists less, and removes the output that it does not list.</summary>
    internal void Reduce(RunManifest manifest)
    {
        keeper.Commit(manifest);
        var listed = manifest.Outputs.Select(file => Path.GetFullPath(Path.Combine(Folder, file.Path))).ToHashSet();
        OutputFolders
            .Select(name => Path.Combine(Folder, name))
            .Where(Directory.Exists)
            .SelectMany(Directory.GetFiles)
            .Where(path =>
                !listed.Contains(path) && Path.GetExtension(path) is ".parquet" or ".state" or DurableFile.TemporarySuffix
            )
            .ToList()
            .ForEach(store.Disk.Delete);
    }

    internal static string PartName(int part) => $"traces/part-{part:D6}.parquet";

    internal static string FrameName(int frame) => $"snapshots/frame-{frame:D6}.parquet";

    private static string CheckpointName(long step) => $"checkpoints/step-{step:D12}.state";

    /// <summary>The oldest checkpoint is removed only after the manifest has stopped listing it.</summary>
    private void CommitWith(CheckpointDraft draft, RunManifest next)
    {
        draft.Complete();
        var checkpoint = new Checkpoint(draft.Step, StateLayout, Describe(CheckpointName(draft.Step)));
        var kept = next.Checkpoints.Where(old => old.Step < draft.Step).Append(checkpoint).TakeLast(KeptCheckpoints).ToList();
        keeper.Commit(
            next with
            {
                Run = next.Run with { CheckpointsWritten = next.Run.CheckpointsWritten + 1 },
                Checkpoints = kept,
            }
        );
        foreach (var old in next.Checkpoints.ExceptBy(kept.Select(each => each.Step), old => old.Step))
        {
            store.Disk.TryDelete(Path.Combine(Folder, old.File.Path));
        }
    }

    /// <summary>A failure can strand a checkpoint on its way here, and on a full disk its space is needed.</summary>
    private void DiscardDrafts()
    {
        lock (drafts)
        {
            drafts.ForEach(draft => draft.Dispose());
            drafts.Clear();
        }
    }

    /// <summary>The path of a file of the run, in a folder that exists.</summary>
    private string PlaceFor(string relative)
    {
        var path = Path.Combine(Folder, relative);
        lock (madeFolders)
        {
            if (Path.GetDirectoryName(path) is { } parent && parent != Folder && !madeFolders.Contains(parent))
            {
                store.Disk.CreateDurably(parent);
                madeFolders.Add(parent);
            }
        }

        return path;
    }

    private StoredFile WriteFile(string relative, Action<Stream> write)
    {
        store.Disk.WriteDurably(PlaceFor(relative), write);
        return Describe(relative);
    }

    private StoredFile Describe(string relative)
    {
        using var stream = File.OpenRead(Path.Combine(Folder, relative));
        return new StoredFile(relative, stream.Length, Convert.ToHexStringLower(SHA256.HashData(stream)));
    }

    /// <summary>After a resume or a failed commit, it starts again from the samples that are stored.</summary>
    private async Task<PeakTracker> TrackerAsync()
    {
        if (peaks?.Samples != Manifest.Run.StoredSamples)
        {
            keeper.Commit(Manifest);
            peaks = await PeakFile.MeasureAsync(new StoredRun(Folder));
        }

        return peaks;
    }

    private void AddToIndex()
    {
        if (IsIndexed && store.TryRead(Path.GetFileName(Folder)) is { } entry)
        {
            store.Index.Update([entry], []);
        }
    }
}
