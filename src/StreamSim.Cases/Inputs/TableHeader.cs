namespace StreamSim.Cases.Inputs;

/// <summary>Where a column is in a row.</summary>
/// <param name="Name">As the file has it; empty if the file does not name the column.</param>
/// <param name="Symbol">Its unit; empty if none is given.</param>
internal readonly record struct ColumnPlace(int Index, string Name, Unit Unit, string Symbol = "");

/// <summary>Tells a table's titles, header and units from its data, and finds which cell of a row holds each column.</summary>
internal sealed class TableHeader
{
    private readonly InputFile file;
    private readonly Diagnostics diagnostics;
    private readonly Column[] columns;
    private readonly Column[] required;
    private readonly ColumnNames names;
    private readonly HeaderSearch search;
    private readonly bool isSpaced;

    /// <param name="isSpaced">Whether spaces separate the cells.</param>
    public TableHeader(InputFile file, List<TableRow> rows, Column[] columns, bool isSpaced, Diagnostics diagnostics)
    {
        (this.file, this.columns, this.isSpaced, this.diagnostics) = (file, columns, isSpaced, diagnostics);
        required = Array.FindAll(columns, column => !column.IsOptional);
        names = new ColumnNames(columns);
        search = new HeaderSearch(rows, columns, isSpaced);
        var named = Array.FindAll(columns, column => column.IsLiteral);
        var numbers = Table.NumbersInRow(columns);
        var firstData = rows.FindIndex(row => !row.IsComment && row.Cells.Count(Table.LooksNumeric) >= numbers);
        if (named.Length == 0 && firstData < 0)
        {
            throw NoData(rows);
        }

        var header = named.Length > 0 ? search.FindNamed() ?? throw NoHeader(named) : search.FindAbove(firstData);
        Exists = header is not null;
        Titles = rows[..(header?.Index ?? firstData)];
        Row = header is null ? null : rows[header.Index];
        Body = header is null ? TakeInOrder(rows[firstData..]) : ReadHeader(header.Labels, rows[(header.Index + 1)..]);
    }

    public bool Exists { get; }

    /// <summary>The header's own row; null if there is none.</summary>
    public TableRow? Row { get; }

    /// <summary>The rows above the header, or above the data if there is no header.</summary>
    public List<TableRow> Titles { get; }

    /// <summary>The rows under the header, comments included.</summary>
    public List<TableRow> Body { get; }

    public int Width { get; private set; }

    public Dictionary<Column, ColumnPlace> Places { get; } = [];

    /// <summary>The header's columns that mean nothing to this table.</summary>
    public List<string> Ignored { get; } = [];

    private string Expected => string.Join(", ", required.Select(column => column.Name));

    /// <summary>The whole number in a row such as "12" or "12 stations"; null for any other row.</summary>
    private static int? CountIn(TableRow row) =>
        !row.Cells.Skip(1).Any(Table.LooksNumeric) && int.TryParse(row.Cells[0], out var count) ? count : null;

    private Origin OriginOf(TableRow row) => new(file.Path, row.Line);

    private InputException NoData(List<TableRow> rows)
    {
        var hasNumbers = rows.Exists(row => !row.IsComment && row.Cells.Any(Table.LooksNumeric));
        var cause = hasNumbers ? "no row has more than one number" : "found no rows of numbers";
        return new InputException(file.Origin, $"{cause}; the table needs the columns {Expected}");
    }

    private InputException NoHeader(Column[] named)
    {
        var choices = string.Join(", ", named.Take(10).Select(column => column.Name));
        var optional = named[0].IsOptional ? $" and any of {choices}" : "";
        return new InputException(file.Origin, $"found no header that names {Expected}{optional}");
    }

