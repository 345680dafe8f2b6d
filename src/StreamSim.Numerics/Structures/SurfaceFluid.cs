using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Eigenproblems;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Numerics.Structures;

/// <summary>
/// The doubly asymptotic operators of the fluid on one side of a surface (Geers, Zhang and Lewis 1992), as an admittance. With s
/// the time derivative over c, ρc v = (H / s + 1) p at first order, and ρc v = (H / s + s (s + D)⁻¹) p at second, where
/// D = H − K and K is the curvature. H and D are symmetric and not negative, so the fluid can only take energy. Values on a panel
/// are scaled by the root of its area. Inside, p leaves out the pressure of the mean compression, which is a spring of its own.
/// </summary>
public sealed class SurfaceFluid
{
    private const int Iterations = 120;

    public SurfaceFluid(SurfaceMesh surface, bool isOutside, int order, ParallelOptions parallel)
    {
        (IsOutside, Inertance) = (isOutside, Laplace(surface, isOutside, parallel));
        var area = surface.Area;
        double[] uniform = [.. surface.Panels.Select(panel => Math.Sqrt(panel.Area / area))];
        if (!isOutside)
        {
            Exclude(Inertance, uniform);
        }

        if (order == 1)
        {
            return;
        }

        var curvatures = Array.ConvertAll(surface.Curvatures(), curvature => isOutside ? curvature : -curvature);
        if (!isOutside)
        {
            // A uniform pressure relaxes at the rate S / V + mean K (their eq. 5.23), which is 2 / a in a sphere.
            var rate = area / surface.Volume + curvatures.Zip(uniform, (curvature, root) => curvature * root * root).Sum();
            Inertance.AddOuter(Math.Max(rate, 0.1 * area / surface.Volume), uniform, uniform);
        }

        CurvatureShare = LargestShare(curvatures, parallel);
        Decay = Inertance.Scaled(1, panel => -(curvatures[panel] > 0 ? CurvatureShare : 1) * curvatures[panel]);
        if (!isOutside)
        {
            Exclude(Decay, uniform);
        }
    }

    public bool IsOutside { get; }

    /// <summary>
    /// What the positive curvatures are multiplied by, to keep D from being negative. It is one on a sphere alone (Szegő's
    /// inequality). At zero D = H, the second-order form that ignores curvature.
    /// </summary>
    public double CurvatureShare { get; } = 1;

    /// <summary>H, which takes a potential to its slope into the fluid, negated.</summary>
    public DenseMatrix Inertance { get; }

    /// <summary>D; null at first order.</summary>
    internal DenseMatrix? Decay { get; }

    /// <summary>
    /// H = B⁻¹ C by collocation, made symmetric. The diagonal of C makes its rows sum to 4π outside and to zero inside.
    /// </summary>
    private static DenseMatrix Laplace(SurfaceMesh surface, bool isOutside, ParallelOptions parallel)
    {
        var (panels, count) = (surface.Panels, surface.Panels.Length);
        var single = new DenseMatrix(count, count);
        var angles = DenseMatrix.ByRows(count, count, parallel, (row, entries) =>
        {
            var sum = 0.0;
            for (var column = 0; column < count; column++)
            {
                (single[row][column], var angle) = panels[column].Potentials(panels[row].Centroid);
                sum += entries[column] =
                    column == row ? 0
                    : isOutside ? angle
                    : -angle;
            }

            entries[row] = (isOutside ? 4 * Math.PI : 0) - sum;
        });
        var plain = single.Invert(parallel).Times(angles, parallel);
        var roots = Array.ConvertAll(panels, panel => Math.Sqrt(panel.Area));
        Parallel.For(0, count, parallel, row =>
        {
            for (var column = 0; column < count; column++)
            {
                angles[row][column] =
                    (roots[row] / roots[column] * plain[row][column] + roots[column] / roots[row] * plain[column][row]) / 2;
            }
        });
        return angles;
    }

    /// <summary>(I − P) A (I − P), with P the projection on a unit vector.</summary>
    private static void Exclude(DenseMatrix matrix, double[] unit)
    {
        var image = new double[unit.Length];
        matrix.Multiply(unit, 0, image);
        DenseKernel.AddScaled(-DenseKernel.Dot(unit, image) / 2, unit, image);
        matrix.AddOuter(-1, unit, image);
        matrix.AddOuter(-1, image, unit);
    }

    /// <summary>One over the largest eigenvalue of √K₊ (H + K₋)⁻¹ √K₊, or one if that is less.</summary>
    private double LargestShare(double[] curvatures, ParallelOptions parallel)
    {
        var roots = Array.ConvertAll(curvatures, curvature => Math.Sqrt(Math.Max(0, curvature)));
        if (roots.Max() == 0)
        {
            return 1;
        }

        var (inverse, lanczos) = (
            Inertance.Scaled(1, panel => Math.Max(0, -curvatures[panel])).Invert(parallel),
            new Lanczos(roots.Length)
        );
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            double[] scaled = [.. lanczos.Vector.Zip(roots, (entry, root) => entry * root)];
            Parallel.For(0, roots.Length, parallel, row =>
                lanczos.Product[row] = roots[row] * DenseKernel.Dot(scaled, inverse[row])
            );
            lanczos.Advance();
        }

        return 1 / Math.Max(1, (1 + 1e-6) * lanczos.Largest);
    }
}
