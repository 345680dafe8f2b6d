using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace StreamSim.Cases.Inputs;

/// <summary>Finds the separator of a table, and cuts its text into rows and cells.</summary>
internal static partial class TableText
{
    /// <summary>Commas come last, since they may be decimal marks between other separators.</summary>
    private static readonly string[] Separators = [";", "\t", "|", " ", ","];

    public static (List<TableRow> Rows, string Separator) Read(InputFile file, Column[] columns)
    {
        var lines = file.ReadText().Split('\n').Select(WithOneCommentMark).ToArray();
        var needed = columns.Count(column => !column.IsOptional);
        var numbers = Table.NumbersInRow(columns);
        var top = string.Join('\n', lines.Take(200));
        var bottom = string.Join('\n', lines.Where(line => line.Trim() is [not '#', ..]).TakeLast(200));
        var isNamed = columns.Any(column => column.IsLiteral);
        var separator = Separators.MaxBy(candidate =>
            (
                isNamed ? 0 : Fit(Split(bottom, candidate), candidate, needed, numbers),
                isNamed || numbers == 1 ? NamedFit(Split(top, candidate), columns) : default
            )
        )!;
        return (Split(string.Join('\n', lines), separator), separator);
    }

    /// <summary>A spreadsheet's error values start with # too, and a row with one must not vanish.</summary>
    public static bool StartsComment(string cell) =>
        cell.StartsWith('#')
        && cell is not ("#N/A" or "#NV" or "#NAME?")
        && !(cell.EndsWith('!') && cell.Length < 10 && !cell.Any(char.IsLower));

    /// <summary>Comments are kept, since one may be the header. A quote in one must not open a cell.</summary>
    private static string WithOneCommentMark(string line) =>
        line.TrimStart() switch
        {
            var text when text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) => "",
            ['`', '`', '`', ..] => "",
            ['#', ..] text => text.Replace("\"", ""),
            (['%' or '!', ..] or ['/', '/', ..]) and var text => $"# {text.TrimStart('%', '!', '/').Replace("\"", "")}",
            _ => line,
        };

    /// <summary>
    /// How many rows a separator cuts into enough cells, of which some are numbers and none begins or ends with a comma.
    /// </summary>
    private static int Fit(List<TableRow> rows, string separator, int needed, int numbers) =>
        rows.Count(row =>
            row.Cells.Length >= needed
            && row.Cells.Count(Table.LooksNumeric) >= numbers
            && (separator == "," || !row.Cells.Any(cell => cell.StartsWith(',') || cell.EndsWith(',')))
        );

    /// <summary>
    /// The cells need not be numbers where users name the columns. So a separator must cut most rows, and then the header into
    /// those names.
    /// </summary>
    private static (bool CutsMost, int NamesInRows, int NamesInComments) NamedFit(List<TableRow> rows, Column[] columns)
    {
        var names = new ColumnNames(columns);
        var data = rows.FindAll(row => !row.IsComment);
        int MostNames(IEnumerable<TableRow> among) =>
            among
                .Take(30)
                .Select(row => row.Cells.Count(cell => names.Find(names.Parse(cell.TrimStart('#', ' '))) is not null))
                .DefaultIfEmpty()
                .Max();
        var cutsMost = 2 * data.Count(row => row.Cells.Length >= Math.Min(2, columns.Length)) > data.Count;
        return (cutsMost, MostNames(data), MostNames(rows.Where(row => row.IsComment)));
    }

    private static List<TableRow> Split(string text, string separator)
    {
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator,
            BadDataFound = null,
            TrimOptions = separator == " " ? TrimOptions.None : TrimOptions.Trim,
            WhiteSpaceChars = separator == " " ? [] : [' '],
        };
        using var parser = new CsvParser(
            new StringReader(separator == " " ? text.Replace('\t', ' ').Replace('\u00A0', ' ') : text),
            settings
        );
        var rows = new List<TableRow>();
        while (parser.Read())
        {
            // A comment after the cells is dropped, and so are empty cells at the end.
            var cells = parser
                .Record!.Select(cell => cell.Trim())
                .Where(cell => separator != " " || cell.Length > 0)
                .TakeWhile((cell, index) => index == 0 || !StartsComment(cell))
                .Select(cell => WithoutGrouping(cell.Split(" #")[0].TrimEnd()))
                .ToList();
            cells = cells[..(cells.FindLastIndex(cell => cell.Length > 0) + 1)];
            if (cells.Count > 0)
            {
                rows.Add(new TableRow(parser.RawRow, [.. cells]));
            }
        }

        return rows;
    }

    /// <summary>Spreadsheets in many languages put a no-break space between thousands, which cannot be a decimal mark.</summary>
    private static string WithoutGrouping(string cell) =>
        cell.AsSpan().ContainsAny('\u00A0', '\u202F') && GroupedNumber().IsMatch(cell)
            ? cell.Replace("\u00A0", "").Replace("\u202F", "")
            : cell;

    [GeneratedRegex(@"^[-+−]?[0-9]{1,3}([\u00A0\u202F][0-9]{3})+([.,][0-9]+)?$")]
    private static partial Regex GroupedNumber();
}
