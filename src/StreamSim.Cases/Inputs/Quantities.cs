namespace StreamSim.Cases.Inputs;

/// <summary>
/// Values on the command line, which take the same units as in a case. Each is in SI units, or null if it is wrong.
/// </summary>
public static class Quantities
{
    public static double? Time(string text) => Parse(Measure.Time, text);

    public static double? Length(string text) => Parse(Measure.Length, text);

    public static double? Frequency(string text) => Parse(Measure.Frequency, text);

    /// <summary>Of whatever kind its unit says.</summary>
    public static double? Any(string text) => Measure.AnyQuantity(text);

    private static double? Parse(Measure measure, string text) => measure.TryParse(text, out var value) is null ? value : null;
}
