using StreamSim.Cases.Modes;
using StreamSim.Store.Campaigns;
using StreamSim.Store.Runs;

namespace StreamSim.Cli.Terminal;

/// <summary>Numbers and names for people to read.</summary>
internal static class Format
{
    /// <summary>Stands for a value that is not defined.</summary>
    public const string None = "-";

    /// <summary>The multiple of a unit in which a magnitude is from 1 to 1000. A kilogram has its prefix already.</summary>
    public static (double Factor, string Unit) Prefixed(double magnitude, string unit)
    {
        const string Prefixes = "yzafpnµm kMGTP";
        var power = magnitude > 0 && double.IsFinite(magnitude) ? (int)Math.Floor(Math.Log10(magnitude) / 3 + 1e-9) : 0;
        power = unit switch
        {
            "s" => Math.Min(power, 0),
            "" => Math.Max(power, 0),
            ['k', 'g', ..] or "1/s" => 0,
            _ => power,
        };
        return (Math.Pow(1000, power), power is >= -8 and <= 5 ? $"{Prefixes[power + 8]}{unit}".Trim() : $"1e{3 * power} {unit}");
    }

    public static string Axis(string name, string unit) => unit.Length > 0 ? $"{name} ({unit})" : name;

    public static string Si(double value, string unit)
    {
        var (factor, prefixed) = Prefixed(Math.Abs(value), unit);
        return $"{double.Parse($"{value / factor:G4}")} {prefixed}";
    }

    public static string Duration(double seconds) =>
        seconds < 10 ? $"{seconds:F2} s"
        : seconds < 100 ? $"{seconds:F0} s"
        : seconds < 6000 ? $"{seconds / 60:F0} min"
        : seconds < 172_800 ? $"{seconds / 3600:F1} h"
        : $"{seconds / 86_400:F1} days";

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Band(IReadOnlyList<double> hertz) =>
        hertz is [var only]
            ? $"1 frequency, {Si(only, "Hz")}"
            : $"{hertz.Count:N0} frequencies from {Si(hertz[0], "Hz")} to {Si(hertz[^1], "Hz")}";

    public static string Sought(ModesCase problem) =>
        problem.HasCurves ? $"{Count(problem.Time.Samples, "point")} of dispersion curves" : Count(problem.Time.Samples, "mode");

    public static string Percent(double? share) =>
        share is not { } value ? None
        : value is > 0 and < 1e-7 ? $"{100 * value:g2}%"
        : $"{double.Parse($"{100 * value:G3}"):0.########}%";

    public static string Short(string text, int most) =>
        Printable(text.Length > most ? $"{text[..(most - 1)]}…" : text).Replace('\n', ' ');

    public static string Parameters(RunSummary run) =>
        string.Join(", ", run.Parameters!.Select(pair => $"{pair.Key} = {pair.Value}"));

    public static string Tally(CampaignSummary campaign) =>
        $"{campaign.Completed:N0} of {Count(campaign.Members, "member")} completed"
        + (campaign.Failed > 0 ? $", {campaign.Failed:N0} failed" : "");

    /// <summary>Users' text with anything that would steer a terminal replaced.</summary>
    public static string Printable(string text) =>
        !text.Any(char.IsControl) ? text : string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? '?' : c));

    /// <summary>An argument as it must be typed into a shell.</summary>
    public static string Argument(string text) =>
        text.All(c => char.IsLetterOrDigit(c) || "_-./:".Contains(c)) ? text
        : OperatingSystem.IsWindows() ? $"\"{text}\""
        : $"'{text.Replace("'", "'\\''")}'";

    /// <summary>A path relative to the current folder if it is inside it.</summary>
    public static string Near(string path) =>
        Path.GetRelativePath(".", path) is var relative && !relative.StartsWith("..", StringComparison.Ordinal) ? relative : path;

    /// <summary>Writes rows in aligned columns.</summary>
    /// <param name="measured">How many rows are held back to find the columns' widths.</param>
    public static void Table(
        IEnumerable<string[]> rows,
        string indent = "",
        TextWriter? output = null,
        int measured = int.MaxValue
    )
    {
        int[]? widths = null;
        foreach (
            var cells in rows.Select(row => Array.ConvertAll(row, cell => Printable(cell).Replace('\n', ' '))).Chunk(measured)
        )
        {
            widths = [.. cells[0].Select((_, column) => Math.Max(widths?[column] ?? 0, cells.Max(row => row[column].Length)))];
            var lines = cells.Select(row =>
                indent + string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd()
            );
            (output ?? Console.Out).WriteLine(string.Join('\n', lines));
        }
    }
}
