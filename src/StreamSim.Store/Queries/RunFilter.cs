using System.Globalization;
using System.IO.Enumeration;
using System.Text.RegularExpressions;
using StreamSim.Store.Runs;

namespace StreamSim.Store.Queries;

/// <summary>A condition on runs, such as <c>vs &gt; 1600 and not (tag = old or name ~ test*)</c>.</summary>
public sealed partial class RunFilter
{
    private const int MostTokens = 1000;
    private readonly Queue<string> tokens;
    private readonly Func<string, double?> toNumber;
    private readonly ILookup<string, ParameterValue> parameters;
    private readonly HashSet<string> namedCampaigns = new(StringComparer.OrdinalIgnoreCase);

    private RunFilter(string text, IEnumerable<RunSummary> runs, Func<string, double?> toNumber)
    {
        (tokens, this.toNumber) = (new Queue<string>(Token().Matches(text).Select(match => match.Value)), toNumber);
        parameters = runs.SelectMany(run => run.Parameters!).ToLookup(pair => pair.Key, pair => pair.Value);
    }

    private string Next => tokens.TryPeek(out var token) ? token : "";

    /// <param name="toNumber">Reads a number with its unit into SI; null if the text is none.</param>
    public static List<RunSummary> Apply(string text, List<RunSummary> runs, Func<string, double?> toNumber)
    {
        var parser = new RunFilter(text, runs, toNumber);
        var holds = parser.tokens.Count <= MostTokens ? parser.Either() : throw Fault($"it has more than {MostTokens} words");
        return parser.tokens.Count == 0
            ? [.. runs.Select(run => parser.ViewsOf(run).Find(holds)).OfType<RunSummary>()]
            : throw parser.Expected("\"and\" or \"or\"");
    }

    private static StoreRequestException Fault(string cause) => new($"the filter cannot be read: {cause}");

    private static bool IsWord(string token) => token.Length > 0 && !"()<>=!~,\"'".Contains(token[0]);

    private static bool IsQuoted(string token) => token.Length > 1 && token[0] is '"' or '\'';

    [GeneratedRegex("""("[^"]*"|'[^']*'|[<>=!]=|<>|[^\s()<>=!~,"']+|\S)""")]
    private static partial Regex Token();

    /// <summary>
    /// A run whose campaigns give one label different values is tried as each of them sees it, the newest first. If the
    /// condition names some of those campaigns, only they count.
    /// </summary>
    private List<RunSummary> ViewsOf(RunSummary run)
    {
        if (run.ParametersByCampaign is not { } valuesOf)
        {
            return [run];
        }

        var named = run.Campaigns!.Where(namedCampaigns.Contains).ToList();
        return
        [
            .. (named.Count > 0 ? named : run.Campaigns!)
                .Reverse()
                .Select(campaign => valuesOf[campaign].Concat(run.Parameters!).DistinctBy(pair => pair.Key))
                .Select(values => run with { Parameters = values.ToDictionary() }),
        ];
    }

    private StoreRequestException Expected(string what) =>
        Fault($"expected {what} {(tokens.Count == 0 ? "at the end" : $"before {Next}")}");

    private bool Take(string word) => Next.Equals(word, StringComparison.OrdinalIgnoreCase) && tokens.TryDequeue(out _);

    private Predicate<RunSummary> Either()
    {
        var first = Both();
        return Take("or") && Either() is var rest ? run => first(run) || rest(run) : first;
    }

    private Predicate<RunSummary> Both()
    {
        var first = Single();
        return Take("and") && Both() is var rest ? run => first(run) && rest(run) : first;
    }