    private List<TableRow> ReadHeader(List<Label> labels, List<TableRow> below)
    {
        if (below.Count > 0 && UnitsIn(below[0], labels) is { } units)
        {
            Label WithUnit(Label label, int index) =>
                label.Unit == "" && index < units.Length ? label with { Unit = units[index] } : label;
            labels = [.. labels.Select(WithUnit)];
            below = below[1..];
        }

        var claims = labels.ConvertAll(label => ColumnClaim.Of(names, label));
        foreach (var rivals in claims.OfType<ColumnClaim>().GroupBy(claim => claim.Column))
        {
            if (Settle([.. rivals]) is { } claim)
            {
                Places[claim.Column] = new ColumnPlace(claims.IndexOf(claim), claim.Label.Name, claim.Unit, claim.Symbol);
            }
        }

        var taken = Places.Values.Select(place => place.Index).ToHashSet();
        Ignored.AddRange(labels.Select(label => label.Text).Where((text, index) => !taken.Contains(index) && text.Length > 0));
        Width = labels.Count;
        var data = below.FindAll(row => !row.IsComment);
        if (data.Count > 1 && required.Length > 1 && data[0].Cells.Length == 1 && CountIn(data[0]) == data.Count - 1)
        {
            NoteCount(data[0]);
            below.Remove(data[0]);
        }

        return data.Count > 0 ? below : throw new InputException(OriginOf(Row!), "found no rows of numbers under this header");
    }

    /// <summary>The cell that holds a column, among those that start with its name; null if none does.</summary>
    private ColumnClaim? Settle(List<ColumnClaim> rivals)
    {
        var column = rivals[0].Column;
        if (column.IsOptional && rivals.TrueForAll(rival => rival.IsLoose && rival.Fault is not null))
        {
            return null;
        }

        var claim = ColumnClaim.Choose(rivals);
        var label = (claim ?? rivals[1]).Label;
        var fault = claim is null ? $"there are two columns for {column.Name}" : claim.Fault;
        if (claim is null || fault is not null)
        {
            var advice = claim?.IsLoose == true ? $"; if this is the column {column.Name}, call it that" : "";
            throw new InputException(OriginOf(Row!), $"column {Spelling.Quote(label.Text)}: {fault}{advice}");
        }

        if (!claim.IsUnit && column.Measure is not null)
        {
            diagnostics.Add(
                Severity.Note,
                OriginOf(Row!),
                "",
                $"column {Spelling.Quote(label.Text)} is read as {column.Name}, unscaled, "
                    + $"since {Spelling.Quote(claim.Symbol)} is not a known unit"
            );
        }

        return claim;
    }

    /// <summary>The symbols in a row of units under the header; null if the row is anything else.</summary>
    private string[]? UnitsIn(TableRow row, List<Label> labels)
    {
        var cells = (isSpaced || row.Cells.Length == 1 ? HeaderSearch.SplitAnyhow(row.Text) : row.Cells)
            .Select(cell => cell.TrimStart('#', ' '))
            .ToArray();
        var symbols = Array.ConvertAll(cells, cell => cell.Trim('(', ')', '[', ']', '-'));
        var claims = labels
            .Zip(symbols, (label, symbol) => ColumnClaim.Of(names, label with { Unit = symbol }))
            .OfType<ColumnClaim>()
            .Where(claim => claim.Column.Measure is not null && claim.Symbol.Length > 0)
            .ToList();
        var isBracketed =
            cells.Any(cell => cell.Length > 0) && cells.All(cell => cell is "" or "-" or ['(' or '[', .., ')' or ']']);

        // In a sweep's table, a list such as [100, 50] or [pressure] is a value.
        bool IsList(Label label, string cell) =>
            names.Find(label) is { IsLiteral: true, Measure: null }
            && cell is ['[', .. var inner, ']']
            && inner != "-"
            && Measure.Of(inner) is null;
        var holdsLists = labels.Zip(cells, IsList).Contains(true);
        var isBare =
            claims.Exists(claim => claim.IsUnit)
            && !cells.Any(Table.LooksNumeric)
            && (!row.IsComment || (cells.Length == labels.Count && claims.TrueForAll(claim => claim.IsUnit)));
        return (isBracketed && !holdsLists) || isBare ? symbols : null;
    }

