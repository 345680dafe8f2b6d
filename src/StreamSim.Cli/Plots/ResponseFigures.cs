using ScottPlot;
using StreamSim.Cli.Terminal;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;

namespace StreamSim.Cli.Plots;

/// <summary>Level and phase against frequency, or along the receivers if there is only one.</summary>
internal static class ResponseFigures
{
    private const int MostCurves = 7;
    private const int MostUnits = 3;

    /// <summary>A null is not drawn deeper than this many decibels below the top.</summary>
    private const double Depth = 120;

    public static Figure Draw(Responses responses)
    {
        var many = responses.Curves.GroupBy(curve => curve.Channel.Channel).Where(alike => alike.Count() > 1).ToList();
        if (responses.Frequencies is [var only] && many.Count > 0)
        {
            return Draw(
                TraceFigures.Title(responses.Run.Name, responses.Run.Id, $"at {Format.Si(only, "Hz")}"),
                "receiver, in the order of the case",
                [
                    .. many.Take(MostCurves)
                        .Select(alike => new Line(
                            alike.Key,
                            [.. alike.Select((_, index) => index + 1.0)],
                            alike.First() with
                            {
                                Values = [.. alike.Select(curve => curve.Values[0])],
                            }
                        )),
                ]
            );
        }

        var shown = responses
            .Curves.GroupBy(curve => curve.Channel.Unit)
            .Take(MostUnits)
            .SelectMany(alike => Figure.Spread([.. alike], MostCurves))
            .ToList();
        return Draw(
            TraceFigures.Title(
                responses.Run.Name,
                responses.Run.Id,
                shown.Count < responses.Curves.Count
                    ? $"{shown.Count} of {responses.Curves.Count:N0} responses (--receiver and --channel choose others)"
                    : ""
            ),
            "frequency (Hz)",
            shown.ConvertAll(curve => new Line(curve.Channel.Label, responses.Frequencies, curve))
        );
    }

    /// <summary>The first chosen response of some of a campaign's members.</summary>
    public static async Task<Figure> DrawAsync(CampaignChoice choice)
    {
        var lines = new List<Line>();
        foreach (var (member, run) in Figure.Spread(choice.Members, MostCurves))
        {
            var traces = choice.Filter.Apply(new StoredRun(run.Path!));
            var responses = await Responses.ReadAsync(traces with { ChannelIndexes = [traces.ChannelIndexes[0]] });
            lines.Add(new Line(Format.Short(choice.Campaign.Describe(member), 40), responses.Frequencies, responses.Curves[0]));
        }

        return Draw(
            choice.Title(
                lines[0].Curve.Channel.Label,
                lines.Count < choice.Members.Count ? $"{lines.Count} of {choice.Members.Count:N0} members" : ""
            ),
            "frequency (Hz)",
            lines
        );
    }

    private static Figure Draw(string title, string horizontal, List<Line> lines)
    {
        var groups = lines.GroupBy(line => line.Curve.Channel.Unit).ToList();
        var figure = new Figure(title, 1, groups.Count == 1 ? 340 : 250);
        var (low, high) = (lines.Min(line => line.Places[0]), lines.Max(line => line.Places[^1]));
        void AddPanel(string vertical, IEnumerable<Line> own, Func<ResponseCurve, int, double> valueOf, bool isLevel)
        {
            var (panel, curves) = (
                figure.AddPanel(horizontal, vertical),
                own.Select(line => (Line: line, Values: line.Places.Select((_, sample) => valueOf(line.Curve, sample)).ToArray()))
                    .ToList()
            );
            var finite = curves.SelectMany(curve => curve.Values).Where(double.IsFinite).DefaultIfEmpty().ToList();
            var (floor, top) = isLevel ? (Math.Max(finite.Min(), finite.Max() - Depth), finite.Max()) : (-180, 180);
            foreach (var (index, (line, values)) in curves.Index())
            {
                var drawn = panel.Add.Scatter(
                    line.Places,
                    Array.ConvertAll(values, value => Math.Max(floor, value)),
                    Figure.Palette[index % Figure.Palette.Length]
                );
                (drawn.LineWidth, drawn.MarkerSize, drawn.LegendText) = (
                    isLevel ? 1.5f : 0,
                    values.Length < 40 ? 6
                    : isLevel ? 0
                    : 3,
                    isLevel ? Format.Printable(line.Name) : ""
                );
            }

            var (margin, room) = (high > low ? 0.01 * (high - low) : 1, Math.Max(1, top - floor));
            panel.Axes.SetLimits(low - margin, high + margin, floor - 0.06 * room, top + (isLevel ? 0.25 : 0.06) * room);
        }

        groups.ForEach(group =>
            AddPanel($"level ({group.First().Curve.LevelUnit})", group, (curve, sample) => curve.Level(sample), isLevel: true)
        );
        AddPanel(
            "phase (degrees)",
            groups[0],
            (curve, sample) => double.RadiansToDegrees(curve.Values[sample].Phase),
            isLevel: false
        );
        return figure;
    }

    private sealed record Line(string Name, double[] Places, ResponseCurve Curve);
}
