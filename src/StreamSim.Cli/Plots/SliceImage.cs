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

    public SliceImage(Slice slice)
    {
        this.slice = slice;
        var (width, height) = (slice.Bounds.Size[slice.Horizontal], slice.Bounds.Size[slice.Vertical]);
        var pixel = Math.Max(width / 1000, height / 700);
        pixels = new double[Math.Max(40, (int)(height / pixel)), Math.Max(40, (int)(width / pixel))];
        Scale(double.NaN);
    }

    public double[,] Pixels => pixels;

    /// <summary>The height of a panel that shows it to scale.</summary>
    public int PanelHeight => Math.Clamp(Rows * 1000 / Columns, 150, 700) + 70;

    private int Rows => pixels.GetLength(0);

    private int Columns => pixels.GetLength(1);

    public void Scale(double factor)
    {
        for (var index = 0; index < pixels.Length; index++)
        {
            pixels[index / Columns, index % Columns] *= factor;
        }
    }

    public bool Crosses(Box box) => box.Min[slice.Across] <= slice.Level && slice.Level <= box.Max[slice.Across];

    /// <param name="valueAt">By reference position in the cell.</param>
    public void Fill(ElementShape shape, Box box, Func<Vec, double> valueAt)
    {
        var (origin, size, h, v) = (slice.Bounds.Min, slice.Bounds.Size, slice.Horizontal, slice.Vertical);
        int Index(double x, int axis, int count) => Math.Clamp((int)((x - origin[axis]) / size[axis] * count), 0, count - 1);
        for (var row = Index(box.Min[v], v, Rows); row <= Index(box.Max[v], v, Rows); row++)
        {
            for (var column = Index(box.Min[h], h, Columns); column <= Index(box.Max[h], h, Columns); column++)
            {
                var point =
                    origin.With(slice.Across, slice.Level)
                    + (column + 0.5) / Columns * size[h] * Vec.Unit(h)
                    + (row + 0.5) / Rows * size[v] * Vec.Unit(v);
                if (double.IsNaN(pixels[Rows - 1 - row, column]) && shape.Locate(point) is { } xi)
                {
                    pixels[Rows - 1 - row, column] = valueAt(xi);
                }
            }
        }
    }

    /// <summary>Puts it on a panel, to scale, with a colour bar if it has a label.</summary>
    public void Draw(Plot panel, IColormap colours, double low, double high, string? label)
    {
        var (min, max) = (slice.Bounds.Min / slice.Length.Factor, slice.Bounds.Max / slice.Length.Factor);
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
        Coordinates[] places =
        [
            .. points
                .Select(point => new Coordinates(
                    point[slice.Horizontal] / slice.Length.Factor,
                    point[slice.Vertical] / slice.Length.Factor
                ))
                .Distinct(),
        ];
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
}
