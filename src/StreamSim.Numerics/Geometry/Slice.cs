using StreamSim.Numerics.Elements;

namespace StreamSim.Numerics.Geometry;

/// <summary>The plane that a picture shows, as pixels: the whole of a 2D model, or a cut across one axis of a 3D one.</summary>
/// <param name="Across">The axis that it is normal to, which for a 2D model is the unused third one.</param>
public sealed record Slice(int Dimension, int Across, double Level, Box Bounds)
{
    /// <summary>The most pixels across. It has at most seven tenths as many from top to bottom.</summary>
    public int Width { get; init; } = 1000;

    public int Horizontal => Across == 0 ? 1 : 0;

    public int Vertical => Across == 2 ? 1 : 2;

    public int Rows => Math.Max(40, (int)(Bounds.Size[Vertical] / Pixel));

    public int Columns => Math.Max(40, (int)(Bounds.Size[Horizontal] / Pixel));

    private double Pixel => Math.Max(Bounds.Size[Horizontal], Bounds.Size[Vertical] / 0.7) / Width;

    /// <summary>A level on or beyond a side of the model is moved just inside it.</summary>
    public static Slice Through(int dimension, Box bounds, int across, double level) =>
        dimension == 2
            ? new Slice(2, 2, 0, bounds)
            : new Slice(
                3,
                across,
                Math.Clamp(
                    level,
                    bounds.Min[across] + 1e-7 * bounds.Size[across],
                    bounds.Max[across] - 1e-7 * bounds.Size[across]
                ),
                bounds
            );

    public bool Crosses(Box box) => box.Min[Across] <= Level && Level <= box.Max[Across];

    /// <summary>The pixels in a cell of any shape, counted by rows from the top, and where in the cell each is.</summary>
    /// <param name="box">Round the cell.</param>
    /// <param name="isWanted">Lets pixels that are known already be skipped.</param>
    public IEnumerable<(int Pixel, Vec Xi)> PixelsIn(ElementShape shape, Box box, Func<int, bool> isWanted)
    {
        var (origin, size, h, v, rows, columns) = (Bounds.Min, Bounds.Size, Horizontal, Vertical, Rows, Columns);
        int Index(double x, int axis, int count) => Math.Clamp((int)((x - origin[axis]) / size[axis] * count), 0, count - 1);
        for (var row = Index(box.Min[v], v, rows); row <= Index(box.Max[v], v, rows); row++)
        {
            for (var column = Index(box.Min[h], h, columns); column <= Index(box.Max[h], h, columns); column++)
            {
                var point =
                    origin.With(Across, Level)
                    + (column + 0.5) / columns * size[h] * Vec.Unit(h)
                    + (row + 0.5) / rows * size[v] * Vec.Unit(v);
                if ((rows - 1 - row) * columns + column is var pixel && isWanted(pixel) && shape.Locate(point) is { } xi)
                {
                    yield return (pixel, xi);
                }
            }
        }
    }
}
