using ScottPlot;
using StreamSim.Cases;
using StreamSim.Cli.Terminal;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;

namespace StreamSim.Cli.Plots;

/// <summary>
/// A network's edges, coloured by material and as thick as their sections suggest, with its nodes, sources and receivers.
/// </summary>
internal static class NetworkFigure
{
    private const int MostNamed = 40;

    /// <summary>Those of a larger network are drawn as one thin line for each material.</summary>
    private const int MostWeighted = 2000;

    public static Figure Draw(PreparedCase problem, WaveModel model, Network network)
    {
        var figure = new Figure($"{problem.Name}: the network of {Format.Count(network.Edges.Length, "edge")}", 1, 520);
        var (panel, widest) = (figure.AddPanel("x (m)", "y (m)"), network.Edges.Max(edge => edge.Section));
        static Coordinates At(Vec place) => new(place.X, place.Y);
        var edges = Enumerable
            .Range(0, model.Mesh.ElementCount)
            .Select(cell => (Edge: network.EdgeAt(model.Mesh.CentroidOf(cell).X), Material: model.Mesh.Materials[cell]))
            .Distinct();
        foreach (var alike in edges.GroupBy(pair => pair.Material, pair => network.Edges[pair.Edge]))
        {
            var colour = Figure
                .Palette[alike.Key % Figure.Palette.Length]
                .MixedWith(Colors.White, network.Edges.Length > MostWeighted ? 0 : 0.55);
            foreach (
                var group in alike.GroupBy(edge =>
                    network.Edges.Length > MostWeighted
                        ? 1
                        : (int)Math.Ceiling(24 * Math.Pow(edge.Section / widest, model.IsAntiplane ? 0.25 : 0.5))
                )
            )
            {
                var lines = panel.Add.ScatterLine(
                    group
                        .SelectMany(edge =>
                            new[] { At(network.Nodes[edge.From].Position), At(network.Nodes[edge.To].Position), Coordinates.NaN }
                        )
                        .ToArray(),
                    colour
                );
                lines.LineWidth = group.Key;
            }

            panel.Legend.ManualItems.Add(
                new LegendItem
                {
                    LabelText = Format.Printable(model.Materials[alike.Key].Name),
                    LineColor = colour,
                    LineWidth = 6,
                }
            );
        }

        var ends = model.Mesh.BoundaryFaces.ToLookup(
            face => EndOf(network, model.Mesh, face),
            face => model.Boundaries[face.Boundary]
        );
        foreach (var (index, node) in network.Nodes.Length <= MostNamed ? network.Nodes.Index() : [])
        {
            panel.Add.Marker(At(node.Position), MarkerShape.FilledCircle, 8, Colors.Black);
            var label = panel.Add.Text(
                Format.Printable(node.Name) + string.Concat(ends[index].Select(end => $" ({Describe(end, model.Phases[0])})")),
                At(node.Position)
            );
            (label.LabelFontSize, label.LabelAlignment, label.OffsetY) = (14, Alignment.LowerCenter, -16);
        }

        ModelFigure.Mark(problem, Mark);

        // Both axes have one scale, in a frame 2.7 times as wide as high.
        var bounds = network.Nodes.Aggregate(Numerics.Geometry.Box.Empty, (box, node) => box.Including(node.Position));
        var (middle, reach) = (
            0.5 * (bounds.Min + bounds.Max),
            Math.Max(0.62 * bounds.Size.X, 1.8 * bounds.Size.Y) is > 0 and var size ? size : 1
        );
        panel.Axes.SetLimits(middle.X - reach, middle.X + reach, middle.Y - reach / 2.7, middle.Y + reach / 2.7);
        panel.ShowLegend();
        return figure;

        void Mark(IEnumerable<Vec> places, MarkerShape shape, Color colour, string name)
        {
            Coordinates[] drawn = [.. places.Select(place => At(network.Drawn(place.X)))];
            panel.Add.Markers(drawn, shape, 15, colour).LegendText = drawn.Length > 0 ? name : "";
        }
    }

    private static int EndOf(Network network, Mesh mesh, BoundaryFace face) =>
        network.Edges[network.EdgeAt(mesh.CentroidOf(face.Element).X)] is var edge && face.Side == 0 ? edge.From : edge.To;

    private static string Describe(BoundaryCondition end, Phase phase) =>
        end switch
        {
            DrivenBoundary => "driven",
            ImpedanceWall => "impedance",
            { IsOpen: true } => "absorbing",
            _ when phase == Phase.Solid => end.Fixes(phase) ? "fixed" : "free",
            _ => end.Fixes(phase) ? "open" : "closed",
        };
}
