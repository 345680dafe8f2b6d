using MathNet.Numerics.Interpolation;
using StreamSim.Cases;
using StreamSim.Cases.Inputs;
using StreamSim.Numerics.Signals;
using StreamSim.Store.Modes;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;

namespace StreamSim.Cli.Analysis;

/// <summary>What is undefined, because a trace is zero throughout, is null.</summary>
internal sealed record TraceComparison(
    string Receiver,
    string Channel,
    double? Misfit,
    double? TimeShift,
    double? Correlation,
    double? AmplitudeRatio
);

/// <summary>A key that is absent from a case is null.</summary>
internal sealed record SettingDifference(string Key, string? Run, string? Reference);

/// <summary>A run against a reference, over the times and traces that both have.</summary>
/// <param name="Misfit">Of all traces of one quantity together; the worst, if there are several quantities.</param>
/// <param name="Unmatched">The run's traces that the reference lacks.</param>
internal sealed record Comparison(
    string Run,
    string Reference,
    double From,
    double To,
    double? Misfit,
    IReadOnlyList<TraceComparison> Traces,
    IReadOnlyList<string> Unmatched,
    IReadOnlyList<SettingDifference> Settings
)
{
    /// <summary>Traces are read in groups of about this many values.</summary>
    private const int MostValues = 1 << 23;

    public static async Task<Comparison> OfAsync(TraceReader traces, StoredRun other)
    {
        var (all, indexes) = (
            TraceReader.Of(other),
            other.Acquisition.Channels.Index().ToDictionary(pair => pair.Item.Label, pair => pair.Index)
        );
        var reference = new Side(other.Summary.Id, TimesOf(all), indexes.ContainsKey, labels =>
            (all with { ChannelIndexes = [.. labels.Select(label => indexes[label])] }).ReadWholeAsync()
        );
        var (ours, theirs) = (SettingsOf(traces.Run), SettingsOf(other));
        List<SettingDifference> settings =
        [
            .. ours
                .Keys.Union(theirs.Keys)
                .Select(key => new SettingDifference(key, ours.GetValueOrDefault(key), theirs.GetValueOrDefault(key)))
                .Where(Differs),
        ];
        return traces.Run.Summary.HasModes() || other.Summary.HasModes()
                ? ModeComparison.Of(await ModeTable.ReadAsync(traces.Run), await ModeTable.ReadAsync(other), settings)
            : traces.Run.Summary.HasResponses() || other.Summary.HasResponses() ? await OfResponsesAsync(traces, all, settings)
            : await OfAsync(traces, reference, settings);
    }

    public static Task<Comparison> OfAsync(TraceReader traces, string name, ObservedTraces observed) =>
        OfAsync(
            traces,
            new Side(name, observed.Times, observed.Traces.ContainsKey, labels =>
                Task.FromResult(labels.Select(label => observed.Traces[label]).ToArray())
            ),
            []
        );

    public static double? Defined(double value) => double.IsFinite(value) ? value : null;

    private static bool Differs(SettingDifference setting) =>
        setting.Run != setting.Reference
        && (Quantities.Any(setting.Run ?? "") is not { } number || number != Quantities.Any(setting.Reference ?? ""));

    private static double[] TimesOf(TraceReader traces)
    {
        var clock = new SampleClock(traces.Interval);
        return [.. Enumerable.Range(0, checked((int)traces.Samples)).Select(sample => clock.TimeOf(traces.FirstSample + sample))];
    }

    private static Dictionary<string, string> SettingsOf(StoredRun run) =>
        ResolvedCase.SettingsOf(run.Manifest.Case, run.Manifest.Inputs.Select(input => (input.File.Path, input.File.Sha256)));

    /// <summary>Over the frequencies that both have, which are then its limits.</summary>
    private static async Task<Comparison> OfResponsesAsync(
        TraceReader traces,
        TraceReader other,
        IReadOnlyList<SettingDifference> settings
    )
    {
        var (ours, theirs) = (await Responses.ReadAsync(traces), await Responses.ReadAsync(other));
        var (samples, curves) = (
            ours.Frequencies.Select((hertz, own) => (Own: own, Other: Array.BinarySearch(theirs.Frequencies, hertz)))
                .Where(pair => pair.Other >= 0)
                .ToList(),
            theirs.Curves.ToDictionary(curve => curve.Channel.Label)
        );
        double Norm(Func<(int Own, int Other), System.Numerics.Complex> valueOf) =>
            TraceMatch.Norm(samples.Select(sample => valueOf(sample).Magnitude));
        var matches = ours
            .Curves.Where(curve => curves.ContainsKey(curve.Channel.Label))
            .Select(curve =>
                curves[curve.Channel.Label].Values is var given
                    ? (
                        curve.Channel,
                        Difference: Norm(at => curve.Values[at.Own] - given[at.Other]),
                        Size: Norm(at => given[at.Other]),
                        Own: Norm(at => curve.Values[at.Own])
                    )
                    : default
            )
            .ToList();
        return samples.Count == 0 || matches.Count == 0
            ? throw new UsageException(
                $"{ours.Run.Id} and {theirs.Run.Id} have no {(matches.Count == 0 ? "response of the same name" : "frequency")} in common"
            )
            : new Comparison(
                ours.Run.Id,
                theirs.Run.Id,
                ours.Frequencies[samples[0].Own],
                ours.Frequencies[samples[^1].Own],
                Defined(
                    matches
                        .GroupBy(match => match.Channel.Quantity)
                        .Max(alike =>
                            TraceMatch.Norm(alike.Select(match => match.Difference))
                            / TraceMatch.Norm(alike.Select(match => match.Size))
                        )
                ),
                matches.ConvertAll(match => new TraceComparison(
                    match.Channel.Receiver,
                    match.Channel.Channel,
                    Defined(match.Difference / match.Size),
                    null,
                    null,
                    Defined(match.Own / match.Size)
                )),
                [.. ours.Curves.Select(curve => curve.Channel.Label).Except(curves.Keys)],
                settings
            );
    }

    /// <summary>Both are taken at the times of the one that is sampled less finely.</summary>
    private static async Task<Comparison> OfAsync(TraceReader traces, Side reference, IReadOnlyList<SettingDifference> settings)
    {
        var (own, other) = (TimesOf(traces), reference.Times);
        var spacing = other.Length < 2 ? double.MaxValue : (other[^1] - other[0]) / (other.Length - 1);
        var (interval, origin) =
            spacing > (1 + 1e-6) * traces.Interval ? (spacing, other.FirstOrDefault()) : (traces.Interval, 0);
        var first = Math.Ceiling((Math.Max(own[0], other.FirstOrDefault()) - origin) / interval - 1e-6);
        var count = Math.Floor((Math.Min(own[^1], other.LastOrDefault()) - origin) / interval + 1e-6) - first + 1;
        var common = traces
            .Channels.Zip(traces.ChannelIndexes, (channel, index) => (Channel: channel, Index: index))
            .Where(pair => reference.Has(pair.Channel.Label))
            .ToList();
        if (count < 2 || common.Count == 0)
        {
            throw new UsageException(
                $"{traces.Run.Summary.Id} and {reference.Name} have no {(common.Count == 0 ? "trace of the same name" : "span of time")} in common"
            );
        }

        double[] times = [.. Enumerable.Range(0, (int)count).Select(sample => origin + (first + sample) * interval)];
        var matches = new List<(ChannelInfo Channel, TraceMatch Match)>();
        foreach (var group in common.Chunk(Math.Max(1, MostValues / Math.Max(own.Length, other.Length))))
        {
            var ours = await (traces with { ChannelIndexes = [.. group.Select(pair => pair.Index)] }).ReadWholeAsync();
            var theirs = await reference.Read(group.Select(pair => pair.Channel.Label));
            matches.AddRange(
                group.Select(
                    (pair, index) =>
                        (pair.Channel, TraceMatch.Of(At(times, own, ours[index]), At(times, other, theirs[index]), interval))
                )
            );
        }

        var worst = matches
            .GroupBy(pair => pair.Channel.Quantity, pair => pair.Match)
            .Max(alike =>
                TraceMatch.Norm(alike.Select(match => match.Difference)) is var difference and > 0
                    ? difference / TraceMatch.Norm(alike.Select(match => match.Size))
                    : 0
            );
        return new Comparison(
            traces.Run.Summary.Id,
            reference.Name,
            double.Parse($"{times[0]:G12}"),
            double.Parse($"{times[^1]:G12}"),
            Defined(worst),
            [
                .. matches.Select(pair => new TraceComparison(
                    pair.Channel.Receiver,
                    pair.Channel.Channel,
                    Defined(pair.Match.Misfit),
                    Defined(pair.Match.Shift),
                    Defined(pair.Match.Correlation),
                    Defined(pair.Match.Ratio)
                )),
            ],
            [.. traces.Channels.Select(channel => channel.Label).Where(label => !reference.Has(label))],
            settings
        );
    }

    /// <summary>A sample that is at one of the times is taken as it is, and a cubic spline gives the rest.</summary>
    private static double[] At(double[] wanted, double[] times, double[] values)
    {
        var (spline, slack, next) = ((CubicSpline?)null, 1e-6 * (wanted[1] - wanted[0]), 0);
        return Array.ConvertAll(wanted, time =>
        {
            while (next < times.Length - 1 && times[next] < time - slack)
            {
                next++;
            }

            return Math.Abs(times[next] - time) <= slack
                ? values[next]
                : (spline ??= CubicSpline.InterpolateNaturalSorted(times, values)).Interpolate(time);
        });
    }

    private sealed record Side(
        string Name,
        double[] Times,
        Func<string, bool> Has,
        Func<IEnumerable<string>, Task<double[][]>> Read
    );
}
