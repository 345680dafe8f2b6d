namespace StreamSim.Cli.Terminal;

/// <summary>Numbers and names for people to read.</summary>
internal static class Format
{
    /// <summary>The multiple of a unit in which a magnitude is from 1 to 1000.</summary>
    public static (double Factor, string Unit) Prefixed(double magnitude, string unit)
    {
        const string Prefixes = "yzafpnµm kMGTP";
        var power = magnitude > 0 && double.IsFinite(magnitude) ? (int)Math.Floor(Math.Log10(magnitude) / 3 + 1e-9) : 0;
        power = unit == "s" ? Math.Min(power, 0) : power;
        return (Math.Pow(1000, power), power is >= -8 and <= 5 ? $"{Prefixes[power + 8]}{unit}".Trim() : $"1e{3 * power} {unit}");
    }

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

    /// <summary>Users' text with anything that would steer a terminal replaced.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? '?' : c));

    /// <summary>An argument as it must be typed into a shell.</summary>
    public static string Argument(string text) =>
        text.All(c => char.IsLetterOrDigit(c) || "_-./:".Contains(c)) ? text
        : OperatingSystem.IsWindows() ? $"\"{text}\""
        : $"'{text.Replace("'", "'\\''")}'";

    /// <summary>A path relative to the current folder if it is inside it.</summary>
    public static string Near(string path) =>
        Path.GetRelativePath(".", path) is var relative && !relative.StartsWith("..", StringComparison.Ordinal) ? relative : path;

    /// <summary>Writes rows in aligned columns.</summary>
    public static void Table(IEnumerable<string[]> rows, string indent = "")
    {
        var cells = rows.Select(row => Array.ConvertAll(row, cell => Printable(cell).Replace('\n', ' '))).ToList();
        var widths = cells[0].Select((_, column) => cells.Max(row => row[column].Length)).ToArray();
        foreach (var row in cells)
        {
            Console.WriteLine(indent + string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
        }
    }
}
