using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace StreamSim.Store.Runs;

/// <summary>A run's folder, as its manifest was when this was opened. The run may still be going on.</summary>
public sealed class StoredRun
{
    public const string CaseFile = "case.conf";
    public const string PictureFile = "traces.png";
    internal const string ManifestFile = "manifest.json";
    internal const string AcquisitionFile = "acquisition.json";
    internal const string LockFile = "run.lock";

    public StoredRun(string folder)
    {
        Folder = Path.GetFullPath(folder);

        // The lock is tested on both sides of the read, or a run that starts or ends meanwhile would look interrupted.
        var wasOwned = FileLock.IsHeld(PathOf(LockFile));
        Manifest = Read(ManifestFile, StoreJson.Default.RunManifest, CheckFormat);
        var isAbandoned = Manifest.Run.Status == RunStatus.Running && !wasOwned && !FileLock.IsHeld(PathOf(LockFile));
        Summary = Manifest.Run with { Id = Path.GetFileName(Folder), Path = Folder, Status = isAbandoned ? RunStatus.Interrupted : Manifest.Run.Status };
    }

    public string Folder { get; }

    public RunManifest Manifest { get; }

    public RunSummary Summary { get; }

    public Acquisition Acquisition => field ??= Read(AcquisitionFile, StoreJson.Default.Acquisition, _ => { });

    public string PathOf(string relative) => Path.Combine(Folder, relative);

    /// <summary>A committed file's contents, checked against the manifest.</summary>
    public byte[] ReadVerified(StoredFile file)
    {
        var bytes = ReadAll(file.Path);
        return bytes.Length != file.Bytes ? throw new DamagedFileException(PathOf(file.Path), $"it has {bytes.Length} bytes, not {file.Bytes}")
            : Convert.ToHexStringLower(SHA256.HashData(bytes)) != file.Sha256 ? throw new DamagedFileException(PathOf(file.Path), "its checksum differs")
            : bytes;
    }

    private void CheckFormat(JsonElement manifest)
    {
        if (manifest.ValueKind == JsonValueKind.Object && manifest.TryGetProperty("format_version", out var version)
            && version.ValueKind == JsonValueKind.Number && version.GetDouble() > RunManifest.CurrentFormat)
        {
            throw new StoreRequestException(
                $"{Folder} has format version {version}, and this StreamSim reads up to {RunManifest.CurrentFormat}; use a newer release");
        }
    }

    private byte[] ReadAll(string relative)
    {
        try
        {
            // Sharing deletion lets the run's owner replace the file meanwhile on Windows too.
            using var stream = new FileStream(PathOf(relative), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            var bytes = new byte[stream.Length];
            stream.ReadExactly(bytes);
            return bytes;
        }
        catch (IOException fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new DamagedFileException(PathOf(relative), "it is missing");
        }
    }

    private T Read<T>(string relative, JsonTypeInfo<T> type, Action<JsonElement> check)
    {
        try
        {
            using var document = JsonDocument.Parse(ReadAll(relative));
            check(document.RootElement);
            return document.Deserialize(type) ?? throw new JsonException("it is empty");
        }
        catch (JsonException fault)
        {
            throw new DamagedFileException(PathOf(relative), fault.Message);
        }
    }
}
