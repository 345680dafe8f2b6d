using System.Text;
using StreamSim.Store.Files;

namespace StreamSim.Store.Runs;

public static class RunRecovery
{
    /// <summary>
    /// Takes a run over in order to continue it. Output that is damaged is named and dropped, with all that follows it, to be
    /// computed again. Only the inputs cannot be replaced.
    /// </summary>
    public static RunWriter Reopen(RunStore store, string reference, Action<string> warn)
    {
        var folder = store.FolderOf(store.Resolve(reference));
        var ownership = OwnedFolder.Own(folder);
        try
        {
            var run = OpenOrRestore(store.Disk, folder, warn);
            var manifest = run.Manifest;

            // A killed process may have left its last changes unsynced, and all that follows builds on them.
            store.Disk.SyncFolder(folder);
            store.Disk.SyncFolder(Path.GetDirectoryName(folder)!);

            // The first input is the case as the user wrote it, and the resolved case in the manifest replaces that.
            foreach (
                var input in manifest.Inputs.Where(input => manifest.Case.Contains(input.File.Path, StringComparison.Ordinal))
            )
            {
                run.OpenVerified(input.File).Dispose();
            }

            if (!File.Exists(run.PathOf(StoredRun.CaseFile)) || File.ReadAllText(run.PathOf(StoredRun.CaseFile)) != manifest.Case)
            {
                warn($"{run.PathOf(StoredRun.CaseFile)} was changed, and is restored from the manifest");
                store.Disk.WriteDurably(run.PathOf(StoredRun.CaseFile), Encoding.UTF8.GetBytes(manifest.Case));
            }

            if (RebuildAcquisition(store, run, warn))
            {
                store.Disk.WriteDurably(
                    run.PathOf(StoredRun.AcquisitionFile),
                    JsonFile.Encode(run.Acquisition, StoreJson.Default.Acquisition)
                );
            }

            bool IsWhole(StoredFile file, string remedy)
            {
                try
                {
                    run.OpenVerified(file).Dispose();
                    return true;
                }
                catch (DamagedFileException fault)
                {
                    warn($"{fault.Message}; {remedy}");
                    return false;
                }
            }

            const string Again = "it will be computed again";
            var whole = manifest.With([.. manifest.Parts.TakeWhile(part => IsWhole(part.File, Again))]) with
            {
                Checkpoints =
                [
                    .. manifest.Checkpoints.Where(checkpoint => IsWhole(checkpoint.File, "falling back to the state before it")),
                ],
                Peaks =
                    manifest.CurrentPeaks is { } peaks && IsWhole(peaks, "the peaks will be measured again")
                        ? manifest.Peaks
                        : null,
                Snapshots =
                    manifest.Snapshots is { } series && IsWhole(series.Points, Again)
                        ? series with
                        {
                            Frames = [.. series.Frames.TakeWhile(frame => IsWhole(frame.File, Again))],
                        }
                        : null,
            };
            var hasLostOutput =
                whole.Outputs.Count() - whole.Checkpoints.Count < manifest.Outputs.Count() - manifest.Checkpoints.Count;
            var writer = new RunWriter(store, ownership, run);
            writer.Reduce(
                whole.Outputs.Count() == manifest.Outputs.Count() && whole.Peaks == manifest.Peaks
                    ? manifest
                    : whole with
                    {
                        Peaks = hasLostOutput ? null : whole.Peaks,
                        Run = whole.Run with { Status = hasLostOutput ? RunStatus.Interrupted : whole.Run.Status },
                    }
            );
            return writer;
        }
        catch
        {
            ownership.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Gives a run the acquisition that its case describes, in memory, if the stored one is damaged. Returns whether it was.
    /// </summary>
    internal static bool RebuildAcquisition(RunStore store, StoredRun run, Action<string> warn)
    {
        try
        {
            RunAudit.CheckAcquisition(run);
            return false;
        }
        catch (DamagedFileException fault)
        {
            if (store.AcquisitionFromCase?.Invoke(run) is not { } rebuilt || rebuilt.Channels.Count != run.Summary.Channels)
            {
                throw;
            }

            warn($"{fault.Message}; it is rebuilt from the run's case");
            run.Acquisition = rebuilt;
            return true;
        }
    }

    private static StoredRun OpenOrRestore(IDisk disk, string folder, Action<string> warn)
    {
        StoredRun Open()
        {
            var run = new StoredRun(folder);
            RunAudit.CheckInterval(run);
            return run;
        }

        var previous = Path.Combine(folder, StoredRun.PreviousManifestFile);
        try
        {
            return Open();
        }
        catch (DamagedFileException fault) when (File.Exists(previous))
        {
            warn($"{fault.Message}; going back to the manifest before it");
            disk.WriteDurably(Path.Combine(folder, StoredRun.ManifestFile), File.ReadAllBytes(previous));
            return Open();
        }
    }
}
