using StreamSim.Cases.Hocon;

namespace StreamSim.Cases.Inputs;

/// <summary>A user's file, read once, so that the run stores exactly the bytes that it was computed from.</summary>
/// <param name="StoredAs">The name of its copy, relative to the resolved case.</param>
public sealed record InputFile(string Path, string StoredAs, byte[] Bytes)
{
    public Origin Origin => new(Path);

    /// <summary>Whether it has been read as text in a code page that it does not state.</summary>
    internal bool IsEncodingGuessed { get; private set; }

    internal string ReadText()
    {
        var text = TextDecoder.Decode(Bytes, Path, out var isGuess);
        IsEncodingGuessed = isGuess;
        return text;
    }
}

/// <summary>Every file that a case reads.</summary>
internal sealed class InputFiles(string casePath)
{
    private readonly OrderedDictionary<string, InputFile> files = [];

    public IReadOnlyList<InputFile> All => [.. files.Values];

    /// <summary>The values of the case that name files, and the names of their copies.</summary>
    public Dictionary<Node, string> Copies { get; } = [];

    /// <summary>A path is relative to the file in which it is written, or to the case if it came from the command line.</summary>
    public string Resolve(string path, Origin origin) =>
        Path.Combine(Path.GetDirectoryName(origin.Line > 0 ? origin.File : casePath) ?? "", path.Replace('\\', '/'));

    public InputFile Read(string path, Origin origin, int mostBytes)
    {
        try
        {
            var key = Path.GetFullPath(path);
            var safeName = string.Concat(
                Path.GetFileName(key).TakeLast(60).Select(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-' ? c : '_')
            );
            return files.TryGetValue(key, out var known)
                ? known
                : files[key] = new InputFile(path, $"inputs/{files.Count}-{safeName}", ReadBytes(path, origin, mostBytes));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause =
                Directory.Exists(path) ? "it is a folder"
                : fault is FileNotFoundException or DirectoryNotFoundException ? "there is no such file"
                : fault.Message;
            throw new InputException(origin, origin == new Origin(path) ? cause : $"cannot read \"{path}\": {cause}");
        }
    }

    private static byte[] ReadBytes(string path, Origin origin, int mostBytes)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        var length = stream.CanSeek ? stream.Length : 0;
        using var bytes = new MemoryStream(length <= mostBytes ? (int)length : 0);
        var buffer = new byte[1 << 16];
        while (Math.Max(length, bytes.Length) <= mostBytes && stream.Read(buffer) is > 0 and var count)
        {
            bytes.Write(buffer, 0, count);
        }

        return Math.Max(length, bytes.Length) > mostBytes
                ? throw new InputException(origin, $"\"{path}\" is larger than the limit of {mostBytes >> 20} MB for such a file")
            : bytes.Length == bytes.Capacity ? bytes.GetBuffer()
            : bytes.ToArray();
    }
}
