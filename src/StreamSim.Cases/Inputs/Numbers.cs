using System.Globalization;

namespace StreamSim.Cases.Inputs;

internal static class Numbers
{
    /// <summary>
    /// A finite number with a decimal point. Fortran's exponents (1.d10), the typographic minus and full-width digits are accepted.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        if (text.ContainsAnyInRange('０', '９'))
        {
            // Unicode's full-width forms follow the order of ASCII.
            text = string.Concat(text.ToArray().Select(sign => sign is >= '！' and <= '～' ? (char)(sign - '！' + '!') : sign));
        }

        if (text.ContainsAny('d', 'D', '−'))
        {
            text = text.ToString().Replace('d', 'e').Replace('D', 'e').Replace('−', '-');
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }

    /// <summary>Multiplies by a power of ten in decimal, so that 600 ms is the same number as 0.6 s.</summary>
    public static double Shift(double value, int powerOfTen)
    {
        var parts = value.ToString("R").Split('E');
        return powerOfTen == 0 ? value : double.Parse($"{parts[0]}e{(parts.Length > 1 ? int.Parse(parts[1]) : 0) + powerOfTen}");
    }
}
