using System.Runtime.CompilerServices;
using MathNet.Numerics.Integration;
using StreamSim.Numerics.Eigenproblems;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Numerics.Modes.Guided;

/// <summary>
/// Finite elements across a profile: T = K₀ + k K₁ + k² K₂ − ω² M, with the half-spaces' stiffness on its ends. For real k and ω it is
/// symmetric and banded, so its negative pivots count the modes that are slower than ω / k. Row i holds the entries from its diagonal on.
/// </summary>
internal sealed class ProfileElements
{
    private const int Degree = 8;

    private static readonly LobattoRule Rule = new(Degree);
    private static readonly GaussLegendreRule Gauss = new(-1, 1, Degree + 2);

    private readonly Profile profile;
    private readonly double[] cuts;
    private readonly int components;
    private readonly int band;
    private readonly double[][] terms;

    /// <param name="wavenumber">The highest that it must resolve.</param>
    public ProfileElements(Profile profile, double wavenumber)
    {
        (this.profile, components) = (profile, profile.IsLove ? 1 : 2);
        cuts =
        [
            .. profile
                .Cuts.Zip(profile.Cuts.Skip(1))
                .SelectMany(ends =>
                    BoxMesher.Divide(ends.First, ends.Second, (int)Math.Ceiling((ends.Second - ends.First) * wavenumber / 4))
                )
                .Distinct(),
        ];
        (Size, band) = (components * (Degree * (cuts.Length - 1) + 1), components * (Degree + 1));
        terms = Assemble(profile.At);
    }

    public int Size { get; }

    /// <summary>How many branches have a frequency below ω at a wavenumber k.</summary>
    public int Count(double k, double omega) =>
        Factorise(k, omega) is var factors ? Enumerable.Range(0, Size).Count(row => factors[row * band] < 0) : 0;

    /// <summary>By inverse iteration at a root.</summary>
    /// <param name="twins">Modes of the same root that it must differ from.</param>
    public double[] ModeAt(double k, double omega, IReadOnlyList<double[]> twins)
    {
        var (factors, state) = (Factorise(k * (1 + 1e-13), omega), 1UL + (ulong)twins.Count);
        double[] mode = [.. Enumerable.Range(0, Size).Select(_ => Lanczos.NextRandom(ref state))];
        for (var pass = 0; pass < 3; pass++)
        {
            for (var row = 0; row < Size; row++)
            {
                DenseKernel.AddScaled(-mode[row] / factors[row * band], Beyond(factors, row), mode.AsSpan(row + 1));
            }

            for (var row = Size - 1; row >= 0; row--)
            {
                mode[row] = (mode[row] - DenseKernel.Dot(Beyond(factors, row), mode.AsSpan(row + 1))) / factors[row * band];
            }

            twins
                .ToList()
                .ForEach(twin => DenseKernel.AddScaled(-Form(terms[3], twin, mode) / Form(terms[3], twin, twin), twin, mode));
            var peak = mode.MaxBy(Math.Abs);
            mode = Array.ConvertAll(mode, value => value / peak);
        }

        return mode;
    }

    /// <summary>xᵀ T x, and its derivatives with respect to k and ω.</summary>
    public (double Value, double ByK, double ByOmega) Energy(double[] mode, double k, double omega)
    {
        var (sums, step) = (
            Array.ConvertAll(terms, term => Form(term, mode, mode)),
            1e-4 * Math.Min(0.1, 1 - omega / k / profile.Fastest)
        );
        double Ends(double atK, double atOmega) => Tails(mode, atK, atOmega, wall => wall);
        return (
            sums[0] + k * sums[1] + k * k * sums[2] - omega * omega * sums[3] + Ends(k, omega),
            sums[1] + 2 * k * sums[2] + (Ends(k * (1 + step), omega) - Ends(k * (1 - step), omega)) / (2 * step * k),
            -2 * omega * sums[3] + (Ends(k, omega * (1 + step)) - Ends(k, omega * (1 - step))) / (2 * step * omega)
        );
    }

    /// <summary>What a small change of the stiffnesses at each height adds to xᵀ T x.</summary>
    public double Change(double[] mode, double k, double omega, Func<double, Moduli> change)
    {
        var (sums, step) = (
            Array.ConvertAll(Assemble(change), term => Form(term, mode, mode)),
            1e-4 * (1 - omega / k / profile.Fastest)
        );
        double Ends(double factor) =>
            Tails(mode, k, omega, wall =>
                wall with
                {
                    Rock = wall.Rock.Plus(factor, change(wall.Sign > 0 ? profile.Bounds.Min.Y : profile.Bounds.Max.Y)),
                }
            );
        return sums[0] + k * sums[1] + k * k * sums[2] + (Ends(step) - Ends(-step)) / (2 * step);
    }