    /// <summary>
    /// Without a header the order counts, unless a line above the data looks like a broken row, or a header that says otherwise.
    /// </summary>
    private List<TableRow> TakeInOrder(List<TableRow> body)
    {
        var data = body.FindAll(row => !row.IsComment);
        var counter = Titles.Find(row => CountIn(row) == data.Count);

        // Where a row needs only one number, a count is known by being alone above longer rows.
        if (data is [{ Cells.Length: 1 }, { Cells.Length: > 1 }, ..] && CountIn(data[0]) == data.Count - 1)
        {
            counter = data[0];
            body = body[1..];
            data = data[1..];
        }

        Width = data[0].Cells.Length;
        if (Titles.FindLast(row => row != counter && IsSuspect(row)) is { } suspect)
        {
            var advice = CountIn(suspect) is null ? "" : $"; nor is it the number of rows, which is {data.Count:N0}";
            throw new InputException(
                OriginOf(suspect),
                $"{Spelling.Quote(string.Join(", ", suspect.Cells))} is neither a whole row of numbers "
                    + $"nor a header with the columns {Expected}{advice}"
            );
        }

        var present =
            Width == required.Length ? required : [.. columns.Where((column, index) => !column.IsOptional || index < Width)];
        if (present.Length != Width)
        {
            throw new InputException(
                OriginOf(data[0]),
                $"this row has {Width} cells; add a header that names the columns {Expected}"
            );
        }

        foreach (var (index, column) in present.Index())
        {
            Places[column] = new ColumnPlace(index, "", Unit.Si);
        }

        if (counter is not null)
        {
            NoteCount(counter);
        }

        if (Titles.FindLast(row => search.NamesAll(search.Words(row.Text))) is { } prose)
        {
            Heed(prose, present);
        }

        return body;
    }

    private bool IsSuspect(TableRow row)
    {
        var labels = search.Labels(row);
        if (row.IsComment)
        {
            return labels.Count == Width
                && search.Words(row.Text).Count <= Width + 1
                && labels.Exists(label => names.Find(label) is not null);
        }

        return row.Cells.Any(Table.LooksNumeric) ? row.Cells.Length <= Width : row == Titles[^1] && labels.Count == Width;
    }

    /// <summary>Prose gives no order of columns. But it may give units, call z a depth, or cast doubt on the usual order.</summary>
    private void Heed(TableRow prose, Column[] present)
    {
        var words = search.Words(prose.Text);
        var mentions = words.Where(word => names.Find(word) is { IsOptional: false }).DistinctBy(names.Find).ToList();
        foreach (var mention in mentions)
        {
            var column = names.Find(mention)!;
            var isAlsoUsual = words.Exists(word => word.Name.Equals(column.Name, StringComparison.OrdinalIgnoreCase));
            Places[column] = Places[column] with { Name = isAlsoUsual ? column.Name : mention.Name };
        }

        // In "x and z (km)" the unit is not z's alone, so one is taken only if every column of its kind has one.
        foreach (var kind in mentions.Select(mention => ColumnClaim.Of(names, mention)!).GroupBy(claim => claim.Column.Measure))
        {
            if (kind.All(claim => claim is { IsUnit: true, Symbol.Length: > 0 }))
            {
                foreach (var claim in kind)
                {
                    Places[claim.Column] = Places[claim.Column] with { Unit = claim.Unit, Symbol = claim.Symbol };
                }
            }
        }

        // A column of times is checked to increase, which shows the order to be right.
        var isInOrder = mentions.Select(names.Find).SequenceEqual(required) || present.Any(column => column.Increases);
        var order = string.Join(", ", present.Select(column => Places[column].Name is { Length: > 0 } name ? name : column.Name));
        diagnostics.Add(
            isInOrder ? Severity.Note : Severity.Warning,
            OriginOf(prose),
            "",
            $"this line is not a header, so the columns are read as {order}"
                + (isInOrder ? "" : "; it names them in another order, and if that is meant, add a header")
        );
    }

    private void NoteCount(TableRow row) =>
        diagnostics.Add(Severity.Note, OriginOf(row), "", $"{row.Cells[0]} is taken as the number of rows that follow");
}
