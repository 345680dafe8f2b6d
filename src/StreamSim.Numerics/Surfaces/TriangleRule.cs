using MathNet.Numerics.Integration;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Surfaces;

/// <summary>
/// A Gauss rule on the square, collapsed onto a triangle at its first corner. Its weights vanish there in proportion to the
/// distance, so it also integrates 1 / R about that corner.
/// </summary>
public sealed class TriangleRule
{
    private const int MostCuts = 40;

    public TriangleRule(int order)
    {
        var gauss = new GaussLegendreRule(0, 1, order);
        Points =
        [
            .. from i in Enumerable.Range(0, order)
            from j in Enumerable.Range(0, order)
            let radial = gauss.GetAbscissa(i)
            let across = gauss.GetAbscissa(j)
            select (
                new Vec(1 - radial, radial * (1 - across), radial * across),
                2 * radial * gauss.GetWeight(i) * gauss.GetWeight(j)
            ),
        ];
    }

    /// <summary>Each point's weights on the three corners, and its share of the area.</summary>
    public (Vec Mix, double Share)[] Points { get; }

    /// <summary>Of a triangle that is given by its corners as columns.</summary>
    public static double AreaOf(Matrix3 corners) => (corners.B - corners.A).Cross(corners.C - corners.A).Length / 2;

    /// <summary>
    /// Visits points and their areas, for an integrand that is nearly singular at a target. The triangle is quartered until its
    /// pieces are no larger than their distances from that.
    /// </summary>
    public void Cover(Matrix3 corners, Vec target, Action<Vec, double> visit, int cuts = 0)
    {
        var (a, b, c) = corners;
        var size = Math.Max((a - b).Length, Math.Max((b - c).Length, (c - a).Length));
        if (cuts < MostCuts && size > ((a + b + c) / 3 - target).Length)
        {
            Vec ab = 0.5 * (a + b),
                bc = 0.5 * (b + c),
                ca = 0.5 * (c + a);
            foreach (var piece in (ReadOnlySpan<Matrix3>)[new(a, ab, ca), new(ab, b, bc), new(ca, bc, c), new(bc, ca, ab)])
            {
                Cover(piece, target, visit, cuts + 1);
            }

            return;
        }

        Visit(corners, visit);
    }

    /// <summary>Visits its own points and their areas.</summary>
    public void Visit(Matrix3 corners, Action<Vec, double> visit)
    {
        var area = AreaOf(corners);
        foreach (var (mix, share) in Points)
        {
            visit(corners * mix, share * area);
        }
    }
}
