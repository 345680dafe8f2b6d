namespace StreamSim.Cases;

/// <summary>Numbers and lists as messages give them.</summary>
internal static class Wording
{
    private const int MostListed = 6;

    /// <summary>A number rounded to some significant digits, with no exponent unless it is very large or small.</summary>
    public static string Number(double value, int digits = 5) => $"{double.Parse(value.ToString($"G{digits}")) + 0.0:G10}";

    /// <summary>"3 to 5", or "3" if the two ends are the same.</summary>
    public static string Range(double least, double most) =>
        Number(least) == Number(most) ? Number(least) : $"{Number(least)} to {Number(most)}";

    public static string Percent(double share) => $"{Number(100 * share, 2)}%";

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>The first few names, and how many more there are.</summary>
    public static string List(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(MostListed)) + (names.Count > MostListed ? $" and {names.Count - MostListed:N0} more" : "");
}
