using ScottPlot;
using StreamSim.Cli.Terminal;
using StreamSim.Numerics.Geometry;
using StreamSim.Store.Traces;

namespace StreamSim.Cli.Plots;

/// <summary>
/// A record section: a panel per channel, with every receiver's trace scaled to its own peak and set at its place.
/// </summary>
internal static class SectionFigure
{
    private const int MostPanels = 3;
    private const int MostWiggles = 80;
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
        var outlines = await Outline.ReadAsync(traces, bins);
        var (label, places) = Places(traces, thinning);
        var (second, timeUnit) = Format.Prefixed(TraceFigures.EndTime(traces), "s");
        var (start, end) = (traces.FirstSample * traces.Interval / second, TraceFigures.EndTime(traces) / second);
        var panel = figure.AddPanel($"time ({timeUnit})", label);
        panel.Title($"{traces.Channels[0].Quantity} {traces.Channels[0].Channel}", 15);
        var spacing = places.Length > 1 ? (places.Max() - places.Min()) / (places.Length - 1) : 1;
        if (outlines.Length > MostWiggles)
        {
            var image = panel.Add.Heatmap(Image(outlines, places, 2 * bins));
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

    /// <summary>
    /// A coordinate if the receivers run along one; else their distance from the source if that tells them apart; else their
    /// order.
    /// </summary>
    private static (string Label, double[] Places) Places(TraceReader traces, int thinning)
    {
        var positions = traces.Channels.Select(channel => Vec.From(channel.Position)).ToArray();
        var candidates = Numerics
            .Geometry.Axes.Letters(traces.Run.Summary.Dimension)
            .Select((letter, axis) => (Label: $"{letter}", Places: Array.ConvertAll(positions, position => position[axis])))
            .Where(axis =>
                axis.Places.SequenceEqual(axis.Places.Order()) || axis.Places.SequenceEqual(axis.Places.OrderDescending())
            )
            .OrderByDescending(axis => axis.Places.Max() - axis.Places.Min())
            .Concat(
                traces
                    .Run.Acquisition.Sources.Take(1)
                    .Select(source =>
                        (
                            Label: "distance from the source",
                            Places: Array.ConvertAll(positions, position => (position - Vec.From(source.Position)).Length)
                        )
                    )
            );
        foreach (var (label, places) in candidates)
        {
            var (factor, unit) = Format.Prefixed(places.Max(Math.Abs), "m");
            if (places.Select(place => Math.Round(place / factor, 7)).Distinct().Count() == places.Length)
            {
                return ($"{label} ({unit})", Array.ConvertAll(places, place => place / factor));
            }
        }

        return ("receiver number", [.. positions.Select((_, index) => 1.0 + index * thinning)]);
    }

    /// <summary>Each row shows the receiver nearest to it, and each pixel the largest of the samples that fall in it.</summary>
    private static double[,] Image(Outline[] outlines, double[] places, int width)
    {
        width = Math.Min(width, outlines.Min(outline => outline.Values.Length));
        var (image, low, high) = (new double[outlines.Length, width], places.Min(), places.Max());
        for (var row = 0; row < outlines.Length; row++)
        {
            var place = high - (high - low) * row / (outlines.Length - 1);
            var outline = outlines[Enumerable.Range(0, places.Length).MinBy(index => Math.Abs(places[index] - place))];
            var peak = Math.Max(outline.Peak, double.Epsilon);
            foreach (var (index, value) in outline.Values.Index())
            {
                var column = (int)((long)index * width / outline.Values.Length);
                image[row, column] = Math.MaxMagnitude(image[row, column], value / peak);
            }
        }

        return image;
    }
}
