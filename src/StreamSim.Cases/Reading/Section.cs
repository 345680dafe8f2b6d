using StreamSim.Cases.Hocon;
using StreamSim.Cases.Inputs;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Cases.Reading;

/// <summary>A condition on a number.</summary>
internal sealed record Bound(Func<double, bool> Holds, string Demand)
{
    public static Bound Any { get; } = new(_ => true, "");

    public static Bound Positive { get; } = new(value => value > 0, "be above zero");

    public static Bound NotNegative { get; } = new(value => value >= 0, "not be negative");

    public static Bound Amplitude { get; } = Between(-1e100, 1e100);

    public static Bound Poisson { get; } = new(ratio => ratio is > -1 and < 0.5, "be above -1 and below 0.5");

    public static Bound Between(double low, double high) =>
        new(value => value >= low && value <= high, $"be from {low:G6} to {high:G6}");

    public static Bound Whole(int low, int high) =>
        new(value => double.IsInteger(value) && value >= low && value <= high, $"be a whole number from {low} to {high:N0}");
}

/// <summary>
/// An object of a case, read key by key. A missing or wrong value is reported and read as NaN or null, so that reading goes
/// on; and any key that nobody asked for is reported at the end.
/// </summary>
internal sealed class Section(ObjectNode node, string path, Diagnostics diagnostics, InputFiles inputs)
{
    private readonly List<string> asked = [];
    private readonly List<Section> children = [];
    private readonly List<Action> finalChecks = [];
    private bool takesAnyKey;

    /// <summary>If the user has named it: that name, and the objects among which it is.</summary>
    private (string Name, List<Field> Entries)? named;

    public Diagnostics Diagnostics => diagnostics;

    public Origin Origin => node.Origin;

    public string Path => path;

    /// <summary>Whether it is of a case of responses or modes, in which a source needs no wavelet.</summary>
    public bool IsFrequencyDomain { get; set; }

    /// <summary>The keys as they were written.</summary>
    public IEnumerable<string> Keys => node.Merged().Select(pair => pair.Key);

    /// <summary>Whether the case itself gives it any key.</summary>
    public bool IsWritten => node.Fields.Any(pair => pair.Value.Origin.File != Defaults.FileName);

    public bool Has(string key) => Find(key) is not null;

    /// <summary>Whether a key has a value that comes from the case itself, and not from the defaults.</summary>
    public bool Writes(string key) => IsFromCase(Find(key));

    public bool HasObject(string key) => Find(key) is ObjectNode;

    public bool HasList(string key) => Find(key) is ListNode;

    public bool Says(string key, string word) => IsWord(Find(key), word);

    /// <summary>Whether any of its objects has a word at a key. This reads none of them.</summary>
    public bool AnySays(string key, string word) =>
        node.Merged().Any(pair => IsWord((pair.Value as ObjectNode)?.Find(key), word));

    /// <summary>Whether any of its objects has a key. This reads none of them.</summary>
    public bool AnyHas(string key) => node.Merged().Any(pair => (pair.Value as ObjectNode)?.Find(key) is not null);

    /// <summary>Reports on a key, or with an empty key on the section itself.</summary>
    public void Report(Severity severity, string key, string message) =>
        diagnostics.Add(
            severity,
            node.Find(key)?.Origin is { File: not Defaults.FileName } written ? written : Origin,
            PathOf(key),
            message
        );

    public void Error(string key, string message) => Report(Severity.Error, key, message);

    public void Warn(string key, string message) => Report(Severity.Warning, key, message);

    /// <summary>Gives each of some keys a note, if the case itself writes it. The case must be allowed to have them.</summary>
    /// <param name="reason">Completes "not used, since".</param>
    public void NoteUnused(string reason, params string[] keys)
    {
        foreach (var key in keys.Where(Writes))
        {
            Report(Severity.Note, key, $"not used, since {reason}");
        }
    }

