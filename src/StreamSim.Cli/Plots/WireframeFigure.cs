using ScottPlot;
using StreamSim.Cases;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Cli.Plots;

/// <summary>A surface's outline, in 3D from two sides, with its sources and receivers.</summary>
internal static class WireframeFigure
{
    public static Figure Draw(PreparedCase problem, IEnumerable<(Vec From, Vec To)> wireframe)
    {
        var letters = Numerics.Geometry.Axes.Letters(problem.Outline.Dimension);
        var (figure, edges) = (new Figure($"{problem.Name}: the model", letters.Length - 1, 540), wireframe.ToList());
        foreach (var up in Enumerable.Range(1, letters.Length - 1))
        {
            Coordinates Seen(Vec point) => new(point.X, point[up]);
            var panel = figure.AddPanel("x (m)", $"{letters[up]} (m)");
            panel.Add.ScatterLine(
                edges.SelectMany(edge => new[] { Seen(edge.From), Seen(edge.To), Coordinates.NaN }).ToArray(),
                Figure.Palette[0].WithAlpha(0.7)
            );
            ModelFigure.Mark(problem, (places, shape, colour, name) =>
                panel.Add.Markers(places.Select(Seen).ToArray(), shape, 11, colour).LegendText =
                    places.Any() && up == 1 ? name : ""
            );
            panel.Axes.Margins(0.1, 0.1);
            panel.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(panel.Axes.Bottom, panel.Axes.Left));
        }

        return figure;
    }
}
