using StreamSim.Cases.Hocon;
using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;

namespace StreamSim.Cases.Sweeps;

internal enum SweepMode
{
    Grid,
    Zip,
    LatinHypercube,
    Table,
}

/// <summary>The <c>sweep</c> of a case, expanded to a row of values per member.</summary>
internal sealed class SweepReader
{
    private readonly Section section;

    public SweepReader(Section section, ObjectNode document)
    {
        this.section = section;
        var before = section.Diagnostics.ErrorCount;
        var word =
            section.Has("mode") ? section.Choice("mode", "grid", "zip", "latin-hypercube", "table")
            : section.Has("file") ? "table"
            : "grid";
        var mode = Enum.Parse<SweepMode>(word?.Replace("-", "") ?? "grid", ignoreCase: true);
        Fuses = section.Flag("fuse");
        Parameters =
        [
            .. section.Child("parameters").Named().Select(pair => new SweepParameter(pair.Name, pair.Section, document, mode)),
        ];
        if (Parameters.Count == 0)
        {
            section
                .Child("parameters")
                .Error("", "needs at least one entry, such as vs { path = materials.rock.vs, values = [1500, 1700] }");
        }

        var targets = Parameters.SelectMany(parameter => parameter.Targets.Select(target => (parameter, target))).ToList();
        foreach (var (index, (parameter, target)) in targets.Index())
        {
            if (targets.Take(index).FirstOrDefault(earlier => earlier.target.IsSame(target)).parameter is { } other)
            {
                parameter.Error("path", $"{Spelling.Quote(target.Text)} is set by {Spelling.Quote(other.Label)} already");
            }
        }

        var (samples, seed) =
            mode == SweepMode.LatinHypercube
                ? (
                    section.Number("samples", Measure.Ratio, Bound.Whole(1, Limits.Members)),
                    section.Number("seed", Measure.Ratio, Bound.Whole(0, int.MaxValue))
                )
                : (0, 0);
        Rows =
            mode == SweepMode.Table && Parameters.Count > 0 ? section.Table("file", FromTable) ?? []
            : section.Diagnostics.ErrorCount > before ? []
            : mode == SweepMode.Grid ? Grid()
            : mode == SweepMode.Zip ? Zip()
            : LatinHypercube((int)samples, new Random((int)seed));
    }

    public bool Fuses { get; }

    public IReadOnlyList<SweepParameter> Parameters { get; }

    /// <summary>For each member, a value of each parameter.</summary>
    public IReadOnlyList<Node[]> Rows { get; }

    /// <summary>The last parameter changes fastest.</summary>
    private List<Node[]> Grid() =>
        IsWithinLimit(Parameters.Aggregate(1.0, (product, parameter) => product * parameter.Count))
            ? Parameters.Aggregate(new List<Node[]> { Array.Empty<Node>() }, (rows, parameter) =>
                [.. from row in rows from index in Enumerable.Range(0, parameter.Count) select (Node[])[.. row, parameter[index]]]
            )
            : [];

    private List<Node[]> Zip()
    {
        var first = Parameters[0];
        if (Parameters.FirstOrDefault(parameter => parameter.Count != first.Count) is { } odd)
        {
            odd.Error(
                "",
                $"has {odd.Count} values and {Spelling.Quote(first.Label)} has {first.Count}, but a zipped sweep takes one of each at a time"
            );
            return [];
        }

        return IsWithinLimit(first.Count)
            ? [.. Enumerable.Range(0, first.Count).Select(index => Parameters.Select(parameter => parameter[index]).ToArray())]
            : [];
    }

    /// <summary>
    /// Each parameter's range is cut into as many equal parts as there are members, and each part is used once.
    /// </summary>
    private List<Node[]> LatinHypercube(int samples, Random random)
    {
        var columns = Parameters
            .Select(parameter =>
                Enumerable
                    .Range(0, samples)
                    .Select(part => (Order: random.NextDouble(), Value: parameter.Sample((part + random.NextDouble()) / samples)))
                    .OrderBy(drawn => drawn.Order)
                    .Select(drawn => drawn.Value)
                    .ToList()
            )
            .ToList();
        return [.. Enumerable.Range(0, samples).Select(member => columns.Select(column => column[member]).ToArray())];
    }

    private List<Node[]> FromTable(TableFile file)
    {
        Column[] columns = [.. Parameters.Select(parameter => new Column(parameter.Label, null) { IsLiteral = true })];
        var table = new Table(file, section.Diagnostics, columns);
        Node Cell(TableRow row, Column column)
        {
            var (text, origin) = (table.Setting(row, column), table.OriginOf(row));
            if (text.Length == 0 || text.StartsWith('#'))
            {
                table.Error(
                    row,
                    column.Name,
                    text.Length == 0 ? "the value is missing" : $"{Spelling.Quote(text)} is a spreadsheet's error, not a value"
                );
            }

            return text.StartsWith('[')
                ? HoconParser
                    .Parse(
                        $"value = {text}",
                        origin.File,
                        (_, at, _) => throw new InputException(at, "a cell cannot include a file"),
                        firstLine: origin.Line
                    )
                    .Fields[0]
                    .Value
                : new TextNode(origin, text, isQuoted: true);
        }

        return IsWithinLimit(table.Rows.Count)
            ? [.. table.Rows.Select(row => Array.ConvertAll(columns, column => Cell(row, column)))]
            : [];
    }

    private bool IsWithinLimit(double members)
    {
        if (members > Limits.Members)
        {
            section.Error("", $"has {members:N0} members, and the limit is {Limits.Members:N0}");
        }

        return members <= Limits.Members;
    }
}
