using ScottPlot;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using Box = StreamSim.Numerics.Geometry.Box;

namespace StreamSim.Cli.Plots;

/// <summary>A slice as pixels, which cells of any shape fill by finding where each pixel lies in them.</summary>
internal sealed class SliceImage
{
    private readonly Slice slice;
    private readonly double[,] pixels;

    /// <param name="valueOf">By pixel; without it they are all empty.</param>
    public SliceImage(Slice slice, Func<int, double>? valueOf = null)
    {
        (this.slice, pixels) = (slice, new double[slice.Rows, slice.Columns]);
        for (var pixel = 0; pixel < pixels.Length; pixel++)
        {
            At(pixel) = valueOf?.Invoke(pixel) ?? double.NaN;
        }
    }

    public double[,] Pixels => pixels;

    /// <summary>The height of a panel that shows it to scale.</summary>
    public int PanelHeight => Math.Clamp(slice.Rows * 1000 / slice.Columns, 150, 700) + 70;

    /// <param name="valueAt">By reference position in the cell.</param>
    public void Fill(ElementShape shape, Box box, Func<Vec, double> valueAt)
    {
        foreach (var (pixel, xi) in slice.PixelsIn(shape, box, pixel => double.IsNaN(At(pixel))))
        {
            At(pixel) = valueAt(xi);
        }
    }

    /// <summary>Puts it on a panel, to scale, with a colour bar if it has a label.</summary>
    public void Draw(Plot panel, IColormap colours, double low, double high, string? label)
    {
        var (min, max) = (slice.Bounds.Min / slice.Length().Factor, slice.Bounds.Max / slice.Length().Factor);

        // ScottPlot throws on an empty image, as of the fluid in a slice that has only solid.
        if (Enumerable.Range(0, pixels.Length).Any(pixel => double.IsFinite(At(pixel))))
        {
            var image = panel.Add.Heatmap(pixels);
            (image.Colormap, image.ManualRange) = (colours, new ScottPlot.Range(low, high));
            image.Rectangle = new CoordinateRect(
                min[slice.Horizontal],
                max[slice.Horizontal],
                min[slice.Vertical],
                max[slice.Vertical]
            );
            if (label is not null)
            {
                Figure.AddColourBar(panel, image, label);
            }
        }

        var margin = 0.02 * (max - min);
        panel.HideGrid();
        panel.Axes.SetLimits(
            min[slice.Horizontal] - margin[slice.Horizontal],
            max[slice.Horizontal] + margin[slice.Horizontal],
            min[slice.Vertical] - margin[slice.Vertical],
            max[slice.Vertical] + margin[slice.Vertical]
        );
        panel.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(panel.Axes.Bottom, panel.Axes.Left));
    }

    /// <summary>Marks points, projected onto the slice.</summary>
    public void Mark(Plot panel, IEnumerable<Vec> points, MarkerShape shape, Color colour, string? legend)
    {
        Coordinates[] places = [.. points.Select(Project).Distinct()];
        if (places.Length > 0)
        {
            var marks = panel.Add.ScatterPoints(places, colour);
            (marks.MarkerShape, marks.MarkerSize, marks.MarkerLineWidth, marks.LegendText) = (
                shape,
                places.Length > 200 ? 4
                : places.Length > 20 ? 8
                : 12,
                2,
                legend ?? ""
            );
        }
    }

    /// <summary>Draws lines, projected onto the slice.</summary>
    public void Trace(Plot panel, IEnumerable<(Vec From, Vec To)> lines, Color colour, string legend)
    {
        Coordinates[] points = [.. lines.SelectMany(line => new[] { Project(line.From), Project(line.To), Coordinates.NaN })];
        if (points.Length > 0)
        {
            var drawn = panel.Add.ScatterLine(points, colour);
            (drawn.LineWidth, drawn.LegendText) = (3, legend);
        }
    }

    private Coordinates Project(Vec point) =>
        new(point[slice.Horizontal] / slice.Length().Factor, point[slice.Vertical] / slice.Length().Factor);

    private ref double At(int pixel) => ref pixels[pixel / pixels.GetLength(1), pixel % pixels.GetLength(1)];
}
