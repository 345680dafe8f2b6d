using System.Text;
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

    private Acquisition? acquisition;

    public StoredRun(string folder, Action<string>? warn = null)
        : this(folder, warn, ManifestFile) { }

    internal StoredRun(string folder, Action<string>? warn, string manifestFile)
    {
        Folder = Path.GetFullPath(folder);

        // The lock is tested on both sides of the read, or a run that starts or ends meanwhile would look interrupted.
        var wasOwned = OwnedFolder.IsOwned(Folder);
        Manifest = JsonFile.Read(PathOf(manifestFile), StoreJson.Default.RunManifest, out var isSealed);
        IsManifestSealed = isSealed;
        var isAbandoned = Manifest.Run.Status == RunStatus.Running && !wasOwned && !OwnedFolder.IsOwned(Folder);
        Labels = ReadLabels(Folder, warn);
        Summary = Labels.AddTo(Manifest.Run) with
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

    public RunSummary Summary { get; internal set; }

    public Acquisition Acquisition
    {
        get
        {
            if (acquisition is null)
            {
                acquisition = JsonFile.Read(PathOf(AcquisitionFile), StoreJson.Default.Acquisition, out var isSealed);
                IsAcquisitionSealed = isSealed;
            }

            return acquisition;
        }
    }

    internal RunLabels Labels { get; }

    /// <summary>Whether the manifest has a checksum. Files that release 0.1 wrote have none.</summary>
    internal bool IsManifestSealed { get; }

    /// <summary>Known once the acquisition has been read.</summary>
    internal bool IsAcquisitionSealed { get; private set; }

    public string PathOf(string relative) => Path.Combine(Folder, relative);

    /// <summary>A committed file, checked against the manifest.</summary>
    public Stream OpenVerified(StoredFile file) => file.OpenVerified(PathOf(file.Path));

    /// <summary>A run can do without its labels, so damage to them is only reported.</summary>
    internal static RunLabels ReadLabels(string folder, Action<string>? warn)
    {
        var path = Path.Combine(folder, LabelsFile);
        try
        {
            if (!File.Exists(path))
            {
                return RunLabels.None;
            }

            var labels = JsonFile.Read(path, StoreJson.Default.RunLabels, out var isSealed);
            return labels with { MayHaveStaleValues = !isSealed };
        }
        catch (DamagedFileException fault)
        {
            warn?.Invoke($"{fault.Message}; the run's tags, note and parameters are left out");
            return RunLabels.None;
        }
    }

    /// <summary>Whether the case file still says what the manifest does.</summary>
    internal bool HasItsCase() =>
        File.Exists(PathOf(CaseFile)) && Encoding.UTF8.GetString(DurableFile.ReadShared(PathOf(CaseFile))) == Manifest.Case;

    internal void Replace(Acquisition rebuilt) => (acquisition, IsAcquisitionSealed) = (rebuilt, true);
}
