namespace StreamSim.Cases;

/// <summary>Helps error messages with what users wrote.</summary>
public static class Spelling
{
    /// <summary>The text in quotes, on one line, cut if it is long.</summary>
    public static string Quote(string text) =>
        $"\"{string.Concat(text.Take(60).Select(c => char.IsControl(c) ? ' ' : c))}{(text.Length > 60 ? "…" : "")}\"";

    /// <summary>Suggests the nearest choice if one is near, and otherwise lists them.</summary>
    public static string Suggest(string text, IEnumerable<string> choices)
    {
        var all = choices.Distinct().ToList();
        return Nearest(text, all) is { } nearest ? $"did you mean {Quote(nearest)}?"
            : all.Count == 0 ? "none is expected here"
            : $"the choices are {string.Join(", ", all.Take(30))}";
    }

    /// <summary>The choice of which a text could be a slip, if any.</summary>
    public static string? Nearest(string text, IEnumerable<string> choices) =>
        text.Length <= 100
        && choices.MinBy(choice => Distance(text, choice)) is { } nearest
        && Distance(text, nearest) <= Math.Max(1, Math.Min(text.Length, nearest.Length) / 3)
            ? nearest
            : null;

    /// <summary>The insertions, deletions, changes and swaps that turn one word into the other, whatever their case.</summary>
    private static int Distance(string a, string b)
    {
        (a, b) = (a.ToLowerInvariant(), b.ToLowerInvariant());
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                            cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
