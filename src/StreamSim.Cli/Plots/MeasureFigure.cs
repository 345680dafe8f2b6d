using ScottPlot;
using StreamSim.Cli.Terminal;

namespace StreamSim.Cli.Plots;

/// <summary>One measure of a campaign's traces or modes: curves against one parameter, or colours over two.</summary>
/// <param name="choose">Gives up to so many things that have it, and a remark if there are more.</param>
internal sealed class MeasureFigure(
    CampaignChoice choice,
    string measure,
    Func<int, (List<Measured> Shown, string Remark)> choose
)
{
    private const int MostMaps = 4;

    private string Name => measure.Replace('_', ' ');

    /// <param name="against">One or two of the campaign's parameters, by index.</param>
    public Figure Draw(IReadOnlyList<int> against)
    {
        var axes = against
            .Select(index => new ParameterAxis(
                choice.Campaign.Parameters[index].Name,
                choice.Members.Select(member => member.Member.Values[index])
            ))
            .ToList();
        List<Point> PointsOf(Measured channel) =>
            [
                .. from member in choice.Members
                let value = channel.ValueOf(member.Run.Id)
                where double.IsFinite(value)
                let values = member.Member.Values
                select new Point(
                    axes[0][values[against[0]]],
                    axes[^1][values[against[^1]]],
                    value,
                    string.Join('\n', values.Where((_, index) => !against.Contains(index)))
                ),
            ];

        return axes.Count == 1 ? Curves(axes[0], PointsOf) : Maps(axes[0], axes[1], PointsOf);
    }

    /// <summary>Members that differ in nothing else are joined, and so are all if no two share a place.</summary>
    private Figure Curves(ParameterAxis x, Func<Measured, List<Point>> pointsOf)
    {
        var (channels, remark) = choose(Figure.Palette.Length);
        var byUnit = channels.GroupBy(channel => channel.Unit).ToList();
        var figure = new Figure(choice.Title($"{Name} against {x.Name}", remark), 1, Math.Clamp(640 / byUnit.Count, 240, 520));
        foreach (var alike in byUnit)
        {
            var series = alike.Select(channel => (Channel: channel, Points: pointsOf(channel))).ToList();
            var (factor, unit) = Format.Prefixed(
                series.SelectMany(each => each.Points).Select(point => point.Value).DefaultIfEmpty().Max(),
                alike.Key
            );
            var panel = figure.AddPanel(x.Name, Format.Axis(Name, unit));
            foreach (var (channel, points) in series)
            {
                var curves = points
                    .GroupBy(point => x.Places.Length == points.Count ? "" : point.Others)
                    .Select(curve => curve.OrderBy(point => point.X).ToList())
                    .ToList();
                foreach (var curve in curves)
                {
                    var line = panel.Add.Scatter(
                        curve.Select(point => point.X).ToArray(),
                        curve.Select(point => point.Value / factor).ToArray(),
                        Figure.Palette[channels.IndexOf(channel)]
                    );
                    var isScattered = choice.Campaign.Parameters.Count > 1 && curves.Count == 1 && curve.Count > 12;
                    (line.MarkerSize, line.LineWidth, line.LegendText) = (
                        points.Count > 200 ? 3 : 7,
                        isScattered ? 0 : 1.4f,
                        curve == curves[0] ? Format.Printable(channel.Label) : ""
                    );
                }
            }

            x.Label(panel.Axes.Bottom);
            panel.Axes.Left.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic
            {
                LabelFormatter = value => $"{value:g6}",
            };
            panel.Axes.Margins(0.04, 0.04, 0.06, 0.18);
        }

        return figure;
    }

    /// <summary>
    /// A full grid is drawn as cells and anything else as dots. Where members share a place, the largest value shows.
    /// </summary>
    private Figure Maps(ParameterAxis x, ParameterAxis y, Func<Measured, List<Point>> pointsOf)
    {
        var (channels, remark) = choose(MostMaps);
        var figure = new Figure(
            choice.Title($"{Name} against {x.Name} and {y.Name}", remark),
            Math.Min(2, channels.Count),
            channels.Count > 2 ? 380 : 520
        );
        foreach (var channel in channels)
        {
            var points = pointsOf(channel)
                .GroupBy(point => (point.X, point.Y))
                .Select(place => place.MaxBy(point => point.Value)!)
                .ToList();
            var values = points.Select(point => point.Value).DefaultIfEmpty().ToList();
            var (factor, unit) = Format.Prefixed(values.Max(), channel.Unit);
            var scale = new ColourScale(
                new ScottPlot.Range(values.Min() / factor, Math.Max(values.Max() / factor, values.Min() / factor + 1e-6))
            );
            var (panel, isGrid) = (
                figure.AddPanel(x.Name, y.Name),
                2.0 * points.Count > (double)x.Places.Length * y.Places.Length
            );
            foreach (var point in points)
            {
                var colour = Figure.Ramp.GetColor(point.Value / factor, scale.GetRange());
                if (isGrid && (x.CellOf(point.X), y.CellOf(point.Y)) is var ((left, right), (bottom, top)))
                {
                    var cell = panel.Add.Rectangle(left, right, bottom, top);
                    cell.FillColor = cell.LineColor = colour;
                }
                else
                {
                    panel.Add.Marker(point.X, point.Y, MarkerShape.FilledCircle, points.Count > 500 ? 6 : 12, colour);
                }
            }

            panel.Title(Format.Printable(channel.Label), 15);
            Figure.AddColourBar(panel, scale, Format.Axis(Name, unit));
            x.Label(panel.Axes.Bottom);
            y.Label(panel.Axes.Left);
            panel.Axes.Margins(isGrid ? 0 : 0.05, isGrid ? 0 : 0.05);
            panel.Grid.IsVisible = !isGrid;
        }

        return figure;
    }

    /// <param name="Others">The values of the parameters that are not drawn.</param>
    private sealed record Point(double X, double Y, double Value, string Others);

    private sealed class ColourScale(ScottPlot.Range range) : IHasColorAxis
    {
        public IColormap Colormap { get; set; } = Figure.Ramp;

        public ScottPlot.Range GetRange() => range;
    }
}
