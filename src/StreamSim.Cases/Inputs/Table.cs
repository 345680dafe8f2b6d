namespace StreamSim.Cases.Inputs;

/// <summary>A column that a table may have.</summary>
/// <param name="Names">What a header may call it, separated by spaces; the first is the usual one.</param>
/// <param name="Measure">Null for text.</param>
internal sealed record Column(string Names, Measure? Measure, bool IsOptional = false)
{
    /// <summary>Whether it has one name, which is a user's own. A table with such columns needs a header.</summary>
    public bool IsLiteral { get; init; }

    /// <summary>Whether it may be a row's only number. Otherwise a row of data is known by having two.</summary>
    public bool IsEnough { get; init; }

    /// <summary>Whether its values must increase from row to row.</summary>
    public bool Increases { get; init; }

    public string Name => IsLiteral ? Names : Names.Split(' ')[0];
}

internal sealed record TableRow(int Line, string[] Cells)
{
    public bool IsComment => TableText.StartsComment(Cells[0]);

    public string Text => string.Join(' ', Cells);
}

/// <summary>
/// The one reader of users' tables. It finds the separator, the header and the decimal mark, and refuses a table that can
/// be read in two ways.
/// </summary>
internal sealed class Table
{
    /// <summary>What programs write in a cell that has no value.</summary>
    private static readonly string[] BlankWords = ["", "-", "--", "nan", "-nan", "na", "n/a", "#n/a", "#nv", "null", "none"];

    /// <summary>The numbers that well logs use for the same purpose.</summary>
    private static readonly double[] BlankNumbers = [-999.25, -999, -999.99, -9999, -9999.25, -9999.99, -99999];

    private readonly InputFile file;
    private readonly Diagnostics diagnostics;
    private readonly TableHeader header;
    private readonly HashSet<Column> doubted = [];
    private readonly NumberMarks marks;
    private readonly bool isSpaced;

    /// <param name="columns">In the order that a table without a header has.</param>
    public Table(TableFile source, Diagnostics diagnostics, params Column[] columns)
    {
        file = source.Input;
        this.diagnostics = diagnostics;
        var (rows, separator) = TableText.Read(file, columns);
        isSpaced = separator == " ";
        header = new TableHeader(file, rows, columns, isSpaced, diagnostics);
        var data = header.Body.FindAll(row => !row.IsComment);
        if (TableAdvice.EndsWithSummary(data))
        {
            diagnostics.Add(Severity.Note, OriginOf(data[^1]), "", "this row sums up the others, and is skipped");
            data.RemoveAt(data.Count - 1);
        }

        Rows = data;
        foreach (var stated in source.Units)
        {
            Apply(stated, columns);
        }

        foreach (var (row, message) in TableAdvice.OnUnitsInProse(header))
        {
            diagnostics.Add(Severity.Warning, OriginOf(row), "", message);
        }

        if (header.Ignored.Count > 0)
        {
            diagnostics.Add(
                Severity.Note,
                file.Origin,
                "",
                $"these columns are not used: {string.Join(", ", header.Ignored.Take(20).Select(Spelling.Quote))}"
            );
        }

        foreach (
            var row in header
                .Body.Where(row => row.IsComment && row.Cells.Length == header.Width && LooksNumeric(row.Cells[^1]))
                .Take(1)
        )
        {
            diagnostics.Add(Severity.Note, OriginOf(row), "", "rows that start with a comment mark, like this one, are skipped");
        }

        foreach (var row in Rows.Where(row => row.Cells.Length > header.Width))
        {
            Error(
                row,
                "",
                $"this row has {row.Cells.Length} cells, but the table has {header.Width} columns"
                    + (separator == "," ? "; with decimal commas, separate the columns with semicolons" : "")
            );
        }

        marks = FindMarks(Array.FindAll(columns, Has), separator);
    }

    public IReadOnlyList<TableRow> Rows { get; }

    /// <summary>Whether the header calls a column by this one of its names.</summary>
    public bool Calls(Column column, string name) => name.Equals(header.Places[column].Name, StringComparison.OrdinalIgnoreCase);

    public bool HasHeader => header.Exists;

    public bool Has(Column column) => header.Places.ContainsKey(column);

    public Origin OriginOf(TableRow row) => new(file.Path, row.Line);

    public void Error(TableRow row, string column, string message) => diagnostics.Error(OriginOf(row), column, message);

    public string Text(TableRow row, Column column) =>
        header.Places.TryGetValue(column, out var place) && place.Index < row.Cells.Length ? row.Cells[place.Index] : "";

    /// <summary>The cell as a case would have it: a number gets a decimal point, and its column's unit.</summary>
    public string Setting(TableRow row, Column column)
    {
        var text = Text(row, column);
        var pointed = marks.Plain(text);
        return Numbers.TryParse(pointed, out _) ? $"{pointed} {header.Places[column].Symbol}".TrimEnd() : text;
    }

    /// <summary>The cell in SI units; NaN, with an error, if it holds no number.</summary>
    public double Number(TableRow row, Column column)
    {
        var text = Text(row, column);
        if (Numbers.TryParse(marks.Plain(text), out var value))
        {
            // -999 is too likely a coordinate to doubt.
            if (value != -999 && BlankNumbers.Contains(value) && doubted.Add(column))
            {
                var message = $"{text} often marks a missing value, but is read as a number here";
                diagnostics.Add(Severity.Warning, OriginOf(row), column.Name, message);
            }

            return header.Places[column].Unit.ToSi(value);
        }

        Error(row, column.Name, text.Length == 0 ? "the value is missing" : $"{Spelling.Quote(text)} is not a finite number");
        return double.NaN;
    }

