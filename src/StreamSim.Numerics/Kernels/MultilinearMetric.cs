using System.Runtime.CompilerServices;
using StreamSim.Numerics.Equations;

namespace StreamSim.Numerics.Kernels;

/// <summary>
/// Computes the metric of straight-edged elements from their map's coefficients at every step, which takes less time than
/// reading a stored one from memory. The coefficients are those of ξ, η, ξη, ζ, ξζ, ηζ and ξηζ, each a vector.
/// </summary>
[SkipLocalsInit]
internal static unsafe class MultilinearMetric<TLanes, TLayout>
    where TLanes : unmanaged, ILanes<TLanes>
    where TLayout : IElementLayout
{
    /// <summary>
    /// Writes the metrics of the points along ξ at one η and ζ, as <see cref="PointFlux{A, B, C}.OnMetrics"/> reads them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void FillRow(TLanes* terms, TLanes* nodes, int row, int plane, TLanes* weights, TLanes* metric)
    {
        var eta = nodes[row];
        if (TLayout.Dimension == 2)
        {
            TLanes ax = TLanes.MultiplyAdd(eta, terms[4], terms[0]),
                ay = TLanes.MultiplyAdd(eta, terms[5], terms[1]);
            for (var i = 0; i < TLayout.Edge; i++, metric += 5)
            {
                TLanes bx = TLanes.MultiplyAdd(nodes[i], terms[4], terms[2]),
                    by = TLanes.MultiplyAdd(nodes[i], terms[5], terms[3]);
                metric[0] = by;
                metric[1] = default(TLanes) - bx;
                metric[2] = default(TLanes) - ay;
                metric[3] = ax;
                metric[4] = weights[i] / (ax * by - ay * bx);
            }

            return;
        }

        // The Jacobian's columns are a, b = b0 + ξ b1 and c = c0 + ξ c1.
        var zeta = nodes[plane];
        var term = (Row<TLanes>*)terms;
        Row<TLanes> b0 = Along(term[1], zeta, term[5]),
            b1 = Along(term[2], zeta, term[6]);
        Row<TLanes> c0 = Along(term[3], eta, term[5]),
            c1 = Along(term[4], eta, term[6]);
        var a = Along(Along(term[0], zeta, term[4]), eta, b1);
        for (var i = 0; i < TLayout.Edge; i++, metric += 10)
        {
            var xi = nodes[i];
            Row<TLanes> b = Along(b0, xi, b1),
                c = Along(c0, xi, c1);
            var normal = Cross(b, c, metric);
            Cross(c, a, metric + 3);
            Cross(a, b, metric + 6);
            metric[9] = weights[i] / TLanes.MultiplyAdd(a.X, normal.X, TLanes.MultiplyAdd(a.Y, normal.Y, a.Z * normal.Z));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Row<TLanes> Along(in Row<TLanes> start, TLanes distance, in Row<TLanes> slope) =>
        new()
        {
            X = TLanes.MultiplyAdd(distance, slope.X, start.X),
            Y = TLanes.MultiplyAdd(distance, slope.Y, start.Y),
            Z = TLanes.MultiplyAdd(distance, slope.Z, start.Z),
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Row<TLanes> Cross(in Row<TLanes> a, in Row<TLanes> b, TLanes* stored) =>
        new()
        {
            X = stored[0] = a.Y * b.Z - a.Z * b.Y,
            Y = stored[1] = a.Z * b.X - a.X * b.Z,
            Z = stored[2] = a.X * b.Y - a.Y * b.X,
        };
}
