using StreamSim.Cases.Inputs;

namespace StreamSim.Cases.Hocon;

/// <summary>A case as one tree: the defaults, then the file with its includes, then the overrides.</summary>
internal sealed class CaseDocument(InputFiles inputs)
{
    private const string Option = "--set";

    private readonly List<string> open = [];
    private int includes;
    private long characters;

    /// <summary>The top-level keys that substitutions use.</summary>
    public IReadOnlySet<string> Variables { get; private set; } = new HashSet<string>();

    public ObjectNode Load(string path, IEnumerable<string> overrides)
    {
        var file = Parse(inputs.Read(path, new Origin(path), Limits.CaseBytes), 0);
        var name = new Field(
            "name",
            new TextNode(new Origin(Defaults.FileName), Path.GetFileNameWithoutExtension(path), isQuoted: true)
        );
        Field[] fields = [name, .. Defaults.Of("case").Fields, .. file.Fields, .. overrides.SelectMany(Override)];
        var substitutions = new Substitutions(new ObjectNode(new Origin(path), fields));
        var resolved = substitutions.Resolve();
        Variables = substitutions.Referenced;
        return resolved;
    }

    private IEnumerable<Field> Override(string setting) =>
        setting.Contains('=')
            ? HoconParser.Parse(setting, Option, Include, firstLine: 0).Fields
            : throw new InputException(new Origin(Option), $"{Spelling.Quote(setting)} must have the form KEY=VALUE");

    /// <summary>
    /// Unlike standard HOCON, a missing include is an error: leaving it out would run another model in silence.
    /// </summary>
    private ObjectNode Include(string path, Origin origin, int depth)
    {
        var file = inputs.Read(inputs.Resolve(path, origin), origin, Limits.CaseBytes);
        return open.Contains(Path.GetFullPath(file.Path))
                ? throw new InputException(origin, $"{Spelling.Quote(path)} includes itself, in a cycle")
            : ++includes > Limits.Includes || (characters += file.Bytes.Length) > Limits.CaseBytes
                ? throw new InputException(
                    origin,
                    $"a case may include at most {Limits.Includes} files and {Limits.CaseBytes >> 20} MB"
                )
            : Parse(file, depth);
    }

    private ObjectNode Parse(InputFile file, int depth)
    {
        open.Add(Path.GetFullPath(file.Path));
        var parsed = HoconParser.Parse(file.ReadText(), file.Path, Include, depth);
        open.RemoveAt(open.Count - 1);
        return parsed;
    }
}
