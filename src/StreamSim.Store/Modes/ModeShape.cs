using StreamSim.Numerics.Geometry;
using StreamSim.Store.Snapshots;

namespace StreamSim.Store.Modes;

/// <summary>One mode's stored shape, and how it is best shown.</summary>
/// <param name="Values">By field and then point.</param>
public sealed record ModeShape(SnapshotReader Reader, float[][] Values)
{
    /// <summary>How far along an axis a body is cut: well off the middle, where symmetric bodies have their nodal planes.</summary>
    private const double CutShare = 0.87;

    /// <summary>The pressure, and the strongest component of the displacement, as far as it has them.</summary>
    public IEnumerable<string> UsualFields => RealFields.GroupBy(name => name[0], (_, alike) => alike.MaxBy(PeakOf)!);

    public IEnumerable<string> RealFields => Reader.Series.Fields.Where(name => !name.Contains('_'));

    public static async Task<ModeShape> ReadAsync(SnapshotReader reader, int shape) =>
        shape >= 1 && shape <= reader.Series.Frames.Count
            ? new ModeShape(reader, await reader.ReadAsync(reader.Series.Frames[shape - 1]))
            : throw new StoreRequestException($"the run has stored no shape {shape}");

    /// <summary>
    /// The planes that show a run's shapes. The first is through a thin solid if there is one, and otherwise across the shortest axis.
    /// A bulky body's modes vary along every axis, so it has one across each.
    /// </summary>
    public static List<(int Axis, double Level)> Cuts(SnapshotReader reader)
    {
        static int Shortest(Vec size) =>
            size.Y <= 1.01 * Math.Min(size.X, size.Z) ? 1
            : size.Z <= 1.01 * size.X ? 2
            : 0;
        var (whole, materials) = (reader.Bounds, reader.Series.Materials);
        var solid = Enumerable
            .Range(0, reader.Materials.Length)
            .Where(point => !materials[(int)reader.Materials[point]].IsFluid)
            .Aggregate(Box.Empty, (box, point) => box.Including(reader.Point(point)));
        var hasThinSolid = solid != Box.Empty && solid.Size[Shortest(solid.Size)] < 0.1 * whole.Size[Shortest(solid.Size)];
        var box = hasThinSolid ? solid : whole;
        var first = Shortest(box.Size);
        var isBulky =
            reader.Coordinates.Length == 3 && !hasThinSolid && !reader.IsSurface && box.Size[first] > 0.2 * box.Size.Length;
        return
        [
            .. Enumerable
                .Range(0, isBulky ? 3 : 0)
                .Prepend(first)
                .Distinct()
                .Select(axis => (axis, box.Min[axis] + CutShare * box.Size[axis])),
        ];
    }

    public float[] ValuesOf(string field) =>
        Reader.Series.Fields.ToList().IndexOf(field) is >= 0 and var index
            ? Values[index]
            : throw new StoreRequestException($"the shapes hold {string.Join(", ", Reader.Series.Fields)}, not \"{field}\"");

    public double PeakOf(string field) => ValuesOf(field).Max(Math.Abs);

    /// <summary>On the scale of the whole shape, so that a slice along a nodal plane is blank.</summary>
    public FieldImage Draw(SnapshotRaster raster, string field)
    {
        var top = RealFields.Where(name => name[0] == field[0]).Append(field).Max(PeakOf);
        return raster.Draw(Values, field) with { Top = top };
    }
}