    /// <summary>The object at a key; an empty one if there is none.</summary>
    public Section Child(string key, ObjectNode? defaults = null) =>
        children.Find(child => child.Path == PathOf(key)) ?? Adopt(key, Find(key), defaults?.Fields ?? []);

    /// <summary>The objects that the user has named, each on top of some defaults.</summary>
    public List<(string Name, Section Section)> Named(ObjectNode? defaults = null)
    {
        takesAnyKey = true;
        var variables = node.Fields.Where(pair => pair.IsVariable).Select(pair => pair.Key).ToHashSet();
        bool IsVariable(Field pair) =>
            variables.Contains(pair.Key) && (pair.Value is not ObjectNode || KeyCase.IsVariables(pair.Key));
        var entries = node.Merged().Where(pair => !IsVariable(pair)).ToList();
        asked.AddRange(entries.Select(pair => pair.Key).Where(variables.Contains));
        return entries.ConvertAll(pair =>
        {
            var section = Adopt(pair.Key, pair.Value, defaults?.Fields ?? []);
            section.named = (pair.Key, entries);
            return (pair.Key, section);
        });
    }

    /// <summary>Keeps some keys from being reported as unknown, whether or not they are read.</summary>
    public void Allow(params string[] keys) => asked.AddRange(keys);

    /// <summary>Stops the report of unknown keys, when an error has made it unclear which keys belong.</summary>
    public void AcceptAnyKey() => takesAnyKey = true;

    /// <summary>Puts a check off until the whole case has been read.</summary>
    public void CheckLater(Action check) => finalChecks.Add(check);

    public string? Text(string key) => Required(key) is { } value ? AsText(key, value) : null;

    /// <summary>The items of a list, or a single value as the only one.</summary>
    public IReadOnlyList<Node> Items(string key) =>
        Required(key) switch
        {
            null => [],
            ListNode list => list.Items,
            var single => [single],
        };

    public List<string> Texts(string key) => [.. Items(key).Select(item => AsText(key, item)).OfType<string>()];

    /// <summary>The option that a keyword names.</summary>
    public T? Choice<T>(string key, IEnumerable<T> options, Func<T, string> nameOf)
        where T : class => Text(key) is { } word ? Choose(key, word, options, nameOf) : null;

    public string? Choice(string key, params string[] words) => Choice(key, words, word => word);

    public string? OptionalChoice(string key, params string[] words) => Has(key) ? Choice(key, words) : null;

    public bool Flag(string key) => Choice(key, "true", "false", "yes", "no", "on", "off") is "true" or "yes" or "on";

    public bool Flag(string key, bool otherwise) => Has(key) ? Flag(key) : otherwise;

    /// <summary>The options that a list of keywords, or a single one, names.</summary>
    public List<T> Choices<T>(string key, IEnumerable<T> options, Func<T, string> nameOf)
        where T : class => [.. Texts(key).Select(word => Choose(key, word, options, nameOf)).OfType<T>().Distinct()];

    public double Number(string key, Measure measure, Bound bound) =>
        Required(key) is { } value ? AsNumber(key, value, measure, bound) : double.NaN;

    public double? OptionalNumber(string key, Measure measure, Bound bound) => Has(key) ? Number(key, measure, bound) : null;

    /// <summary>A list of one of some lengths; null if it or any number in it is wrong.</summary>
    public double[]? Numbers(string key, Measure measure, Bound bound, params int[] lengths)
    {
        double[] values = [.. Items(key).Select(item => AsNumber(key, item, measure, bound))];
        if (Has(key) && !lengths.Contains(values.Length))
        {
            Error(
                key,
                $"needs a list of {string.Join(" or ", lengths)} numbers, not {values.Length}"
                    + (
                        values.Length > lengths.Max()
                            ? "; a decimal comma would split a number in two, so write a decimal point"
                            : ""
                    )
            );
        }

        return lengths.Contains(values.Length) && !values.Any(double.IsNaN) ? values : null;
    }

