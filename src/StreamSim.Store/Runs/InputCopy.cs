using StreamSim.Store.Files;

namespace StreamSim.Store.Runs;

/// <summary>A copy of a user's file for a run to keep.</summary>
public sealed record InputCopy(string Original, string StoredAs, byte[] Bytes, string Sha256)
{
    /// <summary>A smaller file costs little to copy, and is the kind that someone might edit in place.</summary>
    private const int SmallestShared = 64 << 10;

    /// <summary>A file of the store with the same bytes, with which the copy can share its disk space.</summary>
    public string? Twin { get; init; }

    internal StoredInput Stored => new(Original, new StoredFile(StoredAs, Bytes.Length, Sha256));

    internal void WriteInto(IDisk disk, string folder)
    {
        var path = Path.Combine(folder, StoredAs);
        if (Twin is null || Bytes.Length < SmallestShared || !disk.TryLink(Twin, path))
        {
            disk.WriteSynced(path, Bytes);
        }
    }
}
