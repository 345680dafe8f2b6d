using StreamSim.Cases.Hocon;
using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;

namespace StreamSim.Cases.Sweeps;

/// <summary>
/// The values between two numbers or two lists of numbers. They keep their unit, so that the key that gets one can still tell
/// whether it is of the right kind.
/// </summary>
internal sealed record ValueRange(
    Origin Origin,
    IReadOnlyList<(double From, double To, string Unit)> Ends,
    bool IsList,
    bool IsLogarithmic
)
{
    public static ValueRange? Read(Section section)
    {
        var (from, to) = (section.Texts("from"), section.Texts("to"));
        var isLogarithmic = section.OptionalChoice("scale", "linear", "log") == "log";
        if (from.Count != to.Count || from.Count == 0)
        {
            if (section.Has("from") && section.Has("to"))
            {
                section.Error("to", "needs as many numbers as from, and at least one");
            }

            return null;
        }

        var ends = from.Zip(to, (first, last) => EndsOf(section, first, last)).ToList();
        if (isLogarithmic && ends.Exists(end => end.From * end.To <= 0))
        {
            section.Error("scale", "a log range needs ends of one sign, and neither can be zero");
        }

        return new ValueRange(section.Origin, ends, section.HasList("from"), isLogarithmic);
    }

    /// <param name="digits">That are kept, so that a value reads as one would type it.</param>
    public Node At(double share, int digits)
    {
        var items = Ends.Select(end =>
            {
                var value = IsLogarithmic
                    ? end.From * Math.Pow(end.To / end.From, share)
                    : (1 - share) * end.From + share * end.To;

                // Narrow ranges get more digits, and what rounding leaves of a zero is dropped.
                var (size, span) = (Math.Max(Math.Abs(end.From), Math.Abs(end.To)), Math.Abs(end.To - end.From));
                var kept = span > 0 ? Math.Min(15, digits + (int)Math.Max(0, Math.Log10(size / span))) : 15;
                var rounded = !IsLogarithmic && Math.Abs(value) < 1e-14 * size ? 0 : double.Parse(value.ToString($"G{kept}"));
                return (Node)new TextNode(Origin, $"{rounded} {end.Unit}".TrimEnd());
            })
            .ToList();
        return IsList ? new ListNode(Origin, items) : items[0];
    }

    private static (double From, double To, string Unit) EndsOf(Section section, string first, string last)
    {
        var (from, to) = (Measure.Split(first), Measure.Split(last));
        var unit = from?.Symbol is { Length: > 0 } symbol ? symbol : to?.Symbol ?? "";
        if (Measure.Of(unit) is not { } measure)
        {
            section.Error(unit == from?.Symbol ? "from" : "to", $"the unit {Spelling.Quote(unit)} is not known");
            return (1, 1, unit);
        }

        measure.TryUnit(unit, out var size);
        double InUnit(string key, string text)
        {
            if (measure.TryParse(text, out var value) is { } fault)
            {
                section.Error(key, fault);
            }

            return Numbers.Shift(double.IsFinite(value) ? value / size.Factor : 1, -size.PowerOfTen);
        }

        return (InUnit("from", first), InUnit("to", last), unit);
    }
}
