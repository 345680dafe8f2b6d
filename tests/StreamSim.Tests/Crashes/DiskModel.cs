namespace StreamSim.Tests.Crashes;

/// <summary>What a stop does to the changes that have not been synced.</summary>
internal enum Loss
{
    /// <summary>The process is killed, and the system still has all that it did.</summary>
    Nothing,

    Everything,

    /// <summary>Names survive, and data does not.</summary>
    Data,

    /// <summary>In each folder only the last change survives, which is the worst order for a file system to choose.</summary>
    AllButNewest,

    /// <summary>Each change of a folder survives or not, and each file is torn at a random place.</summary>
    AtRandom,
}

/// <summary>
/// A file system that promises no more than POSIX does: a file's data is safe once the file is synced, a name is safe once its
/// folder is synced, and a rename is atomic.
/// </summary>
internal sealed class DiskModel
{
    private readonly Node root = new(isFolder: true);

    /// <param name="start">The contents at first, all of which are synced.</param>
    public DiskModel(DiskImage start)
    {
        foreach (var (path, bytes) in start)
        {
            var node = new Node(isFolder: bytes is null) { Bytes = bytes ?? [], SyncedBytes = bytes ?? [] };
            var folder = Find(Path.GetDirectoryName(path)!)!;
            folder.Entries[Path.GetFileName(path)] = folder.SyncedEntries[Path.GetFileName(path)] = node;
        }
    }

    public void Apply(DiskOperation operation)
    {
        var (node, name) = (Find(operation.Path), Path.GetFileName(operation.Path));
        switch (operation.Kind)
        {
            case OperationKind.CreateFolder or OperationKind.Create when node is null:
                Change(operation.Path, new Naming(null, name, new Node(operation.Kind == OperationKind.CreateFolder)));
                break;
            case OperationKind.Create:
                node!.Bytes = [];
                break;
            case OperationKind.Write when node is not null:
                var bytes = new byte[Math.Max(node.Bytes.Length, operation.Offset + operation.Bytes.Length)];
                node.Bytes.CopyTo(bytes, 0);
                operation.Bytes.CopyTo(bytes, operation.Offset);
                node.Bytes = bytes;
                break;
            case OperationKind.Sync:
                node!.SyncedBytes = node.Bytes;
                break;
            case OperationKind.SyncFolder when node is not null:
                node.Unsynced.ForEach(change => change.ApplyTo(node.SyncedEntries));
                node.Unsynced.Clear();
                break;
            case OperationKind.Rename:
                Assert.Equal(Path.GetDirectoryName(operation.Path), Path.GetDirectoryName(operation.Target));
                Change(operation.Path, new Naming(name, Path.GetFileName(operation.Target), node));
                break;
            case OperationKind.Link:
                Change(operation.Target, new Naming(null, Path.GetFileName(operation.Target), node));
                break;
            case OperationKind.Delete when node is not null:
                Change(operation.Path, new Naming(name, null, null));
                break;
        }
    }

    /// <summary>What the disk holds after a stop.</summary>
    public DiskImage After(Loss loss, int seed = 0)
    {
        var image = new DiskImage();
        AddSurvivors(image, root, "", loss, new Random(seed));
        return image;
    }

    private static void AddSurvivors(DiskImage image, Node folder, string path, Loss loss, Random random)
    {
        var entries = new SortedDictionary<string, Node>(folder.SyncedEntries, StringComparer.Ordinal);
        var surviving = loss switch
        {
            Loss.Everything => [],
            Loss.AllButNewest => folder.Unsynced.TakeLast(1),
            Loss.AtRandom => folder.Unsynced.Where(_ => random.Next(2) == 0),
            _ => folder.Unsynced,
        };
        foreach (var change in surviving)
        {
            change.ApplyTo(entries);
        }

        foreach (var (name, node) in entries)
        {
            image[Path.Combine(path, name)] = node.IsFolder ? null : SurvivingBytes(node, loss, random);
            if (node.IsFolder)
            {
                AddSurvivors(image, node, Path.Combine(path, name), loss, random);
            }
        }
    }

    private static byte[] SurvivingBytes(Node file, Loss loss, Random random)
    {
        if (loss == Loss.Nothing || file.Bytes == file.SyncedBytes)
        {
            return file.Bytes;
        }

        if (loss != Loss.AtRandom)
        {
            return file.SyncedBytes;
        }

        // The file has its new length, and zeros where its blocks were not written.
        var torn = new byte[file.Bytes.Length];
        Array.Copy(file.Bytes, torn, random.Next(torn.Length));
        return torn;
    }

    private void Change(string path, Naming change)
    {
        var folder = Find(Path.GetDirectoryName(path)!)!;
        change.ApplyTo(folder.Entries);
        folder.Unsynced.Add(change);
    }

    private Node? Find(string path) =>
        path.Split(Path.DirectorySeparatorChar)
            .Where(name => name is not ("" or "."))
            .Aggregate((Node?)root, (folder, name) => folder?.Entries.GetValueOrDefault(name));

    private sealed class Node(bool isFolder)
    {
        public bool IsFolder => isFolder;

        public byte[] Bytes { get; set; } = [];

        public byte[] SyncedBytes { get; set; } = [];

        public Dictionary<string, Node> Entries { get; } = [];

        public Dictionary<string, Node> SyncedEntries { get; } = [];

        public List<Naming> Unsynced { get; } = [];
    }

    /// <summary>One atomic change of a folder. A rename both removes a name and adds one.</summary>
    private sealed record Naming(string? Removed, string? Added, Node? Node)
    {
        public void ApplyTo(IDictionary<string, Node> entries)
        {
            if (Removed is not null)
            {
                entries.Remove(Removed);
            }

            if (Added is not null)
            {
                entries[Added] = Node!;
            }
        }
    }
}
