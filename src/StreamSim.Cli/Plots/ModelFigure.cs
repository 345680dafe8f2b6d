using ScottPlot;
using StreamSim.Cases;
using StreamSim.Cases.Structures;
using StreamSim.Cli.Terminal;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Models;

namespace StreamSim.Cli.Plots;

/// <summary>
/// A model's wave speed and elements, with its absorbing layers, sources, receivers and the cells that limit the step.
/// </summary>
internal static class ModelFigure
{
    public static Figure Draw(PreparedCase problem, string? cut) =>
        problem switch
        {
            WaveCase waves => Draw(waves, waves.Model, waves.LimitingCells, cut),
            FrequencyCase { Model: { } model } => Draw(problem, model, [], cut),
            StructureCase or FrequencyCase when cut is not null => throw new UsageException(
                "--slice is for a volume mesh; a surface is drawn whole"
            ),
            StructureCase structure => WireframeFigure.Draw(problem, structure.Wireframe),
            FrequencyCase surface => WireframeFigure.Draw(problem, surface.Wireframe),
            _ => throw new UsageException("a steady flow has no model to draw; run it, and plot its profile"),
        };

    private static Figure Draw(PreparedCase problem, WaveModel model, IEnumerable<Crossing> limitingCells, string? cut)
    {
        if (model.Dimension == 1)
        {
            return cut is not null ? throw new UsageException("--slice is for 3D models")
                : model.Mesh.Network is { } network ? NetworkFigure.Draw(problem, model, network)
                : Profile(problem, model);
        }

        var (mesh, sources) = (model.Mesh, problem.Sources.Select(source => source.Position).ToList());
        var slice = Slices.Of(model.Dimension, mesh.Bounds(), cut, sources.Count > 0 ? sources[0] : null);
        var (speeds, owners) = (new SliceImage(slice), new SliceImage(slice));
        foreach (var element in Enumerable.Range(0, mesh.ElementCount).Where(element => slice.Crosses(mesh.BoundsOf(element))))
        {
            var (shape, box) = (mesh.ShapeOf(element), mesh.BoundsOf(element));
            box = box.Grown(mesh.CurvedNodes?[element] is null ? 0 : 0.1 * box.Size.Length);
            speeds.Fill(shape, box, xi => model.MaterialOf(element).At(shape.Position(xi)).FastestSpeed);
            owners.Fill(shape, box, _ => element);
        }

        var figure = new Figure(
            $"{problem.Name}: the model{(slice.Remark().Length > 0 ? ", " : "")}{slice.Remark()}",
            1,
            speeds.PanelHeight + 30
        );
        var panel = figure.AddPanel(slice.Label(slice.Horizontal), slice.Label(slice.Vertical));
        var present = speeds.Pixels.Cast<double>().Where(double.IsFinite).DefaultIfEmpty(1).ToList();
        var margin = 0.1 * (present.Max() - present.Min()) + 0.01 * present.Max();
        speeds.Draw(
            panel,
            new ScottPlot.Colormaps.Viridis(),
            present.Min() - margin,
            present.Max() + margin,
            "fastest wave speed (m/s)"
        );
        Outline(owners.Pixels, model.InteriorElements);
        owners.Draw(panel, new Veil(), 0, 1, null);
        if (model.Immersed is { } sheet)
        {
            speeds.Trace(panel, sheet.Outline(slice), Color.FromHex("#FFB000"), Format.Printable(sheet.Model.Materials[0].Name));
        }

        speeds.Mark(
            panel,
            limitingCells.Select(crossing => mesh.CentroidOf(crossing.Element)),
            MarkerShape.OpenCircle,
            Color.FromHex("#FF2BD1"),
            "limit the step"
        );
        Mark(problem, (places, shape, colour, name) => speeds.Mark(panel, places, shape, colour, name));
        panel.Title(
            string.Join("; ", model.Materials.Select(material => Format.Printable(material.Name)).Take(8))
                + (model.Layers is null ? "" : ". Absorbing layers are pale"),
            14
        );
        panel.Legend.Alignment = Alignment.LowerLeft;
        return figure;
    }

    /// <summary>A line's speed and cell size along it.</summary>
    private static Figure Profile(PreparedCase problem, WaveModel model)
    {
        var (mesh, figure) = (model.Mesh, new Figure($"{problem.Name}: the model", 1, 260));
        var cells = Enumerable.Range(0, mesh.ElementCount).OrderBy(element => mesh.CentroidOf(element).X).ToList();
        double[] ends = [.. cells.SelectMany(cell => new[] { mesh.BoundsOf(cell).Min.X, mesh.BoundsOf(cell).Max.X })];
        (string Label, Func<int, double> Value)[] curves =
        [
            ("fastest wave speed (m/s)", cell => model.MaterialOf(cell).At(mesh.CentroidOf(cell)).FastestSpeed),
            ("cell size (m)", cell => mesh.BoundsOf(cell).Size.X),
        ];
        foreach (var (label, value) in curves)
        {
            var panel = figure.AddPanel("x (m)", label);
            panel
                .Add.ScatterLine(ends, cells.SelectMany(cell => new[] { value(cell), value(cell) }).ToArray(), Figure.Palette[0])
                .LineWidth = 2;
            var top = 1.35 * cells.Max(value);
            void Mark(IEnumerable<Vec> places, MarkerShape shape, Color colour, string name) =>
                panel
                    .Add.Markers(places.Select(place => new Coordinates(place.X, 0.07 * top)).ToArray(), shape, 11, colour)
                    .LegendText = places.Any() && label == curves[0].Label ? name : "";
            ModelFigure.Mark(problem, Mark);
            panel.Axes.SetLimits(double.Lerp(ends[0], ends[^1], -0.01), double.Lerp(ends[0], ends[^1], 1.01), 0, top);
        }

        return figure;
    }

    public static void Mark(PreparedCase problem, Action<IEnumerable<Vec>, MarkerShape, Color, string> mark)
    {
        mark(
            problem
                .Channels.Select(channel => channel.Receiver)
                .Where(receiver => problem is not FrequencyCase || receiver.Quantities.Count > 0)
                .Select(receiver => receiver.Position)
                .Distinct(),
            MarkerShape.FilledTriangleDown,
            Colors.Black,
            "receivers"
        );
        mark(problem.Sources.Select(source => source.Position), MarkerShape.Asterisk, Color.FromHex("#E8250C"), "sources");
    }

    /// <summary>
    /// Replaces each pixel's element by how much to whiten it: in the layers, and on the elements' edges unless they would fill
    /// the picture.
    /// </summary>
    private static void Outline(double[,] pixels, int interiorElements)
    {
        var (rows, columns) = (pixels.GetLength(0), pixels.GetLength(1));
        var showsEdges = pixels.Cast<double>().Distinct().Count() * 30 < pixels.Length;
        for (var index = 0; index < pixels.Length; index++)
        {
            var (row, column) = Math.DivRem(index, columns);
            var element = pixels[row, column];
            var isEdge =
                showsEdges
                && (
                    pixels[Math.Min(row + 1, rows - 1), column] != element
                    || pixels[row, Math.Min(column + 1, columns - 1)] != element
                );
            pixels[row, column] = double.IsNaN(element) ? element : (isEdge ? 0.3 : 0) + (element >= interiorElements ? 0.55 : 0);
        }
    }

    private sealed class Veil : IColormap
    {
        public string Name => "veil";

        public Color GetColor(double position) => Colors.White.WithAlpha(double.IsNaN(position) ? 0 : position);
    }
}
