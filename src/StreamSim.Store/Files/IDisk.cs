namespace StreamSim.Store.Files;

/// <summary>
/// The operations by which a store changes what it keeps. A change survives a power cut only once it is synced: a file's
/// contents by <see cref="IDiskFile.Sync"/>, and a name by <see cref="SyncFolder"/>. Locks, the index and the files for
/// watchers are not written through here, because the store can lose them at any time.
/// </summary>
public interface IDisk
{
    /// <summary>Creates one folder, in a folder that exists.</summary>
    void CreateFolder(string path);

    /// <summary>Opens an empty file for writing, in place of any that has the name.</summary>
    IDiskFile Create(string path);

    void SyncFolder(string path);

    /// <summary>Gives a file or a folder another name, in one step. A file replaces any that has that name.</summary>
    void Rename(string from, string to);

    /// <summary>Gives a file a second name. Returns false where the file system cannot.</summary>
    bool TryLink(string existing, string added);

    /// <summary>Removes a file, or a folder with all that is in it. A path that names nothing is no error.</summary>
    void Delete(string path);
}

/// <summary>A file that is open for writing.</summary>
public interface IDiskFile : IDisposable
{
    /// <summary>Several threads may write at once to different parts of the file.</summary>
    void Write(long offset, ReadOnlySpan<byte> bytes);

    void Sync();
}
