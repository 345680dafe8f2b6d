using System.Security.Cryptography;

namespace StreamSim.Tests.Crashes;

/// <summary>A tree of folders and files in memory, by relative path. A folder has null for its bytes.</summary>
internal sealed class DiskImage() : SortedDictionary<string, byte[]?>(StringComparer.Ordinal)
{
    /// <summary>Leaves out the index, the locks and the files for watchers, which are not written through the disk.</summary>
    public static DiskImage Read(string root)
    {
        var image = new DiskImage();
        foreach (var entry in new DirectoryInfo(root).EnumerateFileSystemInfos("*", SearchOption.AllDirectories))
        {
            var isDispensable = entry.Extension == ".lock" || entry.Name is "index.db" or "index-log.db" or "live.json";
            if (!isDispensable)
            {
                image[Path.GetRelativePath(root, entry.FullName)] = entry is FileInfo ? File.ReadAllBytes(entry.FullName) : null;
            }
        }

        return image;
    }

    public void WriteTo(string root)
    {
        foreach (var (path, bytes) in this)
        {
            if (bytes is null)
            {
                Directory.CreateDirectory(Path.Combine(root, path));
            }
            else
            {
                File.WriteAllBytes(Path.Combine(root, path), bytes);
            }
        }
    }

    /// <summary>A line for each path, with a hash of its bytes.</summary>
    public string Listing() =>
        string.Join('\n', this.Select(entry => $"{entry.Key} {Convert.ToHexString(SHA256.HashData(entry.Value ?? []))[..12]}"));
}
