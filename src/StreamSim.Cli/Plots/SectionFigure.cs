using ScottPlot;
using StreamSim.Cli.Terminal;
using StreamSim.Store.Traces;

namespace StreamSim.Cli.Plots;

/// <summary>
/// A record section: a panel per channel, with every receiver's trace scaled to its own peak and set at its place.
/// </summary>
internal static class SectionFigure
{
    private const int MostPanels = 3;
    private const int MostRows = 600;

    public static async Task<Figure> DrawAsync(TraceReader traces)
    {
        var all = traces
            .Channels.Index()
            .GroupBy(member => member.Item.Channel, member => traces.ChannelIndexes[member.Index])
            .ToList();
        var groups = all.Take(MostPanels).Select(group => group.ToList()).ToList();
        var thinning = (groups.Max(group => group.Count) + MostRows - 1) / MostRows;
        var figure = new Figure(
            TraceFigures.Title(
                traces.Run,
                "record section",
                "each trace scaled to its peak",
                thinning > 1 ? $"1 receiver in {thinning}" : "",
                all.Count > MostPanels ? "--channel chooses other channels" : ""
            ),
            groups.Count,
            720
        );
        foreach (var group in groups)
        {
            await AddPanelAsync(figure, traces, group, thinning, Figure.Width / groups.Count / 2);
        }

        return figure;
    }

    private static async Task AddPanelAsync(Figure figure, TraceReader traces, List<int> channels, int thinning, int bins)
    {
        traces = traces with { ChannelIndexes = [.. channels.Where((_, place) => place % thinning == 0)] };
        var section = await RecordSection.ReadAsync(traces, thinning, bins);
        var (metre, unit) = section.AreLengths ? Format.Prefixed(section.Places.Max(Math.Abs), "m") : (1, "");
        var (label, places, outlines) = (
            section.AreLengths ? $"{section.Label} ({unit})" : section.Label,
            Array.ConvertAll(section.Places, place => place / metre),
            section.Outlines
        );
        var (second, timeUnit) = Format.Prefixed(TraceFigures.EndTime(traces), "s");
        var (start, end) = (traces.FirstSample * traces.Interval / second, TraceFigures.EndTime(traces) / second);
        var panel = figure.AddPanel($"time ({timeUnit})", label);
        panel.Title($"{traces.Channels[0].Quantity} {traces.Channels[0].Channel}", 15);
        var spacing = places.Length > 1 ? section.Spacing / metre : 1;
        if (outlines.Length > RecordSection.MostWiggles)
        {
            var image = panel.Add.Heatmap(section.Image(2 * bins));
            (image.Colormap, image.ManualRange) = (new DivergingColours(), new ScottPlot.Range(-1, 1));
            image.Rectangle = new CoordinateRect(start, end, places.Min() - spacing / 2, places.Max() + spacing / 2);
            panel.Axes.SetLimits(start, end, places.Min() - spacing / 2, places.Max() + spacing / 2);
            return;
        }

        var height = spacing * (places.Length > 8 ? 1 : 0.45);
        foreach (var (outline, place) in outlines.Zip(places))
        {
            var scale = outline.Peak > 0 ? height / outline.Peak : 0;
            var line = panel.Add.ScatterLine(
                outline.Times.Select(t => t / second).ToArray(),
                outline.Values.Select(v => place + scale * v).ToArray(),
                Color.FromHex("#222222")
            );
            (line.LineWidth, line.FillY, line.FillYValue) = (1, true, place);
            (line.FillYAboveColor, line.FillYBelowColor) = (Figure.Palette[0].WithAlpha(0.55), Colors.Transparent);
        }

        panel.Axes.SetLimits(start, end, places.Min() - 1.2 * height, places.Max() + 1.2 * height);
    }
}
