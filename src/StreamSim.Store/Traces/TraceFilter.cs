using System.IO.Enumeration;
using StreamSim.Store.Runs;

namespace StreamSim.Store.Traces;

/// <summary>A user's choice among a run's traces. Names may hold the wildcards * and ?; an empty list chooses all.</summary>
public sealed record TraceFilter(IReadOnlyList<string> Receivers, IReadOnlyList<string> Channels, double? From, double? To)
{
    public TraceReader Apply(StoredRun run)
    {
        if (run.Summary.HasModes() && Receivers.Count + Channels.Count > 0)
        {
            throw new StoreRequestException($"run {run.Summary.Id} holds modes, which have no receivers or channels to choose");
        }

        var all = run.Acquisition.Channels;
        var byReceiver = Matching([.. Enumerable.Range(0, all.Count)], Receivers, "receiver", index => all[index].Receiver);
        var chosen = Matching(byReceiver, Channels, "channel", index => all[index].Channel, run.Summary.HasResponses());
        if (From is not null || To is not null)
        {
            run.Summary.RefuseFrequencies("a span of time");
        }

        var (interval, stored) = (run.Summary.Interval, run.Summary.StoredSamples);
        var first = Math.Max(0, Math.Ceiling((From ?? 0) / interval - 1e-6));
        var last = Math.Min(stored - 1, Math.Floor((To ?? double.MaxValue) / interval + 1e-6));
        return last >= first
            ? new TraceReader(run, chosen, (long)first, (long)(last - first) + 1)
            : throw new StoreRequestException(
                stored == 0
                    ? $"run {run.Summary.Id} has stored no samples yet"
                    : $"no sample lies between those times; the run has 0 to {(stored - 1) * interval:G9} s"
            );
    }

    private static List<int> Matching(
        List<int> candidates,
        IReadOnlyList<string> patterns,
        string kind,
        Func<int, string> nameOf,
        bool hasParts = false
    )
    {
        static bool Fits(string pattern, string name) =>
            name == pattern || FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: false);
        bool Matches(string pattern, int index) =>
            Fits(pattern, nameOf(index)) || (hasParts && Fits(pattern, nameOf(index)[..^3]));
        return patterns.FirstOrDefault(pattern => !candidates.Exists(index => Matches(pattern, index))) is { } unknown
            ? throw new StoreRequestException(
                $"there is no {kind} \"{unknown}\"; there are {string.Join(", ", candidates.Select(nameOf).Distinct().Take(12))}"
            )
            : candidates.FindAll(index => patterns.Count == 0 || patterns.Any(pattern => Matches(pattern, index)));
    }
}
