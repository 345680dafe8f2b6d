using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace StreamSim.Store.Exports;

/// <summary>
/// Writes CSV in which text that a spreadsheet would run as a formula gets a leading apostrophe. A negative number starts as a
/// formula can, but stays a number.
/// </summary>
internal sealed class FieldWriter(TextWriter text, bool leaveOpen = false)
    : CsvWriter(
        text,
        new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n", InjectionOptions = InjectionOptions.Escape },
        leaveOpen
    )
{
    private bool isNumber;

    /// <summary>Leaves the record for the caller to end.</summary>
    public void WriteRow(IEnumerable<(string? Text, bool IsNumber)> cells)
    {
        foreach (var cell in cells)
        {
            isNumber = cell.IsNumber;
            WriteField(cell.Text);
        }
    }

    protected override string? SanitizeForInjection(string? field) => isNumber ? field : base.SanitizeForInjection(field);
}
