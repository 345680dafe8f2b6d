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
    internal const string PreviousManifestFile = "manifest.previous.json";
    internal const string AcquisitionFile = "acquisition.json";
    internal const string LockFile = "run.lock";

    public StoredRun(string folder)
    {
        Folder = Path.GetFullPath(folder);

        // The lock is tested on both sides of the read, or a run that starts or ends meanwhile would look interrupted.
        var wasOwned = FileLock.IsHeld(PathOf(LockFile));
        Manifest = Read(ManifestFile, StoreJson.Default.RunManifest);
        var isAbandoned = Manifest.Run.Status == RunStatus.Running && !wasOwned && !FileLock.IsHeld(PathOf(LockFile));
        Summary = Manifest.Run with
        {
            Id = Path.GetFileName(Folder),
            Path = Folder,
            Status = isAbandoned ? RunStatus.Interrupted : Manifest.Run.Status,
        };
    }

    public string Folder { get; }

    public RunManifest Manifest { get; }

    public RunSummary Summary { get; }

    public Acquisition Acquisition => field ??= Read(AcquisitionFile, StoreJson.Default.Acquisition);

    public string PathOf(string relative) => Path.Combine(Folder, relative);

    /// <summary>A committed file, checked against the manifest.</summary>
    public Stream OpenVerified(StoredFile file)
    {
        var stream = Open(file.Path);
        var fault =
            stream.Length != file.Bytes ? $"it has {stream.Length} bytes, not {file.Bytes}"
            : Convert.ToHexStringLower(SHA256.HashData(stream)) != file.Sha256 ? "its checksum differs"
            : null;
        if (fault is not null)
        {
            stream.Dispose();
            throw new DamagedFileException(PathOf(file.Path), fault);
        }

        stream.Position = 0;
        return stream;
    }

    internal static void CheckFormat(JsonElement document, string place)
    {
        if (
            document.ValueKind == JsonValueKind.Object
            && document.TryGetProperty("format_version", out var version)
            && version.ValueKind == JsonValueKind.Number
            && version.GetDouble() > RunManifest.CurrentFormat
        )
        {
            throw new StoreRequestException(
                $"{place} has format version {version}, and this StreamSim reads up to {RunManifest.CurrentFormat}; use a newer release"
            );
        }
    }

    private FileStream Open(string relative)
    {
        try
        {
            // Sharing deletion lets the run's owner replace the file meanwhile on Windows too.
            return new FileStream(
                PathOf(relative),
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                1 << 16
            );
        }
        catch (IOException fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new DamagedFileException(PathOf(relative), "it is missing");
        }
    }

    private T Read<T>(string relative, JsonTypeInfo<T> type)
    {
        try
        {
            using var stream = Open(relative);
            using var document = JsonDocument.Parse(stream);
            CheckFormat(document.RootElement, Folder);
            return document.Deserialize(type) ?? throw new JsonException("it is empty");
        }
        catch (JsonException fault)
        {
            throw new DamagedFileException(
                PathOf(relative),
                $"it is not the JSON that was written (line {fault.LineNumber + 1})"
            );
        }
    }
}
