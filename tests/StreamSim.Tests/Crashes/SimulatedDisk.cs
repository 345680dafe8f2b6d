using System.Text.RegularExpressions;
using StreamSim.Store.Files;

namespace StreamSim.Tests.Crashes;

/// <param name="Operation">The name of the operation that fails.</param>
/// <param name="IsFullDisk">Whether all that needs space fails from then on. If not, it is one input/output error.</param>
internal sealed record DiskFault(string Operation, bool IsFullDisk);

/// <summary>
/// A disk that can fail. It changes real files, so that the store can read them, and keeps a model of what has been synced in
/// place of syncing.
/// </summary>
internal sealed partial class SimulatedDisk(string root, DiskModel model) : IDisk
{
    private static readonly SystemDisk Real = SystemDisk.Instance;

    private readonly Lock gate = new();
    private readonly Dictionary<string, int> idNumbers = [];
    private readonly Dictionary<string, int> repeats = [];

    public DiskModel Model => model;

    public DiskFault? Fault { get; set; }

    public bool HasFailed { get; private set; }

    /// <summary>Chooses syncs that have no effect, as if the store had left them out.</summary>
    public Regex? IgnoredSyncs { get; set; }

    /// <summary>Is told of each operation before it is done.</summary>
    public Action<DiskOperation> Watcher { get; set; } = _ => { };

    /// <summary>The operations that took effect, in order.</summary>
    public List<DiskOperation> Done { get; } = [];

    public void CreateFolder(string path) => Do(new(OperationKind.CreateFolder, Relative(path)), () => Real.CreateFolder(path));

    public IDiskFile Create(string path)
    {
        IDiskFile? file = null;
        Do(new(OperationKind.Create, Relative(path)), () => file = Real.Create(path));
        return new OpenFile(this, Relative(path), file!);
    }

    public void SyncFolder(string path) => Do(new(OperationKind.SyncFolder, Relative(path)), () => { });

    public void Rename(string from, string to) =>
        Do(new(OperationKind.Rename, Relative(from), Relative(to)), () => Real.Rename(from, to));

    public bool TryLink(string existing, string added)
    {
        try
        {
            Do(new(OperationKind.Link, Relative(existing), Relative(added)), () => Assert.True(Real.TryLink(existing, added)));
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    /// <summary>A folder goes file by file, so that a stop can leave some of it.</summary>
    public void Delete(string path)
    {
        if (Directory.Exists(path))
        {
            foreach (var entry in Directory.GetFileSystemEntries(path).Order(StringComparer.Ordinal))
            {
                Delete(entry);
            }
        }

        Do(new(OperationKind.Delete, Relative(path)), () => Real.Delete(path));
    }

    /// <summary>The id of a run or a campaign, and the random part of a draft's name.</summary>
    [GeneratedRegex(@"(?<=(runs|campaigns)/)(?<id>\w+)(\.[0-9a-f]{8})?")]
    private static partial Regex RandomName();

    private string Relative(string path) => Path.GetRelativePath(root, path);

    private void Do(DiskOperation operation, Action onRealFiles)
    {
        lock (gate)
        {
            operation = operation with { Name = NameOf(operation) };
            Watcher(operation);
            var isFull = HasFailed && Fault?.IsFullDisk == true;
            if (Fault is { } fault && (fault.Operation == operation.Name || (isFull && operation.NeedsSpace)))
            {
                HasFailed = true;
                throw new IOException(fault.IsFullDisk ? "No space left on device" : "Input/output error");
            }

            onRealFiles();
            if (!operation.IsSync || IgnoredSyncs?.IsMatch(operation.Name) != true)
            {
                model.Apply(operation);
                Done.Add(operation);
            }
        }
    }

    /// <summary>Ids are random, so they are numbered in the order in which they appear.</summary>
    private string NameOf(DiskOperation operation)
    {
        var name = RandomName()
            .Replace($"{operation.Kind} {operation.Path}", match =>
            {
                idNumbers.TryAdd(match.Groups["id"].Value, idNumbers.Count + 1);
                return $"ID{idNumbers[match.Groups["id"].Value]}";
            });
        repeats[name] = repeats.GetValueOrDefault(name) + 1;
        return $"{name} #{repeats[name]}";
    }

    private sealed class OpenFile(SimulatedDisk disk, string path, IDiskFile real) : IDiskFile
    {
        public void Write(long offset, ReadOnlySpan<byte> bytes)
        {
            var write = new DiskOperation(OperationKind.Write, path) { Offset = offset, Bytes = bytes.ToArray() };
            disk.Do(write, () => real.Write(offset, write.Bytes));
        }

        public void Sync() => disk.Do(new(OperationKind.Sync, path), () => { });

        public void Dispose() => real.Dispose();
    }
}
