namespace StreamSim.Cases.Inputs;

/// <summary>A unit is this factor times a power of ten of the SI unit.</summary>
internal readonly record struct Unit(int PowerOfTen, double Factor = 1)
{
    public static Unit Si => new(0);

    public double ToSi(double value) => Numbers.Shift(value, PowerOfTen) * Factor;
}

/// <summary>A kind of quantity and the units in which it may be written. A bare number is in the first of them.</summary>
internal sealed class Measure(string name, params (string Symbols, Unit Unit)[] units)
{
    public static Measure Ratio { get; } = new("a plain number", ("%", new(-2)));

    public static Measure Length { get; } =
        new(
            "a length",
            [.. Prefixed("m", "kcmun"), ("metre metres meter meters", Unit.Si), ("ft", new(0, 0.3048)), ("in", new(0, 0.0254))]
        );

    /// <summary>Of a duct or a rod.</summary>
    public static Measure Section { get; } =
        new("an area", ("m2", Unit.Si), ("cm2", new(-4)), ("mm2", new(-6)), ("in2", new(0, 0.00064516)));

    public static Measure Time { get; } =
        new(
            "a time",
            [
                .. Prefixed("s", "munp"),
                ("sec second seconds", Unit.Si),
                ("millisecond milliseconds", new(-3)),
                ("microsecond microseconds", new(-6)),
                ("min minute minutes", new(0, 60)),
                ("h hour hours", new(0, 3600)),
            ]
        );

    public static Measure Frequency { get; } = new("a frequency", Prefixed("Hz", "kMGm"));

    public static Measure Speed { get; } =
        new("a speed", [.. Prefixed("m/s", "kcm"), ("mm/us", new(3)), ("ft/s", new(0, 0.3048))]);

    public static Measure Density { get; } = new("a density", ("kg/m3", Unit.Si), ("g/cm3 g/cc t/m3 kg/l", new(3)));

    public static Measure Pressure { get; } = new("a pressure", [.. Prefixed("Pa", "kMGmu"), ("N/m2", Unit.Si), ("bar", new(5))]);

    public static Measure Force { get; } = new("a force", [.. Prefixed("N", "kMGm"), ("dyn dyne", new(-5))]);

    public static Measure ForcePerLength { get; } = new("a force per length", Prefixed("N/m", "kMGm"));

    public static Measure Moment { get; } = new("a moment", [.. Prefixed("Nm", "kMG"), ("dyncm dynecm", new(-7))]);

    public static Measure MonopoleStrength { get; } = new("a pressure times a length", Prefixed("Pam", "kMG"));

    public static Measure Impedance { get; } = new("an impedance", [("Pas/m kg/m2/s", Unit.Si), .. Prefixed("Rayl", "kM")]);

    public static Measure Voltage { get; } = new("a voltage", Prefixed("V", "km"));

    public static Measure Angle { get; } = new("an angle", ("deg degree degrees °", Unit.Si), ("rad", new(0, 180 / Math.PI)));

    /// <summary>What tables write for parts of a unit's symbol, in the order in which they are replaced.</summary>
    private static IEnumerable<(string Word, string Symbol)> Spellings =>
        (
            "percent=% pct=% per= _= /= kilo=k centi=c milli=m micro=u metres=m meters=m metre=m meter=m feet=ft foot=ft "
            + "inches=in seconds=s second=s sec=s hertz=hz mps=ms ftps=fts fps=fts"
        )
            .Split(' ')
            .Select(pair => (pair.Split('=')[0], pair.Split('=')[1]));

    private static Measure[] All =>
        [Length, Section, Time, Frequency, Speed, Density, Pressure, Force, ForcePerLength, Moment, Impedance, Voltage, Angle];

    private string Name => name;

    private IEnumerable<(string Symbol, Unit Unit)> Units =>
        units.SelectMany(entry => entry.Symbols.Split(' ').Select(symbol => (symbol, entry.Unit)));

    /// <summary>
    /// The unit of whichever kind has this symbol; null if none has. Times and angles are left out: "qs_min" is not in minutes,
    /// and radians are not to become degrees.
    /// </summary>
    public static Unit? AnyUnit(string symbol)
    {
        var matches = All.Except([Time, Angle])
            .Append(Ratio)
            .SelectMany(measure => measure.Matching(Plain(symbol), StringComparison.Ordinal))
            .ToList();
        return matches.Count > 0 ? matches[0] : null;
    }

    /// <summary>The kind of quantity that a unit is of; null if it is not known.</summary>
    public static Measure? Of(string symbol) =>
        All.Prepend(Ratio).Append(MonopoleStrength).FirstOrDefault(measure => measure.TryUnit(symbol, out _) is null);

