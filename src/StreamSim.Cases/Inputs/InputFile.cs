using System.Collections.Concurrent;
using System.Security.Cryptography;

namespace StreamSim.Cases.Inputs;

/// <summary>A file's bytes, and what has been made of them. The members of a sweep share one.</summary>
public sealed class FileContents(byte[] bytes)
{
    private readonly ConcurrentDictionary<string, Lazy<object>> results = [];

    public byte[] Bytes => bytes;

    public string Sha256 => field ??= Convert.ToHexStringLower(SHA256.HashData(bytes));

    /// <summary>Does something with the bytes only the first time that it is asked for by that name.</summary>
    internal T Once<T>(string name, Func<T> read)
        where T : class => (T)results.GetOrAdd(name, _ => new Lazy<object>(read)).Value;
}

/// <summary>A user's file, read once, so that the run stores exactly the bytes that it was computed from.</summary>
/// <param name="StoredAs">The name of its copy, relative to the resolved case.</param>
public sealed record InputFile(string Path, string StoredAs, FileContents Contents)
{
    /// <summary>Whether a path stands for a stored run.</summary>
    public static bool NamesRun(string path) => path.StartsWith("run:", StringComparison.Ordinal);

    public Origin Origin => new(Path);

    public byte[] Bytes => Contents.Bytes;

    /// <summary>Whether it has been read as text in a code page that it does not state.</summary>
    internal bool IsEncodingGuessed { get; private set; }

    internal string ReadText()
    {
        var text = TextDecoder.Decode(Bytes, Path, out var isGuess);
        IsEncodingGuessed = isGuess;
        return text;
    }
}
