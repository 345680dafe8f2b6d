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
            // A killed process may have left its last changes unsynced, and all that follows builds on them.
            store.Disk.SyncFolder(folder);
            store.Disk.SyncFolder(Path.GetDirectoryName(folder)!);

            var run = OpenOrRestore(store.Disk, folder, warn);
            CheckInputs(run);
            if (!run.HasItsCase())
            {
                warn($"{run.PathOf(StoredRun.CaseFile)} was changed, and is restored from the manifest");
                store.Disk.WriteDurably(run.PathOf(StoredRun.CaseFile), Encoding.UTF8.GetBytes(run.Manifest.Case));
            }

            if (RebuildAcquisition(store, run, warn))
            {
                var encoded = JsonFile.Encode(run.Acquisition, StoreJson.Default.Acquisition);
                store.Disk.WriteDurably(run.PathOf(StoredRun.AcquisitionFile), encoded);
            }

            var writer = new RunWriter(store, ownership, run);
            writer.Reduce(WithoutDamage(run, warn));
            return writer;
        }
        catch (DamagedFileException fault)
        {
            ownership.Dispose();
            throw fault.WithRemedy("that cannot be mended, so restore it from a backup, or run the case again");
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
            CheckInputs(run);
            var rebuilt = run.HasItsCase() ? store.AcquisitionFromCase?.Invoke(run) : null;
            if (rebuilt is null || rebuilt.Channels.Count != run.Summary.Channels)
            {
                throw;
            }

            warn($"{fault.Message}; it is rebuilt from the run's case");
            run.Replace(rebuilt);
            return true;
        }
    }

    /// <summary>Only inputs that the resolved case names are needed. The case as the user wrote it is not among them.</summary>
    private static void CheckInputs(StoredRun run)
    {
        foreach (var file in run.Manifest.Inputs.Select(input => input.File))
        {
            if (run.Manifest.Case.Contains(file.Path, StringComparison.Ordinal))
            {
                run.OpenVerified(file).Dispose();
            }
        }
    }

    private static StoredRun OpenOrRestore(IDisk disk, string folder, Action<string> warn)
    {
        try
        {
            var run = new StoredRun(folder, warn);
            RunAudit.CheckManifest(run);
            return run;
        }
        catch (DamagedFileException fault)
        {
            var previous = RunAudit.TryOpenPrevious(folder);
            if (previous is null)
            {
                throw;
            }

            warn($"{fault.Message}; going back to the manifest before it");
            var contents = DurableFile.ReadShared(previous.PathOf(StoredRun.PreviousManifestFile));
            disk.WriteDurably(previous.PathOf(StoredRun.ManifestFile), contents);
            return previous;
        }
    }

    /// <summary>Returns the run's own manifest if all that it lists is whole.</summary>
    private static RunManifest WithoutDamage(StoredRun run, Action<string> warn)
    {
        var isDamaged = false;
        bool IsWhole(StoredFile file, string remedy = "it will be computed again")
        {
            try
            {
                run.OpenVerified(file).Dispose();
                return true;
            }
            catch (DamagedFileException fault)
            {
                warn($"{fault.Message}; {remedy}");
                isDamaged = true;
                return false;
            }
        }

        var manifest = run.Manifest;
        var whole = manifest.With([.. manifest.Parts.TakeWhile(part => IsWhole(part.File))]);
        if (manifest.Snapshots is { } series)
        {
            var frames = series.Frames.TakeWhile(frame => IsWhole(frame.File));
            whole = whole with { Snapshots = IsWhole(series.Points) ? series with { Frames = [.. frames] } : null };
        }

        if (isDamaged)
        {
            whole = whole with { Peaks = null, Run = whole.Run with { Status = RunStatus.Interrupted } };
        }
        else if (manifest.CurrentPeaks is { } peaks && !IsWhole(peaks, "the peaks will be measured again"))
        {
            whole = whole with { Peaks = null };
        }

        var checkpoints = manifest.Checkpoints.Where(each => IsWhole(each.File, "falling back to the state before it")).ToList();
        return isDamaged ? whole with { Checkpoints = checkpoints } : manifest;
    }
}
