using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Store.Snapshots;

/// <summary>A field of one snapshot as pixels, which are NaN outside its phase.</summary>
/// <param name="Top">
/// A value for the ends of a colour scale. The strongest few pixels, usually at the source, are above it.
/// </param>
public sealed record FieldImage(string Field, double[] Pixels, double Top)
{
    public string Unit =>
        Field[0] switch
        {
            'p' => "Pa",
            'v' => "m/s",
            _ => "m",
        };

    public string Name =>
        Field[0] switch
        {
            'p' => "pressure",
            'v' => $"velocity {Field}",
            _ => $"displacement {Field}",
        };

    public double ShareOfTop(int pixel) => Pixels[pixel] / Math.Max(Top, double.Epsilon);
}

/// <summary>Where each pixel of a slice lies among a run's snapshot points. It is found once, and serves every frame.</summary>
public sealed class SnapshotRaster
{
    private readonly SnapshotReader reader;
    private readonly (int[]? Cell, Vec Xi)[] places;

    public SnapshotRaster(SnapshotReader reader, Slice slice)
    {
        (this.reader, Slice, places) = (reader, slice, new (int[]?, Vec)[slice.Rows * slice.Columns]);

        // A surface is seen whole, from the front, so its nearest cells come first.
        Vec Seen(Vec point) => reader.IsSurface ? new Vec(point[slice.Horizontal], point[slice.Vertical]) : point;
        var cells = reader.IsSurface
            ? reader.Cells().OrderBy(cell => (slice.Across == 1 ? 1 : -1) * cell.Sum(point => reader.Point(point)[slice.Across]))
            : reader.Cells(slice.Crosses);
        var plane = reader.IsSurface
            ? new Slice(2, 2, 0, new Box(Seen(slice.Bounds.Min), Seen(slice.Bounds.Max))) { Width = slice.Width }
            : slice;
        foreach (var cell in cells)
        {
            var corners = Array.ConvertAll(cell, point => Seen(reader.Point(point)));
            var box = corners.Aggregate(Box.Empty, (around, corner) => around.Including(corner));
            foreach (
                var (pixel, xi) in plane.Crosses(box)
                    ? plane.PixelsIn(new ElementShape(plane.Dimension, corners), box, pixel => places[pixel].Cell is null)
                    : []
            )
            {
                places[pixel] = (cell, xi);
            }
        }
    }

    public Slice Slice { get; }

    /// <summary>Whether a pixel beside it is in another material.</summary>
    public bool IsBorder(int pixel) =>
        (pixel % Slice.Columns > 0 && Differ(pixel, pixel - 1))
        || ((pixel + 1) % Slice.Columns > 0 && Differ(pixel, pixel + 1))
        || Differ(pixel, pixel - Slice.Columns)
        || Differ(pixel, pixel + Slice.Columns);

    /// <param name="frame">By field and then point.</param>
    public FieldImage Draw(float[][] frame, string field)
    {
        var (values, pixels) = (frame[reader.Series.Fields.ToList().IndexOf(field)], new double[places.Length]);
        for (var pixel = 0; pixel < pixels.Length; pixel++)
        {
            var (cell, xi) = places[pixel];
            pixels[pixel] =
                cell is not null && field[0] == 'p' == reader.Series.Materials[(int)reader.Materials[cell[0]]].IsFluid
                    ? Interpolate(values, cell, xi)
                    : double.NaN;
        }

        double[] sizes =
        [
            .. pixels.Where((value, pixel) => pixel % 7 == 0 && double.IsFinite(value)).Select(Math.Abs).DefaultIfEmpty(),
        ];
        Array.Sort(sizes);
        return new FieldImage(field, pixels, Math.Max(sizes[(int)(0.998 * (sizes.Length - 1))], 0.05 * sizes[^1]));
    }

    private bool Differ(int pixel, int other) =>
        other >= 0
        && other < places.Length
        && (places[pixel].Cell, places[other].Cell) is ([var here, ..], [var there, ..])
        && reader.Materials[here] != reader.Materials[there];

    private static double Interpolate(float[] values, int[] cell, Vec xi)
    {
        var sum = 0.0;
        for (var corner = 0; corner < cell.Length; corner++)
        {
            sum +=
                values[cell[corner]]
                * (1 + ((corner & 1) * 2 - 1) * xi.X)
                * (1 + ((corner & 2) - 1) * xi.Y)
                * (1 + ((corner & 4) / 2 - 1) * xi.Z);
        }

        return sum / cell.Length;
    }
}
