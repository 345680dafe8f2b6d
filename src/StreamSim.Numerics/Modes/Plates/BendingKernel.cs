using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Modes.Plates;

/// <summary>
/// W = r² ln(r / R) / 8π, the deflection of a plate of unit rigidity under a point load; or with a direction, its derivative along
/// that. A ray runs from the load.
/// </summary>
/// <param name="Reach">R, well beyond the plate, which avoids the scales at which the boundary equations are singular.</param>
internal readonly record struct BendingKernel(double Reach, double Poisson, Vec? Direction)
{
    /// <summary>
    /// Its deflection, slope, bending moment, twisting moment and shear force on an edge with some normal and tangent.
    /// </summary>
    public (double W, double Slope, double Bending, double Twisting, double Shear) OnEdge(Vec ray, Vec normal, Vec tangent)
    {
        // The derivatives of W and of its Laplacian with respect to r² / 2.
        var (square, m) = (ray.Dot(ray), Direction);
        var log = Math.Log(square / (Reach * Reach));
        double w0 = square * log / (16 * Math.PI),
            w1 = (log + 1) / (8 * Math.PI),
            w2 = 1 / (4 * Math.PI * square),
            w3 = -2 * w2 / square;
        double First(double one, double two, Vec a) =>
            m is { } d ? two * ray.Dot(a) * ray.Dot(d) + one * a.Dot(d) : one * ray.Dot(a);
        double Second(Vec a, Vec b) =>
            m is { } d
                ? w3 * ray.Dot(a) * ray.Dot(b) * ray.Dot(d)
                    + w2 * (a.Dot(b) * ray.Dot(d) + a.Dot(d) * ray.Dot(b) + b.Dot(d) * ray.Dot(a))
                : w2 * ray.Dot(a) * ray.Dot(b) + w1 * a.Dot(b);
        return (
            m is { } along ? w1 * ray.Dot(along) : w0,
            First(w1, w2, normal),
            -Second(normal, normal) - Poisson * Second(tangent, tangent),
            -(1 - Poisson) * Second(normal, tangent),
            -First(2 * w2, 2 * w3, normal)
        );
    }

    /// <summary>A field whose divergence is the kernel, so that a cell's integral is one round its edges.</summary>
    public Vec Swept(Vec ray)
    {
        var (square, log) = (ray.Dot(ray), Math.Log(ray.Dot(ray) / (Reach * Reach)));
        return square / (16 * Math.PI) * (Direction is { } along ? log * along : (log - 0.5) / 4 * ray);
    }
}
