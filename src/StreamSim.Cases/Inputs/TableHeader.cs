namespace StreamSim.Cases.Inputs;

/// <summary>Where a column is in a row.</summary>
/// <param name="Name">As the header has it; empty if there is no header.</param>
/// <param name="Symbol">Its unit, as the header has it.</param>
internal readonly record struct ColumnPlace(int Index, string Name, Unit Unit, string Symbol = "");

/// <summary>Tells a table's titles, header and units from its data, and finds which cell of a row holds each column.</summary>
internal sealed class TableHeader
{
    private readonly InputFile file;
    private readonly Column[] columns;
    private readonly Column[] required;
    private readonly ColumnNames names;
    private readonly bool isSpaced;

    /// <param name="isSpaced">Whether spaces separate the cells.</param>
    public TableHeader(InputFile file, List<TableRow> rows, Column[] columns, bool isSpaced)
    {
        (this.file, this.columns, this.isSpaced) = (file, columns, isSpaced);
        required = Array.FindAll(columns, column => !column.IsOptional);
        names = new ColumnNames(columns);
        if (Array.FindAll(columns, column => column.IsLiteral) is [_, ..] named)
        {
            var found = rows.Take(100)
                .ToList()
                .FindIndex(row => NamesAll(Labels(row)) && Labels(row).Exists(label => names.Find(label)?.IsLiteral == true));
            Body =
                found >= 0
                    ? ReadHeader(rows[found], rows[(found + 1)..])
                    : throw new InputException(
                        file.Origin,
                        $"found no header that names {Expected}"
                            + (
                                named[0].IsOptional
                                    ? $" and any of {string.Join(", ", named.Take(10).Select(column => column.Name))}"
                                    : ""
                            )
                    );
            return;
        }

        var numbers = Table.NumbersInRow(columns);
        var firstData = rows.FindIndex(row => !row.IsComment && row.Cells.Count(Table.LooksNumeric) >= numbers);
        if (firstData < 0)
        {
            throw new InputException(file.Origin, $"found no rows of numbers; the table needs the columns {Expected}");
        }

        // A title may hold numbers too, such as a date, but then it has words beside them.
        var wordy = rows.Take(20).TakeWhile(row => row.IsComment || row.Cells.Count(IsWord) > 1).ToList();
        var header = rows.FindLastIndex(firstData, row => row != rows[firstData] && NamesAll(Labels(row)));
        header = header >= 0 ? header : wordy.FindIndex(row => NamesAll(Labels(row)));
        Body = header >= 0 ? ReadHeader(rows[header], rows[(header + 1)..]) : TakeInOrder(rows[..firstData], rows[firstData..]);
    }

    /// <summary>The rows under the header, comments included.</summary>
    public List<TableRow> Body { get; }

    public int Width { get; private set; }

    public Dictionary<Column, ColumnPlace> Places { get; } = [];

    /// <summary>The header's columns that mean nothing to this table.</summary>
    public List<string> Ignored { get; } = [];

    private string Expected => string.Join(", ", required.Select(column => column.Name));

    private static bool IsWord(string cell) => cell.Any(char.IsLetter) && !Table.LooksNumeric(cell);

    /// <summary>A header need not have the data's separator: NumPy writes whatever it is given.</summary>
    private static string[] SplitAnyhow(TableRow row) =>
        string.Join(' ', row.Cells).Split([' ', ',', ';', '\t', '|', '#'], StringSplitOptions.RemoveEmptyEntries);

    private bool NamesAll(List<Label> labels) => !required.Except(labels.Select(names.Find)).Any();

    private List<Label> Labels(TableRow row)
    {
        if (!isSpaced && (row.Cells.Length > 1 || names.Find(names.Parse(row.Cells[0])) is { IsLiteral: true }))
        {
            return [.. row.Cells.Select(cell => names.Parse(cell.TrimStart('#', ' ')))];
        }

        var cells = new List<string>();
        foreach (var word in SplitAnyhow(row))
        {
            if (cells.Count > 0 && word[0] is '(' or '[')
            {
                cells[^1] += word;
            }
            else
            {
                cells.Add(word);
            }
        }

        return cells.ConvertAll(names.Parse);
    }

    private List<TableRow> ReadHeader(TableRow header, List<TableRow> below)
    {
        var (labels, origin) = (Labels(header), new Origin(file.Path, header.Line));
        var next =
            below.Count == 0 ? []
            : isSpaced || below[0].Cells.Length == 1 ? SplitAnyhow(below[0])
            : below[0].Cells;
        var units = Array.ConvertAll(next, cell => cell.TrimStart('#', ' '));
        var hasUnits = units.Any(cell => cell.Length > 0) && units.All(cell => cell is "" or "-" or ['(' or '[', .., ')' or ']']);
        foreach (var (index, label) in labels.Index())
        {
            var symbol =
                hasUnits && label.Unit == "" && index < units.Length ? units[index].Trim('(', ')', '[', ']', '-') : label.Unit;
            if (names.Find(label) is not { } column)
            {
                Ignored.AddRange(label.Text.Length > 0 ? [label.Text] : []);
            }
            else if (
                (
                    UnitOf(column, symbol, out var unit)
                    ?? (
                        Places.TryAdd(column, new ColumnPlace(index, label.Name, unit, symbol))
                            ? null
                            : $"there are two columns for {column.Name}"
                    )
                ) is
                { } fault
            )
            {
                throw new InputException(origin, $"column {Spelling.Quote(label.Name)}: {fault}");
            }
        }

        Width = labels.Count;
        var body = below[(hasUnits ? 1 : 0)..];
        return body.Exists(row => !row.IsComment)
            ? body
            : throw new InputException(origin, "found no rows of numbers under this header");
    }

    /// <summary>
    /// A plain number, such as a wavelet's value, may be of any kind: a unit that is known is applied, and another is no error.
    /// </summary>
    private static string? UnitOf(Column column, string symbol, out Unit unit)
    {
        unit = column.Measure == Measure.Ratio ? Measure.AnyUnit(symbol) : Unit.Si;
        return column.Measure is null || column.Measure == Measure.Ratio ? null : column.Measure.TryUnit(symbol, out unit);
    }

    /// <summary>
    /// Without a header the order counts, unless a line above the data looks like a broken row, or a header that says otherwise.
    /// </summary>
    private List<TableRow> TakeInOrder(List<TableRow> above, List<TableRow> body)
    {
        Width = body[0].Cells.Length;
        bool IsSuspect(TableRow row) =>
            row.IsComment ? Labels(row).Count == Width && Labels(row).Exists(label => names.Find(label) is not null)
            : row.Cells.Any(Table.LooksNumeric) ? row.Cells.Length <= Width
            : row == above[^1] && Labels(row).Count == Width;
        if (above.FindLast(IsSuspect) is { } suspect)
        {
            throw new InputException(
                new Origin(file.Path, suspect.Line),
                $"{Spelling.Quote(string.Join(", ", suspect.Cells))} is neither a whole row of numbers nor a header with the columns {Expected}"
            );
        }

        var present =
            Width == required.Length ? required : [.. columns.Where((column, index) => !column.IsOptional || index < Width)];
        foreach (var (index, column) in present.Index())
        {
            Places[column] = new ColumnPlace(index, "", Unit.Si);
        }

        return present.Length == Width
            ? body
            : throw new InputException(
                new Origin(file.Path, body[0].Line),
                $"this row has {Width} cells; add a header that names the columns {Expected}"
            );
    }
}
