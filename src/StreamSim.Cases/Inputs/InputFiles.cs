using StreamSim.Cases.Hocon;

namespace StreamSim.Cases.Inputs;

/// <summary>Every file that a case reads.</summary>
internal sealed class InputFiles(string casePath, SharedSetup setup)
{
    private OrderedDictionary<string, InputFile> files = [];

    public SharedSetup Setup => setup;

    /// <summary>The files that exist, by the names of their copies; null for those of the file system.</summary>
    public IReadOnlyList<InputFile>? Only { get; init; }

    public IReadOnlyList<InputFile> All => [.. files.Values];

    /// <summary>The values of the case that name files, and those files.</summary>
    public Dictionary<Node, InputFile> Copies { get; } = [];

    /// <summary>Another set, which starts with the files read so far.</summary>
    public InputFiles Fork() => new(casePath, setup) { files = new(files) };

    public void ReportGuessedEncodings(Diagnostics diagnostics)
    {
        foreach (var file in files.Values.Where(file => file.IsEncodingGuessed))
        {
            diagnostics.Add(
                Severity.Note,
                file.Origin,
                "",
                "this is not Unicode, so it is read as Windows-1252; if its names look wrong, save it as UTF-8"
            );
        }
    }

    /// <summary>A path is relative to the file in which it is written, or to the case if it came from the command line.</summary>
    public string Resolve(string path, Origin origin) =>
        InputFile.NamesRun(path)
            ? path
            : Path.Combine(Path.GetDirectoryName(origin.Line > 0 ? origin.File : casePath) ?? "", path.Replace('\\', '/'));

    public InputFile Read(string path, Origin origin, int mostBytes)
    {
        if (Only is not null)
        {
            return Only.FirstOrDefault(file => file.StoredAs == path)
                ?? throw new InputException(origin, $"{Spelling.Quote(path)} is not among the case's inputs");
        }

        try
        {
            var key = Path.GetFullPath(path);
            var safeName = string.Concat(
                Path.GetFileName(key).TakeLast(60).Select(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-' ? c : '_')
            );
            return files.TryGetValue(key, out var known)
                ? known
                : files[key] = new InputFile(
                    path,
                    $"inputs/{files.Count}-{safeName}",
                    setup.File(key, () =>
                        InputFile.NamesRun(path) && setup.StoredRuns is { } tableOf
                            ? tableOf(path[4..])
                            : ReadBytes(path, origin, mostBytes)
                    )
                );
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause =
                Directory.Exists(path) ? "it is a folder"
                : fault is FileNotFoundException && File.Exists(path + ".conf")
                    ? $"there is no such file; did you mean {Spelling.Quote(path + ".conf")}?"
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
