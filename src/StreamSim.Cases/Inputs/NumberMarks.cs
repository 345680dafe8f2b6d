using System.Text.RegularExpressions;

namespace StreamSim.Cases.Inputs;

/// <summary>The marks that a table's numbers have before their decimals and between their thousands.</summary>
/// <param name="Thousands">Null if nothing stands between thousands.</param>
internal sealed partial record NumberMarks(char Decimals, char? Thousands = null)
{
    public static NumberMarks Points { get; } = new('.');

    public static NumberMarks Commas { get; } = new(',');

    /// <summary>
    /// A number with both marks, such as 1,250.5, shows which is which. Null if there is no such number, or if another number does
    /// not follow it.
    /// </summary>
    public static NumberMarks? WithThousands(IReadOnlyCollection<string> cells)
    {
        var grouped = cells.FirstOrDefault(cell => cell.Contains(',') && cell.Contains('.'));
        if (grouped is null)
        {
            return null;
        }

        var hasDecimalPoints = grouped.LastIndexOf('.') > grouped.LastIndexOf(',');
        var marks = hasDecimalPoints ? new NumberMarks('.', ',') : new NumberMarks(',', '.');
        var pattern = hasDecimalPoints ? GroupedByCommas() : GroupedByPoints();
        return cells.Where(cell => cell.Contains(marks.Thousands!.Value)).All(pattern.IsMatch) ? marks : null;
    }

    /// <summary>A cell with a decimal point, and nothing between its thousands.</summary>
    public string Plain(string cell) => (Thousands is { } mark ? cell.Replace($"{mark}", "") : cell).Replace(Decimals, '.');

    [GeneratedRegex(@"^[-+−]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?$")]
    private static partial Regex GroupedByCommas();

    [GeneratedRegex(@"^[-+−]?[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]*)?$")]
    private static partial Regex GroupedByPoints();
}