    /// <param name="dimension">Null if the mesh is too wrong to tell.</param>
    public Vec? Vector(string key, Measure measure, int? dimension) =>
        Numbers(key, measure, Bound.Any, dimension is { } known ? [known] : [1, 2, 3]) is { } values ? Vec.From(values) : null;

    /// <summary>Zero if it is absent or wrong.</summary>
    public Vec OptionalVector(string key, Measure measure, int? dimension) =>
        (Has(key) ? Vector(key, measure, dimension) : null) ?? default;

    /// <summary>A vector, scaled to length one.</summary>
    public Vec? Direction(string key, int? dimension)
    {
        var vector = Vector(key, Measure.Ratio, dimension);
        if (vector?.Length is 0 or double.PositiveInfinity)
        {
            Error(key, "must have a length that is neither zero nor infinite");
            return null;
        }

        return vector / vector?.Length;
    }

    /// <summary>
    /// The way that something pushes or moves. Antiplane motion has only one, and on a line it is +x unless given.
    /// </summary>
    public Vec? Motion(int? dimension, bool isAntiplane) =>
        isAntiplane || (dimension == 1 && !Has("direction")) ? Vec.Unit(0) : Direction("direction", dimension);

    /// <summary>The size in SI of the unit that a key names, such as mm; one if it names none.</summary>
    public double Unit(string key, Measure measure)
    {
        var unit = Inputs.Unit.Si;
        if (Has(key) && Text(key) is { } symbol && measure.TryUnit(symbol, out unit) is { } fault)
        {
            Error(key, fault);
        }

        return unit.ToSi(1);
    }

    /// <summary>Reads the file that a key names; null if that or the reader fails.</summary>
    public T? File<T>(string key, int mostBytes, Func<InputFile, T?> read)
        where T : class =>
        Text(key) is not { } name
            ? null
            : diagnostics.Attempt(
                () =>
                {
                    var value = Find(key)!;
                    var file = inputs.Read(inputs.Resolve(name, value.Origin), value.Origin, mostBytes);
                    inputs.Copies[value] = file;
                    return read(file);
                },
                PathOf(key)
            );

    /// <summary>
    /// Drops the keys that nobody asked for and that are defaults or meant to be spare, and returns what is left.
    /// </summary>
    public ObjectNode Without(Func<string, bool> isSpare)
    {
        bool IsDropped(Field pair) =>
            (isSpare(pair.Key) || pair.Value.Origin.File == Defaults.FileName)
            && !asked.Contains(pair.Key, StringComparer.OrdinalIgnoreCase);
        node = new ObjectNode(node.Origin, [.. node.Fields.Where(pair => !IsDropped(pair))]);
        return Pruned(node, new HashSet<Field>(SpareVariables(), ReferenceEqualityComparer.Instance));
    }

    /// <summary>Some of its keys as text, with each file's hash in place of its name.</summary>
    public string Describe(params string[] keys) =>
        new HoconWriter(value =>
            inputs.Copies.GetValueOrDefault(value) is { } file
                ? file.Contents.Sha256 + System.IO.Path.GetExtension(file.Path)
                : null
        ).Write(
            new ObjectNode(node.Origin, [.. node.Fields.Where(pair => keys.Contains(pair.Key, StringComparer.OrdinalIgnoreCase))])
        );

    public void ReportUnknownKeys()
    {
        finalChecks.ForEach(check => check());
        var variables = node.Fields.Where(pair => pair.IsVariable).Select(pair => pair.Key).ToHashSet();
        foreach (
            var (key, value) in takesAnyKey
                ? []
                : node.Merged().Where(pair => !asked.Contains(pair.Key, StringComparer.OrdinalIgnoreCase))
        )
        {
            if (value.Origin.File != Defaults.FileName && !variables.Contains(key) && diagnostics.ErrorCount < 1000)
            {
                diagnostics.Error(value.Origin, PathOf(key), $"unknown key; {Spelling.Suggest(key, asked)}");
            }
        }

        children.ForEach(child => child.ReportUnknownKeys());
    }

