using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using StreamSim.Store.Snapshots;
using StreamSim.Store.Traces;

namespace StreamSim.Store.Runs;

/// <summary>A copy of a user's file for a run to keep.</summary>
public sealed record InputCopy(string Original, string StoredAs, byte[] Bytes);

/// <summary>
/// The one owner of a run's folder. Files are written whole and synced, and count once the manifest lists them.
/// </summary>
public sealed class RunWriter : IRunSink, IDisposable
{
    private const int KeptCheckpoints = 2;

    private static readonly string[] OutputFolders = ["traces", "snapshots", "checkpoints"];

    private readonly RunStore store;
    private readonly IDisposable ownership;
    private readonly PartEncoder encoder;

    internal RunWriter(RunStore store, IDisposable ownership, StoredRun run)
    {
        (this.store, this.ownership, Folder, Manifest) = (store, ownership, run.Folder, run.Manifest);
        encoder = new PartEncoder(run.Acquisition.Channels, run.Summary.Interval);
    }

    public string Folder { get; }

    public RunManifest Manifest { get; private set; }

    /// <summary>Recorded with each checkpoint, to tell later whether a solver can restore it.</summary>
    public string StateLayout { get; set; } = "";

    /// <summary>Starts a run. Its folder is prepared under another name, so that a kill leaves a whole run or none.</summary>
    public static RunWriter Create(
        RunStore store,
        RunSummary run,
        string resolvedCase,
        IEnumerable<InputCopy> inputs,
        Acquisition acquisition
    )
    {
        store.Prepare();
        var folder = store.FolderOf(run.Id);
        var draft = folder + DurableFile.TemporarySuffix;
        Directory.CreateDirectory(Path.Combine(draft, "inputs"));

        // Windows cannot rename a folder with an open file in it, so there the lock is taken a moment later.
        var ownership = OperatingSystem.IsWindows() ? null : RunStore.Own(draft);
        try
        {
            var manifest = new RunManifest(
                RunManifest.CurrentFormat,
                run,
                resolvedCase,
                [
                    .. inputs.Select(input => new StoredInput(
                        input.Original,
                        WriteFile(draft, input.StoredAs, stream => stream.Write(input.Bytes))
                    )),
                ],
                [],
                []
            );
            DurableFile.Write(Path.Combine(draft, StoredRun.CaseFile), Encoding.UTF8.GetBytes(resolvedCase));
            DurableFile.Write(
                Path.Combine(draft, StoredRun.AcquisitionFile),
                JsonSerializer.SerializeToUtf8Bytes(acquisition, StoreJson.Default.Acquisition)
            );
            WriteManifest(draft, manifest);
            Directory.Move(draft, folder);
            DurableFile.SyncFolder(Path.GetDirectoryName(folder)!);
            var writer = new RunWriter(store, ownership ?? RunStore.Own(folder), new StoredRun(folder));
            store.Index(folder);
            return writer;
        }
        catch when (Directory.Exists(draft))
        {
            ownership?.Dispose();
            Directory.Delete(draft, recursive: true);
            throw;
        }
    }

    /// <summary>Stores where the snapshots' points are, unless that is stored already.</summary>
    /// <param name="points">The coordinates and then the material of each.</param>
    public void BeginSnapshots(
        int pointsPerEdge,
        IReadOnlyList<string> fields,
        IReadOnlyList<SnapshotMaterial> materials,
        IEnumerable<double> points
    )
    {
        string[] columns = Manifest.Run.Dimension == 2 ? ["x", "z", "material"] : ["x", "y", "z", "material"];
        Commit(
            Manifest with
            {
                Snapshots = Manifest.Snapshots
                    ?? new SnapshotSeries(
                        pointsPerEdge,
                        fields,
                        materials,
                        WriteFile(Folder, "snapshots/points.parquet", stream =>
                            SnapshotFiles.WriteAsync(stream, columns, points.Chunk(columns.Length << 16)).GetAwaiter().GetResult()
                        ),
                        []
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
        var next = Manifest;
        if (output.Samples?.From(next.Run.StoredSamples) is { Count: > 0 } samples)
        {
            var bytes = await encoder.EncodeAsync(samples);
            var file = WriteFile(Folder, $"traces/part-{next.Parts.Count:D6}.parquet", stream => stream.Write(bytes.Span));
            next = next.With([.. next.Parts, new TracePart(samples.FirstSample, samples.Count, file)]);
        }

        if (
            output.Snapshot is { } snapshot
            && next.Snapshots is { } series
            && series.Frames.All(frame => frame.Step < snapshot.Step)
        )
        {
            var file = WriteFile(Folder, $"snapshots/frame-{series.Frames.Count:D6}.parquet", stream =>
                SnapshotFiles.WriteAsync(stream, series.Fields, snapshot.Pieces).GetAwaiter().GetResult()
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
        store.Index(Folder);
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

    private static void WriteManifest(string folder, RunManifest manifest) =>
        DurableFile.Write(
            Path.Combine(folder, StoredRun.ManifestFile),
            stream => JsonSerializer.Serialize(stream, manifest, StoreJson.Default.RunManifest),
            backup: Path.Combine(folder, StoredRun.PreviousManifestFile)
        );

    private void Commit(RunManifest manifest)
    {
        if (!ReferenceEquals(manifest, Manifest))
        {
            WriteManifest(Folder, manifest);
            Manifest = manifest;
        }
    }
}
