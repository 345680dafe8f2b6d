using ScottPlot;
using StreamSim.Cases.Structures;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Cli.Plots;

/// <summary>A structure's outline from two sides, with its sources and receivers.</summary>
internal static class WireframeFigure
{
    public static Figure Draw(StructureCase problem)
    {
        var (figure, edges) = (new Figure($"{problem.Name}: the model", 2, 540), problem.Wireframe.ToList());
        foreach (var up in (int[])[1, 2])
        {
            Coordinates Seen(Vec point) => new(point.X, point[up]);
            var panel = figure.AddPanel("x (m)", $"{(up == 1 ? "y" : "z")} (m)");
            panel.Add.ScatterLine(
                edges.SelectMany(edge => new[] { Seen(edge.From), Seen(edge.To), Coordinates.NaN }).ToArray(),
                Figure.Palette[0].WithAlpha(0.7)
            );
            ModelFigure.Mark(
                problem.Channels.Select(channel => channel.Receiver.Position).Distinct(),
                problem.Sources.Select(source => source.Position),
                (places, shape, colour, name) =>
                    panel.Add.Markers(places.Select(Seen).ToArray(), shape, 11, colour).LegendText =
                        places.Any() && up == 1 ? name : ""
            );
            panel.Axes.Margins(0.1, 0.1);
            panel.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(panel.Axes.Bottom, panel.Axes.Left));
        }

        return figure;
    }
}
