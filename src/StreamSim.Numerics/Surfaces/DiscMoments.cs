using System.Runtime.CompilerServices;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Surfaces;

/// <summary>
/// Exact integrals over the part of a plane triangle that lies within some radius of a point, with R the distance from it.
/// </summary>
/// <param name="Inverse">∫ dA / R.</param>
/// <param name="Area">∫ dA.</param>
/// <param name="Linear">∫ R dA.</param>
/// <param name="Direction">∫ (y − x) dA / R.</param>
internal readonly record struct DiscMoments(double Inverse, double Area, double Linear, Vec Direction)
{
    public static DiscMoments operator +(DiscMoments a, DiscMoments b) =>
        new(a.Inverse + b.Inverse, a.Area + b.Area, a.Linear + b.Linear, a.Direction + b.Direction);

    public static DiscMoments operator -(DiscMoments a, DiscMoments b) =>
        new(a.Inverse - b.Inverse, a.Area - b.Area, a.Linear - b.Linear, a.Direction - b.Direction);
}

/// <summary>
/// The wedge from a point to one edge of an anticlockwise triangle, in polar coordinates. A triangle is the sum of its three
/// wedges. Along the edge, at the signed distance d, s runs from the foot of the perpendicular and ρ² = d² + s².
/// </summary>
internal readonly struct Wedge
{
    private readonly Vec tangent;
    private readonly Vec normal;
    private readonly double distance;
    private readonly Mark from;
    private readonly Mark to;

    public Wedge(Vec point, Vec start, Vec end)
    {
        var length = (end - start).Length;
        tangent = (end - start) / length;
        normal = new Vec(tangent.Y, -tangent.X);
        distance = normal.Dot(start - point) is var signed && Math.Abs(signed) > 1e-14 * length ? signed : 0;
        (from, to) = (MarkAt(tangent.Dot(start - point)), MarkAt(tangent.Dot(end - point)));
    }

    public bool FacesPoint => distance >= 0;

    /// <summary>The distance to the nearest point of the edge.</summary>
    public double Nearest => from.Along * to.Along <= 0 ? Math.Abs(distance) : Math.Min(from.Radius, to.Radius);

    public double Furthest => Math.Max(from.Radius, to.Radius);

    /// <summary>The wedge ends at the edge where that is inside the circle, and at the circle elsewhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DiscMoments Within(double radius)
    {
        if (distance == 0 || radius <= Nearest)
        {
            return distance == 0 ? default : Sector(from, to, radius);
        }

        var chord = Math.Sqrt(Math.Max(0, radius * radius - distance * distance));
        var (enters, leaves) = (from.Along < -chord ? MarkAt(-chord) : from, to.Along > chord ? MarkAt(chord) : to);
        return Sector(from, enters, radius) + (Straight(leaves) - Straight(enters)) + Sector(leaves, to, radius);
    }

    private Mark MarkAt(double along)
    {
        var radius = Math.Sqrt(distance * distance + along * along);
        return distance == 0
            ? new Mark(along, radius, 0, 0)
            : new Mark(
                along,
                radius,
                Math.Atan(along / distance),
                Math.CopySign(Math.Log((Math.Abs(along) + radius) / Math.Abs(distance)), along)
            );
    }

    /// <summary>Antiderivatives along the edge, with dθ = d ds / ρ².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private DiscMoments Straight(in Mark at) =>
        new(
            distance * at.Asinh,
            distance * at.Along / 2,
            distance * (at.Along * at.Radius + distance * distance * at.Asinh) / 6,
            distance / 2 * (distance * at.Asinh * normal + at.Radius * tangent)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private DiscMoments Sector(in Mark first, in Mark last, double radius)
    {
        var (angle, square) = (last.Angle - first.Angle, radius * radius);
        var turn =
            (last.Along / last.Radius - first.Along / first.Radius) * normal
            - distance * (1 / last.Radius - 1 / first.Radius) * tangent;
        return new DiscMoments(radius * angle, square / 2 * angle, square * radius / 3 * angle, square / 2 * turn);
    }

    /// <summary>A point of the edge: s, ρ, atan(s / d) and asinh(s / |d|).</summary>
    private readonly record struct Mark(double Along, double Radius, double Angle, double Asinh);
}