    private static bool IsFromCase(Node? value) =>
        value is ObjectNode block
            ? block.Merged().Any(field => IsFromCase(field.Value))
            : value is not null && value.Origin.File != Defaults.FileName;

    private static bool IsWord(Node? value, string word) =>
        value is TextNode text && text.Text.Equals(word, StringComparison.OrdinalIgnoreCase);

    private static ObjectNode Pruned(ObjectNode value, HashSet<Field> spare) =>
        new(
            value.Origin,
            [
                .. value
                    .Fields.Where(pair => !spare.Contains(pair))
                    .Select(pair => pair.Value is ObjectNode inner ? pair with { Value = Pruned(inner, spare) } : pair),
            ]
        );

    /// <summary>The variables of included files, here and below, that are not keys which a reader has asked for.</summary>
    private IEnumerable<Field> SpareVariables() =>
        node
            .Fields.Where(pair => pair.IsVariable && !asked.Contains(pair.Key, StringComparer.OrdinalIgnoreCase))
            .Concat(children.SelectMany(child => child.SpareVariables()));

    private string PathOf(string key) => path.Length > 0 && key.Length > 0 ? $"{path}.{key}" : path + key;

    private Node? Find(string key)
    {
        asked.Add(key);
        return node.Find(key);
    }

    private Node? Required(string key)
    {
        if (!Has(key))
        {
            Error(
                key,
                MeantName(key) is { } meant
                    ? $"is missing; is {Spelling.Quote(named!.Value.Name)} a slip for {Spelling.Quote(meant)}?"
                    : "is missing"
            );
        }

        return Find(key);
    }

    /// <summary>A mistyped name makes a new entry, which lacks a key that the meant one has. Names such as a or r2 are no slips.</summary>
    private string? MeantName(string key) =>
        named is ({ Length: > 2 } name, { Count: <= 100 } entries) && !name.Any(char.IsAsciiDigit)
            ? Spelling.Nearest(
                name,
                entries.Where(pair => (pair.Value as ObjectNode)?.Find(key) is not null).Select(pair => pair.Key)
            )
            : null;

    private Section Adopt(string key, Node? value, IReadOnlyList<Field> defaults)
    {
        if (value is not (null or ObjectNode))
        {
            diagnostics.Error(value.Origin, PathOf(key), $"must be an object, as in {key} {{ … }}");
        }

        // What a non-object lacks is no news, so its section reports to nobody.
        var origin = value?.Origin is { File: not Defaults.FileName } written ? written : Origin;
        var merged = new ObjectNode(origin, [.. defaults, .. (value as ObjectNode)?.Fields ?? []]);
        children.Add(
            new Section(merged, PathOf(key), value is null or ObjectNode ? diagnostics : new Diagnostics(), inputs)
            {
                IsFrequencyDomain = IsFrequencyDomain,
            }
        );
        return children[^1];
    }

    private string? AsText(string key, Node value)
    {
        if (value is not TextNode)
        {
            diagnostics.Error(
                value.Origin,
                PathOf(key),
                $"needs a single value here, not {(value is ListNode ? "a list" : "an object")}"
            );
        }

        return (value as TextNode)?.Text;
    }

    private double AsNumber(string key, Node value, Measure measure, Bound bound)
    {
        if (AsText(key, value) is not { } text)
        {
            return double.NaN;
        }

        if (
            (measure.TryParse(text, out var number) ?? (bound.Holds(number) ? null : $"must {bound.Demand}, not {text}")) is
            { } fault
        )
        {
            diagnostics.Error(value.Origin, PathOf(key), fault);
            return double.NaN;
        }

        return number;
    }

    private T? Choose<T>(string key, string word, IEnumerable<T> options, Func<T, string> nameOf)
        where T : class
    {
        var chosen = options.FirstOrDefault(option => nameOf(option).Equals(word, StringComparison.OrdinalIgnoreCase));
        if (chosen is null)
        {
            Error(key, $"{Spelling.Quote(word)} is not known; {Spelling.Suggest(word, options.Select(nameOf))}");
        }

        return chosen;
    }
}
