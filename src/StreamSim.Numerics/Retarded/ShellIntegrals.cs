using System.Runtime.CompilerServices;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Numerics.Retarded;

/// <summary>One entry of N⁰, N¹ and so on, from the first that is not zero.</summary>
internal readonly record struct Lagged(int First, double[] Values);

/// <summary>
/// One row of the matrices Nᵏ of Grob (2006, §4.5.1), whose time step is τ. With s = R / cτ, Nᵏ is the third difference
/// W(k + 1) − 3 W(k) + 3 W(k − 1) − W(k − 2) of W(m) = ∬ over s ≤ m of [ξ ξ′ / c²τ + τ (m − s)² ∇ξ·∇ξ′ / 2] / 4πR.
/// The inner integral is exact, and the outer is by a Gauss rule.
/// </summary>
internal sealed class ShellIntegrals(JumpSpace space, int row, double speed, double step)
{
    private static readonly TriangleRule Near = new(8),
        Far = new(4);

    private readonly double travel = speed * step;
    private readonly Dictionary<int, (int First, Vec[] Values)> byTriangle = [];

    public Lagged With(int column)
    {
        var parts = Array.ConvertAll(space.Patches[column], use =>
            (
                use.Corner,
                Lags: byTriangle.TryGetValue(use.Triangle, out var known)
                    ? known
                    : byTriangle[use.Triangle] = Against(space.Triangles[use.Triangle])
            )
        );
        var first = parts.Min(part => part.Lags.First);
        var values = new double[parts.Max(part => part.Lags.First + part.Lags.Values.Length) - first];
        foreach (var (corner, lags) in parts)
        {
            for (var lag = 0; lag < lags.Values.Length; lag++)
            {
                values[lags.First - first + lag] += lags.Values[lag][corner];
            }
        }

        var start = Math.Max(0, values.AsSpan().IndexOfAnyExcept(0));
        return new Lagged(first + start, values[start..(values.AsSpan().LastIndexOfAnyExcept(0) + 1)]);
    }

    /// <summary>The row's hat function against the three of a triangle.</summary>
    private (int First, Vec[] Values) Against(JumpTriangle inner)
    {
        var apart = (inner.Centre - space.Positions[row]).Length;
        var reach = space.Reaches[row] + Enumerable.Range(0, 3).Max(corner => (inner.Corners[corner] - inner.Centre).Length);
        var first = Math.Max(0, (int)((apart - reach) / travel) - 1);
        var values = new Vec[(int)((apart + reach) / travel) + 4 - first];
        foreach (var (triangle, corner) in space.Patches[row])
        {
            var outer = space.Triangles[triangle];
            var slopes = new Vec(
                inner.Slopes.A.Dot(outer.Slopes[corner]),
                inner.Slopes.B.Dot(outer.Slopes[corner]),
                inner.Slopes.C.Dot(outer.Slopes[corner])
            );
            foreach (var (mix, share) in (apart < 1.5 * reach ? Near : Far).Points)
            {
                var weight = share * outer.Area / (4 * Math.PI);
                Add(
                    inner,
                    outer.Corners * mix,
                    weight * mix[corner] / (speed * travel),
                    weight * step / 2 * slopes,
                    values,
                    first
                );
            }
        }

        return (first, values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(JumpTriangle inner, Vec point, double valueWeight, Vec slopeWeights, Vec[] values, int first)
    {
        var (a, b, c) = inner.Corners;
        Wedge ab = new(point, a, b),
            bc = new(point, b, c),
            ca = new(point, c, a);
        var nearest =
            ab.FacesPoint && bc.FacesPoint && ca.FacesPoint ? 0 : Math.Min(ab.Nearest, Math.Min(bc.Nearest, ca.Nearest));
        var whole = (int)(Math.Max(ab.Furthest, bc.Furthest) / travel) + 1;
        var hats = new Vec(inner.Hat(0, point), inner.Hat(1, point), inner.Hat(2, point));
        (Vec last, Vec before, Vec earlier, DiscMoments moments) = (default, default, default, default);
        for (var m = (int)(nearest / travel) + 1; m < whole + 3; m++)
        {
            moments = m <= whole ? ab.Within(m * travel) + bc.Within(m * travel) + ca.Within(m * travel) : moments;
            var tilt = new Vec(
                inner.Slopes.A.Dot(moments.Direction),
                inner.Slopes.B.Dot(moments.Direction),
                inner.Slopes.C.Dot(moments.Direction)
            );
            var ramp = m * (m * moments.Inverse - 2 * moments.Area / travel) + moments.Linear / (travel * travel);
            var now = valueWeight * (moments.Inverse * hats + tilt) + ramp * slopeWeights;
            values[m - 1 - first] += now - earlier + 3 * (before - last);
            (earlier, before, last) = (before, last, now);
        }
    }
}