    /// <summary>A number with a unit of any kind or none, in SI; null if the text is something else.</summary>
    public static double? AnyQuantity(string text) =>
        Split(text) is var (_, symbol) && Of(symbol) is { } measure && measure.TryParse(text, out var value) is null
            ? value
            : null;

    /// <summary>
    /// The number that a text starts with, and the rest; null if there is none, or the rest goes on like a number.
    /// </summary>
    public static (double Number, string Symbol)? Split(string text)
    {
        var trimmed = text.Trim();
        for (var length = Math.Min(trimmed.Length, 400); length > 0; length--)
        {
            if (Numbers.TryParse(trimmed.AsSpan(0, length), out var number) && trimmed[length..].TrimStart() is var symbol)
            {
                return
                    symbol.Length > 0
                    && (char.IsAsciiDigit(symbol[0]) || symbol is [',' or '.' or ';', ..] or ['-' or '+', >= '0' and <= '9', ..])
                    ? null
                    : (number, symbol);
            }
        }

        return null;
    }

    /// <summary>Reads a number with an optional unit into SI. Returns what is wrong with it, or null.</summary>
    public string? TryParse(string text, out double value)
    {
        var trimmed = text.Trim();
        if (Split(text) is var (number, symbol))
        {
            var fault = TryUnit(symbol, out var unit);
            value = unit.ToSi(number);
            return fault ?? (double.IsFinite(value) ? null : $"{Spelling.Quote(text)} is too large");
        }

        value = double.NaN;
        return $"{Spelling.Quote(text)} is not a finite number"
            + (
                text.Contains(',') || text.Contains(';') ? "; write a decimal point, not a decimal comma"
                : trimmed.Contains(' ') && char.IsAsciiDigit(trimmed[^1]) ? "; put commas between the numbers of a list"
                : ""
            );
    }

    /// <summary>Letter case matters only where it tells milli from mega.</summary>
    public string? TryUnit(string symbol, out Unit unit)
    {
        var plain = Plain(symbol);
        var matches = plain.Length == 0 ? [Unit.Si] : Matching(plain, StringComparison.Ordinal);
        matches = matches.Count > 0 ? matches : Matching(plain, StringComparison.OrdinalIgnoreCase);
        unit = matches.Count == 1 ? matches[0] : Unit.Si;
        var other =
            matches.Count > 0 ? null : Array.Find(All, measure => measure.Matching(plain, StringComparison.Ordinal).Count > 0);
        var choices = string.Join(", ", units.Select(entry => entry.Symbols.Split(' ')[0]));
        return matches.Count == 1 && (symbol.Length == 0 || plain.Length > 0) ? null
            : matches.Count > 1 ? $"the unit {Spelling.Quote(symbol)} could be milli or mega; write one of {choices}"
            : this == Ratio ? $"this is a plain number, so it takes no {Spelling.Quote(symbol)}"
            : other is not null ? $"{Spelling.Quote(symbol)} is a unit of {other.Name}, but this is {name} ({choices})"
            : $"{Spelling.Quote(symbol)} is not a unit of {name} ({choices})";
    }

    /// <summary>
    /// The symbol of a unit that a table spells in words or without its slash, such as km_s, kgm3, mps or feet. Null if the text
    /// is no unit of this measure.
    /// </summary>
    public string? UsualSymbol(string text)
    {
        if (TryUnit(text, out _) is null)
        {
            return text;
        }

        var spelled = Spellings.Aggregate(Plain(text).ToLowerInvariant(), (plain, pair) => plain.Replace(pair.Word, pair.Symbol));
        var matches = Units
            .Where(entry => entry.Symbol.Replace("/", "").Equals(spelled, StringComparison.OrdinalIgnoreCase))
            .ToList();
        return matches.Count == 1 ? matches[0].Symbol : null;
    }

    private static string Plain(string symbol) =>
        string.Concat(symbol.Where(c => !" ^·*.-⋅".Contains(c)))
            .Replace('µ', 'u')
            .Replace('μ', 'u')
            .Replace('³', '3')
            .Replace('²', '2');

    private static (string, Unit)[] Prefixed(string symbol, string prefixes) =>
        [
            (symbol, Unit.Si),
            .. prefixes.Select(prefix => (prefix + symbol, new Unit(prefix == 'c' ? -2 : 3 * ("pnum kMG".IndexOf(prefix) - 4)))),
        ];

    private List<Unit> Matching(string symbol, StringComparison comparison) =>
        [.. Units.Where(entry => entry.Symbol.Equals(symbol, comparison)).Select(entry => entry.Unit)];
}
