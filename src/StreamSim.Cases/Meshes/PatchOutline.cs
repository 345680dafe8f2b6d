using StreamSim.Cases.Media;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Cases.Meshes;

/// <summary>The part of a boundary that a patch is written to cover: inside a region, a ball, or both.</summary>
/// <param name="On">The label of the boundary that the patch is part of.</param>
/// <param name="Slack">How far outside the region's flat limits a point may be, for rounding.</param>
internal sealed record PatchOutline(string On, Region? Region, (Vec Centre, double Radius)? Ball, double Slack)
{
    private readonly Region? padded = Region is null ? null : Region with { Box = Region.Box.Grown(Slack) };

    public bool Contains(Vec point) =>
        padded?.Contains(point) != false && (Ball is not var (centre, radius) || (point - centre).Length <= radius);

    /// <summary>False only if no point of the box is in the patch.</summary>
    public bool MayOverlap(Box box) =>
        padded?.Box.Overlaps(box) != false && (Ball is not var (centre, radius) || box.Grown(radius).Contains(centre));

    /// <summary>
    /// The interval along an axis at whose ends a box should have element faces for this patch. Null if faces across this axis
    /// would not help.
    /// </summary>
    public (double From, double To)? ExtentAlong(int axis, Box bounds, int dimension, double elementSize)
    {
        var side = Array.FindIndex(Axes.SideNames(dimension), name => name.Equals(On, StringComparison.OrdinalIgnoreCase));
        if (side >= 0 && side / 2 == axis)
        {
            return null;
        }

        var from = Math.Max(bounds.Min[axis], Region?.Box.Min[axis] ?? double.MinValue);
        var to = Math.Min(bounds.Max[axis], Region?.Box.Max[axis] ?? double.MaxValue);
        if (Ball is var (centre, radius) && side >= 0 && (dimension == 2 || radius < elementSize))
        {
            // The ball cuts the side in a segment or a disc. A small disc becomes the square of the same area.
            var offset = centre[side / 2] - (side % 2 == 0 ? bounds.Min : bounds.Max)[side / 2];
            var reach = Math.Abs(offset) < radius ? Math.Sqrt(radius * radius - offset * offset) : radius;
            var halfWidth = dimension == 2 ? reach : reach * Math.Sqrt(Math.PI) / 2;
            from = Math.Max(from, centre[axis] - halfWidth);
            to = Math.Min(to, centre[axis] + halfWidth);
        }

        return from < to ? (from, to) : null;
    }
}