    /// <summary>(r₁, r₂) and its slope at any height.</summary>
    public (Vec Value, Vec Slope) Field(double[] mode, double k, double omega, double z)
    {
        if (
            (
                z < cuts[0] ? profile.Walls[0]
                : z > cuts[^1] ? profile.Walls[1]
                : null
            ) is
            { } wall
        )
        {
            return wall.Field(k, omega, AtNode(mode, EndOf(wall)), z - (wall.Sign > 0 ? cuts[0] : cuts[^1]));
        }

        var element = Math.Clamp(Array.FindLastIndex(cuts, cut => cut <= z), 0, cuts.Length - 2);
        var (half, xi) = (
            (cuts[element + 1] - cuts[element]) / 2,
            2 * (z - cuts[element]) / (cuts[element + 1] - cuts[element]) - 1
        );
        Vec Sum(double[] weights) =>
            weights
                .Select((weight, node) => weight * AtNode(mode, (element * Degree + node) * components))
                .Aggregate((a, b) => a + b);
        return (Sum(Rule.Values(xi)), Sum(Rule.Slopes(xi)) / half);
    }

    private int EndOf(HalfSpace wall) => wall.Sign > 0 ? 0 : Size - components;

    private Vec AtNode(double[] mode, int first) => new(mode[first], components > 1 ? mode[first + 1] : 0);

    private ReadOnlySpan<double> Beyond(double[] matrix, int row) =>
        matrix.AsSpan(row * band + 1, Math.Min(band, Size - row) - 1);

    private double Form(double[] matrix, double[] x, double[] y) =>
        Enumerable
            .Range(0, Size)
            .Sum(row =>
                x[row] * (matrix[row * band] * y[row] + DenseKernel.Dot(Beyond(matrix, row), y.AsSpan(row + 1)))
                + y[row] * DenseKernel.Dot(Beyond(matrix, row), x.AsSpan(row + 1))
            );

    private double Tails(double[] mode, double k, double omega, Func<HalfSpace, HalfSpace> changed) =>
        profile
            .Walls.OfType<HalfSpace>()
            .Sum(wall => AtNode(mode, EndOf(wall)).Dot(changed(wall).Force(k, omega, AtNode(mode, EndOf(wall)))));

    /// <summary>From the energy C₁₁ k² r₁² + 2 C₁₃ k r₁ r₂′ + C₃₃ r₂′² + C₄₄ (r₁′ − k r₂)².</summary>
    private double[][] Assemble(Func<double, Moduli> moduliAt)
    {
        double[][] sums = [.. Enumerable.Range(0, 4).Select(_ => new double[Size * band])];
        foreach (var (xi, weight) in Gauss.Abscissas.Zip(Gauss.Weights))
        {
            var (values, slopes) = (Rule.Values(xi), Rule.Slopes(xi));
            for (var element = 0; element < cuts.Length - 1; element++)
            {
                var (half, c) = (
                    (cuts[element + 1] - cuts[element]) / 2,
                    moduliAt(double.Lerp(cuts[element], cuts[element + 1], (1 + xi) / 2))
                );
                for (var row = 0; row < band; row++)
                {
                    for (var column = row; column < band; column++)
                    {
                        var (a, b, isFirst, entry) = (
                            row / components,
                            column / components,
                            row % components == 0,
                            (element * Degree * components + row) * band + column - row
                        );
                        var (first, second) = isFirst ? (a, b) : (b, a);
                        if (row % components != column % components)
                        {
                            sums[1][entry] +=
                                weight * (c.Cross * values[first] * slopes[second] - c.Shear * slopes[first] * values[second]);
                            continue;
                        }

                        sums[0][entry] += weight / half * (isFirst ? c.Shear : c.Across) * slopes[a] * slopes[b];
                        sums[2][entry] += weight * half * (isFirst ? c.Along : c.Shear) * values[a] * values[b];
                        sums[3][entry] += weight * half * c.Density * values[a] * values[b];
                    }
                }
            }
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Factorise(double k, double omega)
    {
        var matrix = (double[])terms[0].Clone();
        DenseKernel.AddScaled(k, terms[1], matrix);
        DenseKernel.AddScaled(k * k, terms[2], matrix);
        DenseKernel.AddScaled(-omega * omega, terms[3], matrix);
        for (var index = 0; index < 2 * components; index++)
        {
            // A held end gets a stiffness that nothing can move.
            var (side, own) = Math.DivRem(index, components);
            var (diagonal, force) = (
                (side * (Size - components) + own) * band,
                profile.Walls[side]?.Force(k, omega, Vec.Unit(own)) ?? default
            );
            matrix[diagonal] += profile.IsHeld[side] ? 1e25 * terms[0][diagonal] : force[own];
            matrix[diagonal + 1] += own == 0 ? force.Y : 0;
        }

        for (var row = 0; row < Size; row++)
        {
            var beyond = Beyond(matrix, row);
            for (var offset = 0; offset < beyond.Length; offset++)
            {
                DenseKernel.AddScaled(
                    -beyond[offset] / matrix[row * band],
                    beyond[offset..],
                    matrix.AsSpan((row + 1 + offset) * band)
                );
            }
        }

        return matrix;
    }
}
