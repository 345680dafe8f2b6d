using StreamSim.Store.Files;

namespace StreamSim.Store.Runs;

/// <summary>A run's folder, as its manifest was when this was opened. The run may still be going on.</summary>
public sealed class StoredRun
{
    public const string CaseFile = "case.conf";
    internal const string ManifestFile = "manifest.json";
    internal const string PreviousManifestFile = "manifest.previous.json";
    internal const string AcquisitionFile = "acquisition.json";
    internal const string LabelsFile = "labels.json";

    public StoredRun(string folder, Action<string>? warn = null)
    {
        Folder = Path.GetFullPath(folder);

        // The lock is tested on both sides of the read, or a run that starts or ends meanwhile would look interrupted.
        var wasOwned = OwnedFolder.IsOwned(Folder);
        Manifest = JsonFile.Read(PathOf(ManifestFile), StoreJson.Default.RunManifest, out var isSealed);
        IsSealed = isSealed;
        var isAbandoned = Manifest.Run.Status == RunStatus.Running && !wasOwned && !OwnedFolder.IsOwned(Folder);
        Summary = ReadLabels(Folder, warn).AddTo(Manifest.Run) with
        {
            Fused = Math.Max(1, Manifest.Run.Fused),
            Id = Path.GetFileName(Folder),
            Path = Folder,
            Status = isAbandoned ? RunStatus.Interrupted : Manifest.Run.Status,
        };
    }

    public string Folder { get; }

    /// <summary>The path of the picture that a run draws as it ends.</summary>
    public static string PictureOf(RunSummary run) => Path.Combine(run.Path!, run.HasModes() ? "modes.png" : "traces.png");

    public RunManifest Manifest { get; }

    public RunSummary Summary { get; }

    public Acquisition Acquisition
    {
        get => field ??= JsonFile.Read(PathOf(AcquisitionFile), StoreJson.Default.Acquisition);
        internal set;
    }

    /// <summary>Whether its manifest has a checksum. Those that release 0.1 wrote have none.</summary>
    internal bool IsSealed { get; }

    public string PathOf(string relative) => Path.Combine(Folder, relative);

    /// <summary>A committed file, checked against the manifest.</summary>
    public Stream OpenVerified(StoredFile file) => file.OpenVerified(PathOf(file.Path));

    /// <summary>A run can do without its labels, so damage to them is only reported.</summary>
    internal static RunLabels ReadLabels(string folder, Action<string>? warn)
    {
        try
        {
            return Path.Combine(folder, LabelsFile) is var path && File.Exists(path)
                ? JsonFile.Read(path, StoreJson.Default.RunLabels)
                : RunLabels.None;
        }
        catch (DamagedFileException fault)
        {
            warn?.Invoke($"{fault.Message}; the run's tags, note and parameters are left out");
            return RunLabels.None;
        }
    }
}
