using StreamSim.Cases.Inputs;

namespace StreamSim.Cases.Hocon;

/// <summary>A case as one tree: the defaults, then the file with its includes, then the overrides.</summary>
internal sealed class CaseDocument
{
    private const string Option = "--set";
    private readonly InputFiles inputs;
    private readonly ObjectNode written;
    private readonly List<string> open = [];
    private int includes;
    private long characters;

    public CaseDocument(InputFiles inputs, string path, IEnumerable<string> overrides)
    {
        this.inputs = inputs;
        var file = Parse(inputs.Read(path, new Origin(path), Limits.CaseBytes), IncludeSite.Root);
        var name = new Field(
            "name",
            new TextNode(new Origin(Defaults.FileName), Path.GetFileNameWithoutExtension(path), isQuoted: true)
        );
        written = new ObjectNode(
            new Origin(path),
            [name, .. Defaults.Of("case").Fields, .. file.Fields, .. overrides.SelectMany(Override)]
        );
    }

    /// <summary>
    /// The tree after some more assignments, with its substitutions made, and the top-level keys that those use.
    /// </summary>
    /// <param name="diagnostics">Gets a note for each variable that has no effect.</param>
    public (ObjectNode Document, IReadOnlySet<string> Variables) Resolve(
        IEnumerable<Field> assignments,
        Diagnostics? diagnostics = null
    )
    {
        var substitutions = new Substitutions(
            new ObjectNode(written.Origin, [.. written.Fields, .. assignments]),
            seesEnvironment: inputs.Only is null
        );
        var document = substitutions.Resolve();
        if (diagnostics is not null)
        {
            substitutions.Variables.ReportUnused(diagnostics);
        }

        return (document, substitutions.Variables.TopLevel);
    }

    private IEnumerable<Field> Override(string setting) =>
        setting.Contains('=')
            ? HoconParser.Parse(setting, Option, Include, firstLine: 0).Fields
            : throw new InputException(new Origin(Option), $"{Spelling.Quote(setting)} must have the form KEY=VALUE");

    /// <summary>
    /// Unlike standard HOCON, a missing include is an error: leaving it out would run another model in silence.
    /// </summary>
    private ObjectNode Include(string path, Origin origin, IncludeSite site)
    {
        var file = inputs.Read(inputs.Resolve(path, origin), origin, Limits.CaseBytes);
        return open.Contains(Path.GetFullPath(file.Path))
                ? throw new InputException(origin, $"{Spelling.Quote(path)} includes itself, in a cycle")
            : ++includes > Limits.Includes || (characters += file.Bytes.Length) > Limits.CaseBytes
                ? throw new InputException(
                    origin,
                    $"a case may include at most {Limits.Includes} files and {Limits.CaseBytes >> 20} MB"
                )
            : Parse(file, site);
    }

    private ObjectNode Parse(InputFile file, IncludeSite site)
    {
        open.Add(Path.GetFullPath(file.Path));
        var parsed = HoconParser.Parse(file.ReadText(), file.Path, Include, site);
        open.RemoveAt(open.Count - 1);
        return parsed;
    }
}
