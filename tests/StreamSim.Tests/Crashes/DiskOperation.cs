namespace StreamSim.Tests.Crashes;

internal enum OperationKind
{
    CreateFolder,
    Create,
    Write,
    Sync,
    SyncFolder,
    Rename,
    Link,
    Delete,
}

/// <summary>One call that the store made to its disk. Paths are relative to the disk's root.</summary>
/// <param name="Target">The new name that a rename or a link gives.</param>
internal sealed record DiskOperation(OperationKind Kind, string Path, string Target = "")
{
    public long Offset { get; init; }

    public byte[] Bytes { get; init; } = [];

    /// <summary>Such as "Sync results/runs/ID1/manifest.json.tmp #3". It is the same in each play of a scenario.</summary>
    public string Name { get; init; } = "";

    public bool IsSync => Kind is OperationKind.Sync or OperationKind.SyncFolder;

    public bool NeedsSpace => Kind is not (OperationKind.SyncFolder or OperationKind.Rename or OperationKind.Delete);
}