    private Predicate<RunSummary> Single()
    {
        if (Take("not") && Single() is var denied)
        {
            return run => !denied(run);
        }

        if (Take("(") && Either() is var inner)
        {
            return Take(")") ? inner : throw Expected("\")\"");
        }

        var name =
            IsQuoted(Next) ? tokens.Dequeue()[1..^1]
            : IsWord(Next) ? tokens.Dequeue()
            : throw Expected("a name, such as status");
        var relation = Next is "=" or "==" or "!=" or "<>" or "<" or "<=" or ">" or ">=" or "~"
            ? tokens.Dequeue()
            : throw Expected($"one of = != < <= > >= ~ after {name}");

        // A value runs on to the next keyword, so that it can have a unit or a time of day.
        var words = new List<string>();
        while (IsWord(Next) && Next.ToLowerInvariant() is not ("and" or "or"))
        {
            words.Add(tokens.Dequeue());
        }

        return Compare(
            name,
            relation,
            words.Count > 0 ? string.Join(' ', words)
                : IsQuoted(Next) ? tokens.Dequeue()[1..^1]
                : throw Expected("a value")
        );
    }

    /// <summary>
    /// A run that has no such value meets no comparison. A list meets one if any item does, and != if none is equal.
    /// </summary>
    private Predicate<RunSummary> Compare(string name, string relation, string text)
    {
        var (valueOf, type) = Find(name);
        if (name.ToLowerInvariant() is "campaign" or "campaigns" && relation is "=" or "==")
        {
            namedCampaigns.Add(text);
        }

        var number = toNumber(text);
        DateTime? time = DateTime.TryParse(
            text,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeLocal | DateTimeStyles.AdjustToUniversal,
            out var parsed
        )
            ? parsed
            : null;
        var statuses = Enum.GetValues<RunStatus>().Select(status => status.Word()).ToList();
        var needed =
            relation == "~" ? null
            : type == typeof(DateTime) && time is null ? "a date, such as 2026-03-31"
            : type.IsPrimitive && number is null ? "a number"
            : name == "status" && !parameters.Contains(name) && !statuses.Contains(text.ToLowerInvariant())
                ? $"one of {string.Join(", ", statuses)}"
            : null;
        if (needed is not null)
        {
            throw Fault($"{name} needs {needed}, not \"{text}\"");
        }

        bool Holds(object? value)
        {
            var order = value switch
            {
                null => (int?)null,
                _ when relation == "~" => FileSystemName.MatchesSimpleExpression(
                    text.AsSpan().ContainsAny('*', '?') ? text : $"*{text}*",
                    $"{value}"
                )
                    ? 0
                    : 1,
                DateTime moment => moment.CompareTo(time),
                string word => number is null || relation[0] is not ('<' or '>') || relation == "<>"
                    ? string.Compare(word, text, StringComparison.OrdinalIgnoreCase)
                    : null,
                _ => Convert.ToDouble(value) - number is { } excess
                    ? Math.Abs(excess) <= 1e-12 * Math.Abs(number!.Value)
                        ? 0
                        : Math.Sign(excess)
                    : relation is "!=" or "<>"
                        ? 1
                        : null,
            };
            return relation switch
            {
                "<" => order < 0,
                "<=" => order <= 0,
                ">" => order > 0,
                ">=" => order >= 0,
                "!=" or "<>" => order is not (null or 0),
                _ => order == 0,
            };
        }

        return run =>
            valueOf(run) is var value && value is IReadOnlyList<string> list
                ? relation is "!=" or "<>"
                    ? list.All(Holds)
                    : list.Any(Holds)
                : Holds(value);
    }

    /// <summary>A sweep's label hides a field of the same name.</summary>
    private (Func<RunSummary, object?> ValueOf, Type Type) Find(string name)
    {
        if (parameters.Contains(name))
        {
            return (
                run => run.Parameters!.GetValueOrDefault(name) is { } value ? (object?)value.Number ?? value.Text : null,
                parameters[name].All(value => value.Number is not null) ? typeof(double) : typeof(string)
            );
        }

        var wanted = name.ToLowerInvariant() is "tag" or "campaign" ? name + "s" : name;
        var field = RunFields.All.FirstOrDefault(field => field.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
            ?? throw Fault(
                $"no run has a parameter or field \"{name}\"; there are {string.Join(", ", parameters.Select(label => label.Key).Take(20).Concat(RunFields.All.Select(known => known.Name)))}"
            );
        return (run => RunFields.ValueOf(field, run), RunFields.TypeOf(field));
    }
}
