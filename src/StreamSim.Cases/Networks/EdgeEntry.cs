using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Cases.Networks;

/// <summary>An edge as a case or a table gives it.</summary>
/// <param name="Length">Null if its nodes' positions are to give it.</param>
/// <param name="Material">Empty for the case's only one.</param>
/// <param name="Error">Reports on its key or its row.</param>
internal sealed record EdgeEntry(
    string Name,
    string From,
    string To,
    double? Length,
    double? Section,
    double? Diameter,
    string Material,
    Action<string> Error
)
{
    private static readonly Column NameColumn = new("name edge id label", null, IsOptional: true),
        FromColumn = new("from start source", null),
        ToColumn = new("to end target", null),
        LengthColumn = new("length", Measure.Length, IsOptional: true),
        SectionColumn = new("section area", Measure.Section, IsOptional: true),
        DiameterColumn = new("diameter", Measure.Length, IsOptional: true),
        MaterialColumn = new("material medium", null, IsOptional: true);

    public static EdgeEntry Read(string name, Section edge) =>
        new(
            name,
            edge.Text("from") ?? "",
            edge.Text("to") ?? "",
            edge.OptionalNumber("length", Measure.Length, Bound.Any),
            edge.OptionalNumber("section", Measure.Section, Bound.Any),
            edge.OptionalNumber("diameter", Measure.Length, Bound.Any),
            edge.Has("material") ? edge.Text("material") ?? "" : "",
            message => edge.Error("", message)
        );

    /// <summary>A row without a name is called after its ends.</summary>
    public static List<EdgeEntry> ReadTable(TableFile file, Diagnostics diagnostics)
    {
        var table = new Table(
            file,
            diagnostics,
            NameColumn,
            FromColumn,
            ToColumn,
            LengthColumn,
            SectionColumn,
            DiameterColumn,
            MaterialColumn
        );
        if (!table.HasHeader)
        {
            throw new InputException(
                file.Origin,
                "it needs a header that names from and to, and any of name, length, section, diameter and material"
            );
        }

        return
        [
            .. table.Rows.Select(row =>
            {
                double? Optional(Column column) => table.Text(row, column).Length > 0 ? table.Number(row, column) : null;
                var (from, to) = (table.Text(row, FromColumn), table.Text(row, ToColumn));
                var name = table.Text(row, NameColumn) is { Length: > 0 } given ? given : $"{from}-{to}";
                return new EdgeEntry(
                    name,
                    from,
                    to,
                    Optional(LengthColumn),
                    Optional(SectionColumn),
                    Optional(DiameterColumn),
                    table.Text(row, MaterialColumn),
                    message => table.Error(row, name, message)
                );
            }),
        ];
    }

    /// <summary>The area, or in torsion the polar moment.</summary>
    public double SectionFor(bool isTorsion) =>
        Section ?? (isTorsion ? Math.PI * Math.Pow(Diameter!.Value, 4) / 32 : Math.PI * Math.Pow(Diameter!.Value, 2) / 4);

    /// <summary>Reports what is wrong with it, and returns its length.</summary>
    public double Check(Dictionary<string, Vec> positions, HashSet<string> names)
    {
        var length = Length
            ?? (positions.TryGetValue(From, out var from) && positions.TryGetValue(To, out var to) ? (to - from).Length : null);
        string?[] faults =
        [
            From.Length * To.Length == 0 ? "needs a node at each end" : null,
            names.Add(Name) ? null : $"there is already an edge called {Spelling.Quote(Name)}",
            length is null ? "needs a length, or a position for each of its nodes"
            : length is < 1e-10 or > 1e12 ? $"its length must be above zero and under 1e12 m, not {length:G6} m"
            : null,
            Section is null == Diameter is null ? "needs either a section or a diameter"
            : (Section ?? Diameter) is < 1e-40 or > 1e40
                ? $"its {(Section is null ? "diameter" : "section")} must be above zero, not {Section ?? Diameter:G6}"
            : null,
        ];
        foreach (var fault in faults.OfType<string>())
        {
            Error(fault);
        }

        return length ?? 0;
    }
}