    public double[] Values(Column column) => [.. Rows.Select(row => Number(row, column))];

    /// <summary>The cell in SI units, or null if it is blank or has a mark for "no value".</summary>
    public double? OptionalNumber(TableRow row, Column column)
    {
        if (isSpaced && row.Cells.Length <= header.Places[column].Index)
        {
            throw new InputException(
                OriginOf(row),
                $"this row has {row.Cells.Length} of the {header.Width} cells, and spaces do not show which are blank; "
                    + "write NaN in a blank cell, or separate the columns with commas"
            );
        }

        var text = Text(row, column);
        var isBlank =
            BlankWords.Contains(text, StringComparer.OrdinalIgnoreCase)
            || (Numbers.TryParse(text.Replace(',', '.'), out var value) && BlankNumbers.Contains(value));
        return isBlank ? null : Number(row, column);
    }

    /// <summary>A column whose values must increase from row to row.</summary>
    public double[] Increasing(Column column)
    {
        var values = Values(column);
        foreach (var row in Enumerable.Range(1, values.Length - 1).Where(row => values[row] <= values[row - 1]))
        {
            Error(Rows[row], column.Name, $"{values[row]:G9} must be greater than the {values[row - 1]:G9} of the row before");
        }

        return values;
    }

    /// <summary>The fewest numbers by which a row of data is known.</summary>
    internal static int NumbersInRow(Column[] columns)
    {
        var required = columns.Count(column => !column.IsOptional && column.Measure is not null);
        return required < 2 || columns.Any(column => column.IsEnough) ? 1 : 2;
    }

    /// <summary>Marks between thousands count here, so that such a row is found and then refused for them.</summary>
    internal static bool LooksNumeric(string cell) =>
        Numbers.TryParse(cell.Replace(',', '.'), out _)
        || Numbers.TryParse(cell.Replace(",", "").Replace(".", "").Replace("\u00A0", ""), out _);

    /// <summary>Gives a column the unit that the case states for it.</summary>
    private void Apply(StatedUnit stated, Column[] columns)
    {
        var column = new ColumnNames(columns).Find(new Label(stated.Column, stated.Column, ""));
        if (column is null)
        {
            var advice = Spelling.Suggest(stated.Column, columns.Select(known => known.Name));
            stated.Report(Severity.Error, $"such a table has no column of this name; {advice}");
            return;
        }

        if (!header.Places.TryGetValue(column, out var place))
        {
            stated.Report(Severity.Note, "left aside, since the table does not have this column");
            return;
        }

        if (column.Measure is null && !column.IsLiteral)
        {
            stated.Report(Severity.Error, "this column holds text, which has no unit");
            return;
        }

        // A wavelet's values, and a sweep's, may be of any kind, so the unit itself says which.
        var measure = column.Measure is null || column.Measure == Measure.Ratio ? Measure.Of(stated.Symbol) : column.Measure;
        if (measure is null)
        {
            stated.Report(Severity.Error, $"{Spelling.Quote(stated.Symbol)} is not a known unit");
        }
        else if (measure.TryUnit(stated.Symbol, out var unit) is { } fault)
        {
            stated.Report(Severity.Error, fault);
        }
        else if (place.Symbol.Length > 0 && measure.TryUnit(place.Symbol, out var written) is null && written != unit)
        {
            stated.Report(Severity.Error, $"is {stated.Symbol} here, but {place.Symbol} in the table's header");
        }
        else
        {
            header.Places[column] = place with { Unit = unit, Symbol = stated.Symbol };
        }
    }

    /// <summary>
    /// A number with both marks settles what they mean. Otherwise a comma is a decimal mark, unless points are used too, or every
    /// comma could as well mark thousands.
    /// </summary>
    private NumberMarks FindMarks(Column[] columns, string separator)
    {
        var cells = Rows.SelectMany(row =>
                columns
                    .Where(column => column.Measure is not null || (column.IsLiteral && LooksNumeric(Text(row, column))))
                    .Select(column => (Row: row, Text: Text(row, column)))
            )
            .ToList();
        var withCommas = cells.FindAll(cell => cell.Text.Contains(','));
        if (withCommas.Count == 0)
        {
            return NumberMarks.Points;
        }

        if (NumberMarks.WithThousands(cells.ConvertAll(cell => cell.Text)) is { } grouped)
        {
            return grouped;
        }

        static bool MayMarkThousands(string text) =>
            text.TrimStart('-', '+').Split(',') is [{ Length: >= 1 and <= 3 } first, { Length: 3 }] && first[0] != '0';
        var (row, text) = withCommas[0];
        return
            cells.Exists(cell => cell.Text.Contains('.'))
            || (separator != ";" && withCommas.TrueForAll(cell => MayMarkThousands(cell.Text)))
            ? throw new InputException(
                OriginOf(row),
                $"the comma in {Spelling.Quote(text)} could mark decimals or thousands; "
                    + "use one decimal mark throughout, and nothing between thousands"
            )
            : NumberMarks.Commas;
    }
}
