using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Surfaces;

/// <summary>
/// The rates at which a surface's points and tangents move with a shape parameter, by patch and reference position.
/// </summary>
public delegate PatchPoint ShapeMotion(int patch, Vec xi);

/// <summary>
/// The single and double layers of each basis function at a target, with the surface's outward normal. One thread may use it.
/// </summary>
internal sealed class LayerPotentials(BoundarySpace space, Green green)
{
    private readonly List<Sample> scratch = [];
    private readonly int across = space.Dimension == 3 ? space.Degree + 1 : 1;

    /// <summary>∫ g φ.</summary>
    public Complex[] Single { get; } = new Complex[space.Nodes.Length];

    /// <summary>∫ ∂g/∂n φ.</summary>
    public Complex[] Double { get; } = new Complex[space.Nodes.Length];

    /// <summary>Gives each of some indexes, in parallel, to a body that has potentials of its own to work in.</summary>
    public static void Each(
        BoundarySpace space,
        Green green,
        int count,
        ParallelOptions parallel,
        Action<int, LayerPotentials> body
    ) =>
        Parallel.For(
            0,
            count,
            parallel,
            () => new LayerPotentials(space, green),
            (index, _, layers) =>
            {
                body(index, layers);
                return layers;
            },
            _ => { }
        );

    public void Clear()
    {
        Array.Clear(Single);
        Array.Clear(Double);
    }

    /// <summary>Adds a multiple of them, and returns the static double layer of one, which is minus the winding.</summary>
    /// <param name="normal">If given, the derivative in the double layer is along this at the target instead.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Add(Vec target, Complex weight, double finest = 1e-9, Vec? normal = null)
    {
        var (still, along) = (0.0, space.Degree + 1);
        for (var patch = 0; patch < space.Patches.Count; patch++)
        {
            Span<Complex> single = Single.AsSpan(patch * along * across, along * across),
                twice = Double.AsSpan(patch * along * across, along * across);
            foreach (ref readonly var sample in space.Cover(patch, target, finest, scratch))
            {
                var ray = sample.Position - target;
                var (r, facing) = (ray.Length, normal is { } own ? -ray.Dot(own) * sample.Size : ray.Dot(sample.Area));
                var (value, slope) = green.At(r);
                (value, slope, still) = (
                    weight * sample.Size * value,
                    weight * facing * slope,
                    still + facing * green.StaticSlope(r)
                );
                var (first, second) = (sample.Along, sample.Across);
                for (int j = 0, node = 0; j < across; j++)
                {
                    for (var i = 0; i < along; i++, node++)
                    {
                        single[node] += first[i] * second[j] * value;
                        twice[node] += first[i] * second[j] * slope;
                    }
                }
            }
        }

        return still;
    }

    /// <summary>
    /// The rate of ∫ g a − ∫ ∂g/∂n b + c ∫ ∂g₀/∂n, where g₀ is the static kernel, as the surface and the target move with their
    /// values held (Koo 1997). The last term takes out the error of the quadrature next to the surface.
    /// </summary>
    /// <param name="motion">Null for a surface that stays.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Complex Rate(
        Vec target,
        Vec targetMotion,
        ShapeMotion? motion,
        Complex[] a,
        Complex[] b,
        Complex c,
        double finest = 1e-9
    )
    {
        var (sum, along) = (Complex.Zero, space.Degree + 1);
        for (var patch = 0; patch < space.Patches.Count; patch++)
        {
            foreach (ref readonly var sample in space.Cover(patch, target, finest, scratch))
            {
                var (ray, rayRate, areaRate) = (sample.Position - target, -1 * targetMotion, default(Vec));
                if (motion is not null)
                {
                    var (point, moved) = (space.Patches[patch].At(sample.Xi), motion(patch, sample.Xi));
                    (rayRate, areaRate) = (
                        rayRate + moved.Position,
                        sample.Weight * (moved.Along.Cross(point.Across) + point.Along.Cross(moved.Across))
                    );
                }

                var (first, second, ownA, ownB) = (sample.Along, sample.Across, Complex.Zero, Complex.Zero);
                for (var node = 0; node < along * across; node++)
                {
                    var basis = first[node % along] * second[node / along];
                    (ownA, ownB) = (
                        ownA + basis * a[patch * along * across + node],
                        ownB + basis * b[patch * along * across + node]
                    );
                }

                var (r, stretch, facing, turn) = (
                    ray.Length,
                    ray.Dot(rayRate),
                    ray.Dot(sample.Area),
                    rayRate.Dot(sample.Area) + ray.Dot(areaRate)
                );
                var (value, slope) = green.At(r);
                sum +=
                    ownA * (slope * (stretch * sample.Size) + value * (sample.Area.Dot(areaRate) / sample.Size))
                    - ownB * (green.Bend(r, value, slope) * (stretch * facing) + slope * turn)
                    + c * (green.StaticSlope(r) * (turn - space.Dimension * stretch * facing / (r * r)));
            }
        }

        return sum;
    }
}
