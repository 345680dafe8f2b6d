using ScottPlot;
using StreamSim.Cases;
using StreamSim.Cli.Terminal;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Cli.Plots;

/// <summary>A network's edges, coloured by material and as thick as their sections suggest, with its nodes, sources and receivers.</summary>
internal static class NetworkFigure
{
    private const int MostNamed = 40;

    /// <summary>Those of a larger network are drawn as one thin line for each material.</summary>
    private const int MostWeighted = 2000;

    public static Figure Draw(WaveCase problem, Network network)
    {
        var (model, figure) = (problem.Model, new Figure($"{problem.Name}: the network of {Format.Count(network.Edges.Length, "edge")}", 1, 600));
        var (panel, widest) = (figure.AddPanel("along the network, or x (m)", "branches, or y (m)"), network.Edges.Max(edge => edge.Section));
        static Coordinates At(Vec place) => new(place.X, place.Y);
        var edges = Enumerable.Range(0, model.Mesh.ElementCount).Select(cell => (Edge: network.EdgeAt(model.Mesh.CentroidOf(cell).X), Material: model.Mesh.Materials[cell])).Distinct();
        foreach (var alike in edges.GroupBy(pair => pair.Material, pair => network.Edges[pair.Edge]))
        {
            var colour = Figure.Palette[alike.Key % Figure.Palette.Length];
            foreach (var group in alike.GroupBy(edge => network.Edges.Length > MostWeighted ? 1 : (int)Math.Ceiling(24 * Math.Pow(edge.Section / widest, model.IsAntiplane ? 0.25 : 0.5))))
            {
                var lines = panel.Add.ScatterLine(group.SelectMany(edge => new[] { At(network.Nodes[edge.From].Position), At(network.Nodes[edge.To].Position), Coordinates.NaN }).ToArray(), colour.WithAlpha(0.7));
                lines.LineWidth = group.Key;
            }

            panel.Legend.ManualItems.Add(new LegendItem { LabelText = Format.Printable(model.Materials[alike.Key].Name), LineColor = colour, LineWidth = 6 });
        }

        var ends = model.Mesh.BoundaryFaces.ToLookup(face => EndOf(network, model.Mesh, face), face => model.Boundaries[face.Boundary]);
        foreach (var (index, node) in network.Nodes.Length <= MostNamed ? network.Nodes.Index() : [])
        {
            panel.Add.Marker(At(node.Position), MarkerShape.FilledCircle, 8, Colors.Black);
            var label = panel.Add.Text(Format.Printable(node.Name) + string.Concat(ends[index].Select(end => $" ({Describe(end)})")), At(node.Position));
            (label.LabelFontSize, label.LabelAlignment, label.OffsetY) = (14, Alignment.LowerCenter, -16);
        }

        Mark(problem.Experiment.Receivers.Select(receiver => receiver.Position), MarkerShape.FilledTriangleDown, Color.FromHex("#222222"), "receivers");
        Mark(problem.Experiment.Sources.Select(source => source.Position), MarkerShape.Asterisk, Color.FromHex("#E8250C"), "sources");
        panel.Axes.Margins(0.1, 0.25);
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

    private static string Describe(BoundaryCondition end) =>
        end == BoundaryCondition.Free ? "open" : end == BoundaryCondition.Rigid ? "closed" : end is DrivenBoundary ? "driven" : end is ImpedanceWall ? "impedance" : "absorbing";
}
