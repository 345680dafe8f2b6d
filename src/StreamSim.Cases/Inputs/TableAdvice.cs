using System.Text.RegularExpressions;

namespace StreamSim.Cases.Inputs;

/// <summary>Signs that a table means something other than what is read from it.</summary>
internal static partial class TableAdvice
{
    private static readonly string[] SummaryWords = ["total", "totals", "grand total", "sum", "mean", "average"];

    /// <summary>A unit that only prose gives is not applied, since it is not clear which columns have it.</summary>
    public static IEnumerable<(TableRow Row, string Message)> OnUnitsInProse(TableHeader header)
    {
        var comments = header.Body.TakeWhile(row => row.IsComment);
        foreach (var row in header.Titles.Concat(comments).Append(header.Row).OfType<TableRow>())
        {
            // In the header itself, a unit in brackets belongs to one column.
            var mentions = UnitMention().Matches(row.Text).Where(match => row != header.Row || !match.Groups["bracket"].Success);
            foreach (var symbol in mentions.Select(match => match.Groups["unit"].Value).Distinct())
            {
                var unscaled = header
                    .Places.Where(pair => pair.Value.Symbol.Length == 0 && Scales(symbol, pair.Key.Measure))
                    .Select(pair => pair.Key)
                    .ToList();
                if (unscaled.Count > 0)
                {
                    yield return (
                        row,
                        $"this line speaks of {symbol}, but {string.Join(" and ", unscaled.Select(column => column.Name))} "
                            + $"{(unscaled.Count == 1 ? "is" : "are")} read in SI units; give a column's unit in a header, as in "
                            + $"\"{unscaled[0].Name} ({unscaled[0].Measure!.UsualSymbol(symbol)})\", or in the case's key units"
                    );
                }
            }
        }
    }

    /// <summary>Whether a table's last row is a spreadsheet's sum or mean of the rows above it.</summary>
    public static bool EndsWithSummary(List<TableRow> rows)
    {
        if (rows.Count < 2 || !SummaryWords.Contains(rows[^1].Cells[0].TrimEnd(':'), StringComparer.OrdinalIgnoreCase))
        {
            return false;
        }

        static double ValueOf(TableRow row, int index) =>
            Numbers.TryParse(row.Cells.ElementAtOrDefault(index)?.Replace(',', '.'), out var value) ? value : 0;
        bool SumsUp(int index)
        {
            var stated = ValueOf(rows[^1], index);
            var sum = rows.SkipLast(1).Sum(row => ValueOf(row, index));
            var tolerance = 1e-3 * Math.Abs(stated);
            return stated != 0 && (Math.Abs(sum - stated) <= tolerance || Math.Abs(sum / (rows.Count - 1) - stated) <= tolerance);
        }

        // Where the first column holds names, the word could be one more, and only the numbers can tell.
        return Table.LooksNumeric(rows[^2].Cells[0]) || Enumerable.Range(1, rows[^1].Cells.Length - 1).Any(SumsUp);
    }

    private static bool Scales(string symbol, Measure? measure) =>
        measure is not null
        && measure != Measure.Ratio
        && measure.UsualSymbol(symbol) is { } usual
        && measure.TryUnit(usual, out var unit) is null
        && unit != Unit.Si;

    /// <summary>Matches "in km", "units: km", "(km)" and "[km]".</summary>
    [GeneratedRegex(
        @"(?:\bin +|\bunits? *[:=]? +|(?<bracket>[(\[]))(?<unit>[\p{L}][\p{L}/^0-9²³]*)(?(bracket)[)\]])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex UnitMention();
}
