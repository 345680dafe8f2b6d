using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Numerics.Modes.Boundary;

/// <summary>
/// Multiple reciprocity (Ali and Rajakumar 2004, §9.6): A(k) = Σ (−k²)ʲ Aⱼ, with real matrices that are made once, from kernels of which
/// each is the Laplacian of the next. The terms grow like exp(kD) before they fall, so rounding limits kD.
/// </summary>
internal sealed class ReciprocitySeries
{
    public const double MostPhase = 22;

    private readonly ComplexMatrix still;
    private readonly DenseMatrix[] terms;
    private readonly double diameter;

    /// <param name="still">A(0).</param>
    /// <param name="unitOf">What a held node's flux is measured in.</param>
    public ReciprocitySeries(
        BoundedBody body,
        double highest,
        ComplexMatrix still,
        Func<int, double> unitOf,
        ParallelOptions parallel
    )
    {
        var (space, size) = (body.Space, body.Space.Nodes.Length);
        (this.still, diameter) = (still, body.Diameter);
        terms = [.. Enumerable.Range(0, TermsFor(highest * diameter)).Select(_ => new DenseMatrix(size, size))];

        // In 2D every kernel must have the first one's origin of the logarithm.
        var origin = space.Dimension == 2 ? 2 * Math.PI * new Green(2, 0, diameter).At(diameter).Value.Real : 0;
        Parallel.For(0, size, parallel, row =>
        {
            var (scratch, kernels, along) = (new List<Sample>(), new double[terms.Length], space.Degree + 1);
            for (var patch = 0; patch < space.Patches.Count; patch++)
            {
                var first = patch * space.PerPatch;
                var (isHeld, unit) = (body.IsHeld(first), unitOf(first));
                foreach (ref readonly var sample in space.Cover(patch, space.Nodes[row].Position, 2e-3, scratch))
                {
                    var (ray, values, others) = (sample.Position - space.Nodes[row].Position, sample.Along, sample.Across);
                    Fill(space.Dimension, ray.Length / diameter, origin, isHeld, kernels);
                    var weight =
                        (isHeld ? -unit * sample.Size : ray.Dot(sample.Area) / ray.Dot(ray))
                        / (space.Dimension == 3 ? ray.Length : 1);
                    for (var term = 0; term < terms.Length; term++)
                    {
                        var line = terms[term][row].Slice(first, space.PerPatch);
                        for (var node = 0; node < line.Length; node++)
                        {
                            line[node] += weight * kernels[term] * values[node % along] * others[node / along];
                        }
                    }
                }
            }
        });
    }

    /// <summary>For the last to be below 10⁻¹⁰, at some kD.</summary>
    public static int TermsFor(double phase) =>
        Enumerable
            .Range(1, 200)
            .First(j => 2 * j > phase && 2 * j * Math.Log(phase) - MathNet.Numerics.SpecialFunctions.FactorialLn(2 * j) < -23);

    public ComplexMatrix At(Complex k)
    {
        var (parts, factor) = (new[] { new double[still.Entries.Length], new double[still.Entries.Length] }, Complex.One);
        foreach (var term in terms)
        {
            factor *= -k * k * diameter * diameter;
            DenseKernel.AddScaled(factor.Real, term.Entries, parts[0]);
            DenseKernel.AddScaled(factor.Imaginary, term.Entries, parts[1]);
        }

        var sum = new ComplexMatrix(still.Rows, still.Rows);
        for (var entry = 0; entry < sum.Entries.Length; entry++)
        {
            sum.Entries[entry] = still.Entries[entry] + new Complex(parts[0][entry], parts[1][entry]);
        }

        return sum;
    }

    /// <summary>
    /// Kernels 1, 2 and so on at a distance in diameters, or that distance times their slopes. In 3D they leave out a factor 1 / r.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(int dimension, double r, double origin, bool isValue, double[] kernels)
    {
        var (power, log) = (1 / (2 * Math.PI * (dimension - 1)), dimension == 2 ? origin - Math.Log(r) : 0);
        for (var j = 1; j <= kernels.Length; j++)
        {
            (power, log) = (power * r * r / (2 * j * (dimension == 2 ? 2 * j : 2 * j - 1)), log + 1.0 / j);
            kernels[j - 1] =
                power
                * (
                    dimension == 2
                        ? isValue
                            ? log
                            : 2 * j * log - 1
                        : isValue
                            ? 1
                            : 2 * j - 1
                );
        }
    }
}
