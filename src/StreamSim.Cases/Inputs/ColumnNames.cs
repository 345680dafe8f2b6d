namespace StreamSim.Cases.Inputs;

/// <summary>A cell of a header, as a name and a unit.</summary>
internal sealed record Label(string Text, string Name, string Unit);

/// <summary>Finds the column that a cell of a header stands for.</summary>
internal sealed class ColumnNames(Column[] columns)
{
    private readonly ILookup<string, Column> byName = columns
        .SelectMany(column => (column.IsLiteral ? [column.Names] : column.Names.Split(' ')).Select(name => (name, column)))
        .ToLookup(pair => pair.name, pair => pair.column, StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// Splits "time (ms)", "x [km]" or "depth_m". A user's own name may hold any of those marks, and may have the apostrophe
    /// that keeps a spreadsheet from running it.
    /// </summary>
    public Label Parse(string cell)
    {
        var bare = byName.Contains(cell) ? cell : cell.TrimStart('\'');
        var bracket = byName.Contains(bare) ? bare.Length : bare.LastIndexOfAny(['(', '[']);
        var (text, at) =
            bracket > 0 && byName[bare[..bracket].TrimEnd()].Any(column => column.IsLiteral)
                ? (bare, bracket)
                : (cell, cell.IndexOfAny(['(', '[', '_', '/', ' ']));
        var label =
            at > 0
                ? new Label(cell, text[..at].TrimEnd(), text[at..].TrimStart('(', '[', '_', '/', ' ').TrimEnd(')', ']', ' '))
                : new Label(cell, cell, "");

        // vs_max is not vs in a unit called max.
        return at != bracket && Find(label) is { IsLiteral: true } && (Measure.Of(label.Unit) ?? Measure.Ratio) == Measure.Ratio
            ? new Label(cell, cell, "")
            : label;
    }

    public Column? Find(Label label) => byName[label.Name].OrderBy(column => column.Name != label.Name).FirstOrDefault();
}
