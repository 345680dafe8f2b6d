namespace StreamSim.Cases.Inputs;

/// <summary>A row of a table that names its columns.</summary>
internal sealed record HeaderRow(int Index, List<Label> Labels);

/// <summary>Finds the header at the top of a table, where titles and comments may mention the same names.</summary>
/// <param name="isSpaced">Whether spaces separate the cells.</param>
internal sealed class HeaderSearch(List<TableRow> rows, Column[] columns, bool isSpaced)
{
    /// <summary>Words that show a line to be a sentence.</summary>
    private static readonly string[] Connectives = "and or with of in the at for along against versus".Split(' ');

    private readonly ColumnNames names = new(columns);
    private readonly Column[] required = Array.FindAll(columns, column => !column.IsOptional);

    /// <summary>A header need not have the data's separator: NumPy writes whatever it is given.</summary>
    public static string[] SplitAnyhow(string text) =>
        text.Split([' ', ',', ';', '\t', '|', '#'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>For columns that users name, whose cells need not be numbers. A plain row is preferred to a comment.</summary>
    public HeaderRow? FindNamed() =>
        HeadersAmong(Math.Min(100, rows.Count))
            .Where(header => header.Labels.Exists(label => names.Find(label)?.IsLiteral == true))
            .OrderBy(header => rows[header.Index].IsComment)
            .FirstOrDefault();

    /// <summary>The last header above the data. One that had to be cut out of a longer line comes second.</summary>
    public HeaderRow? FindAbove(int firstData)
    {
        var above = HeadersAmong(firstData).ToList();
        var wordy = rows.Take(20).TakeWhile(MayBeTitle).Count();
        return above.FindLast(header => header.Labels.Count == Labels(rows[header.Index]).Count)
            ?? above.LastOrDefault()
            ?? HeadersAmong(wordy).FirstOrDefault();
    }

    public bool NamesAll(List<Label> labels) => !required.Except(labels.Select(names.Find)).Any();

    public List<Label> Labels(TableRow row)
    {
        if (!isSpaced && (row.Cells.Length > 1 || names.Find(names.Parse(row.Cells[0])) is { IsLiteral: true }))
        {
            return [.. row.Cells.Select(cell => names.Parse(cell.TrimStart('#', ' ')))];
        }

        return Words(row.Text);
    }

    /// <summary>Each word as a label, with any unit that follows it in brackets.</summary>
    public List<Label> Words(string text)
    {
        var cells = new List<string>();
        foreach (var word in SplitAnyhow(text))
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

    private static bool IsWord(string cell) => cell.Any(char.IsLetter) && !Table.LooksNumeric(cell);

    /// <summary>A title may hold numbers too, such as a date, but then it has words beside them.</summary>
    private static bool MayBeTitle(TableRow row)
    {
        var words = row.Cells.Count(IsWord);
        return row.IsComment || words > 1 || (words == 1 && row.Cells.Count(Table.LooksNumeric) < 2);
    }

    private IEnumerable<HeaderRow> HeadersAmong(int count) => Enumerable.Range(0, count).Select(AsHeader).OfType<HeaderRow>();

    /// <summary>Null if the row does not name the columns, or only mentions them in prose.</summary>
    private HeaderRow? AsHeader(int index)
    {
        var row = rows[index];
        var labels = Labels(row);
        if (!row.IsComment && !isSpaced && row.Cells.Length > 1)
        {
            return NamesAll(labels) ? new HeaderRow(index, labels) : null;
        }

        // As in "# columns: z x".
        var listed = row.Text.Contains(':') ? Words(row.Text[(row.Text.LastIndexOf(':') + 1)..].TrimEnd('.')) : [];
        if (!NamesAll(labels) && !NamesAll(listed))
        {
            return null;
        }

        var data = rows.Skip(index + 1).Where(IsData).ToList();
        var width = data.Count > 0 ? data.Max(below => below.Cells.Length) : labels.Count;
        if (listed.Count == width && NamesAll(listed) && !IsSentence(listed))
        {
            return new HeaderRow(index, listed);
        }

        if (!NamesAll(labels) || (row.IsComment && IsSentence(labels)))
        {
            return null;
        }

        // A true header is longer than its rows where they all lack its last cells.
        var unknown = labels.Count(label => names.Find(label) is null);
        if (labels.Count <= width || unknown < (row.IsComment ? 1 : 2))
        {
            return new HeaderRow(index, labels);
        }

        var leading = labels[..width];
        return NamesAll(leading) && !IsSentence(leading) && Describes(leading, data) ? new HeaderRow(index, leading) : null;
    }

    private bool IsData(TableRow row) =>
        !row.IsComment
        && (columns.Any(column => column.IsLiteral) || row.Cells.Count(Table.LooksNumeric) >= Table.NumbersInRow(columns));

    /// <summary>Whether other words join the required columns' names, as in "x and z" or "x along the line".</summary>
    private bool IsSentence(List<Label> labels)
    {
        bool IsRequired(Label label) => names.Find(label) is { IsOptional: false };
        bool IsPhrase(Label label) =>
            IsRequired(label) && label.Text.Contains(' ') && ColumnClaim.Of(names, label) is { IsLoose: true, Fault: not null };
        var lastNeeded = required.Select(column => labels.FindIndex(label => names.Find(label) == column)).DefaultIfEmpty().Max();
        return labels.Exists(IsPhrase)
            || labels
                .Take(lastNeeded)
                .Any(label => names.Find(label) is null && Connectives.Contains(label.Text, StringComparer.OrdinalIgnoreCase));
    }

    /// <summary>Whether the first rows hold numbers where the labels promise them, and times that increase.</summary>
    private bool Describes(List<Label> labels, List<TableRow> data)
    {
        var named = labels.ConvertAll(names.Find);
        foreach (var column in required.Where(column => column.Measure is not null))
        {
            var index = named.IndexOf(column);
            var values = new List<double>();
            foreach (var row in data.Take(1000))
            {
                if (Numbers.TryParse(row.Cells.ElementAtOrDefault(index)?.Replace(',', '.'), out var value))
                {
                    values.Add(value);
                }
            }

            var isOutOfOrder = column.Increases && values.Zip(values.Skip(1)).Any(pair => pair.Second <= pair.First);
            if (values.Count == 0 || isOutOfOrder || named.LastIndexOf(column) != index)
            {
                return false;
            }
        }

        return true;
    }
}
