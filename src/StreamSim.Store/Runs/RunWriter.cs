using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using StreamSim.Store.Traces;

namespace StreamSim.Store.Runs;

/// <summary>A copy of a user's file for a run to keep.</summary>
public sealed record InputCopy(string Original, string StoredAs, byte[] Bytes);

/// <summary>The one owner of a run's folder. Files are written whole and synced, and count once the manifest lists them.</summary>
public sealed class RunWriter : IDisposable
{
    private readonly RunStore store;
    private readonly IDisposable ownership;
    private readonly PartEncoder encoder;

    private RunWriter(RunStore store, string folder, IDisposable ownership, RunManifest manifest, Acquisition acquisition)
    {
        (this.store, Folder, this.ownership, Manifest) = (store, folder, ownership, manifest);
        encoder = new PartEncoder(acquisition.Channels, manifest.Run.Interval);
    }

    public string Folder { get; }

    public RunManifest Manifest { get; private set; }

    /// <summary>Starts a run. Its folder is prepared under another name, so that a kill leaves a whole run or none.</summary>
    public static RunWriter Create(RunStore store, RunSummary run, string resolvedCase, IEnumerable<InputCopy> inputs, Acquisition acquisition)
    {
        var folder = store.FolderOf(run.Id);
        var draft = folder + DurableFile.TemporarySuffix;
        Directory.CreateDirectory(Path.Combine(draft, "inputs"));
        Directory.CreateDirectory(Path.Combine(draft, "traces"));
        try
        {
            var manifest = new RunManifest(
                RunManifest.CurrentFormat, run, resolvedCase,
                [.. inputs.Select(input => new StoredInput(input.Original, WriteFile(draft, input.StoredAs, input.Bytes)))], []);
            WriteFile(draft, StoredRun.CaseFile, Encoding.UTF8.GetBytes(resolvedCase));
            WriteFile(draft, StoredRun.AcquisitionFile, JsonSerializer.SerializeToUtf8Bytes(acquisition, StoreJson.Default.Acquisition));
            WriteManifest(draft, manifest);
            Directory.Move(draft, folder);
            var writer = new RunWriter(store, folder, Own(folder), manifest, acquisition);
            DurableFile.SyncFolder(Path.GetDirectoryName(folder)!);
            store.Index(folder);
            return writer;
        }
        catch when (Directory.Exists(draft))
        {
            Directory.Delete(draft, recursive: true);
            throw;
        }
    }

    /// <summary>Stores the next samples of every channel as a part, and commits it.</summary>
    public async Task AppendAsync(SampleBlock samples)
    {
        var bytes = await encoder.EncodeAsync(samples);
        var part = new TracePart(samples.FirstSample, samples.Count, WriteFile(Folder, $"traces/part-{Manifest.Parts.Count:D6}.parquet", bytes));
        Commit(Manifest with { Run = Manifest.Run with { StoredSamples = part.FirstSample + part.Samples }, Parts = [.. Manifest.Parts, part] });
    }

    /// <summary>Records how the run ended, and indexes it.</summary>
    public void Finish(Func<RunSummary, RunSummary> outcome)
    {
        Commit(Manifest with { Run = outcome(Manifest.Run) with { Finished = DateTime.UtcNow } });
        store.Index(Folder);
    }

    public void Dispose() => ownership.Dispose();

    private static IDisposable Own(string folder) =>
        FileLock.Acquire(Path.Combine(folder, StoredRun.LockFile), TimeSpan.FromSeconds(2))
        ?? throw new StoreRequestException($"run {Path.GetFileName(folder)} is in use by another process");

    private static StoredFile WriteFile(string folder, string relative, ReadOnlyMemory<byte> bytes)
    {
        DurableFile.Write(Path.Combine(folder, relative), bytes);
        return new StoredFile(relative, bytes.Length, Convert.ToHexStringLower(SHA256.HashData(bytes.Span)));
    }

    private static void WriteManifest(string folder, RunManifest manifest) => DurableFile.Write(
        Path.Combine(folder, StoredRun.ManifestFile), stream => JsonSerializer.Serialize(stream, manifest, StoreJson.Default.RunManifest));

    private void Commit(RunManifest manifest)
    {
        WriteManifest(Folder, manifest);
        Manifest = manifest;
    }
}
