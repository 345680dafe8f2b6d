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
/// symmetric and banded, so its negative pivots count the branches that are below ω at k. Row i holds the entries from its
/// diagonal on.
/// </summary>
internal sealed class ProfileElements
{
    private const int Degree = 8;

    /// <summary>The most radians of a wave, or e-foldings of a decay, that an element spans.</summary>
    private const double Span = 4;

    private static readonly LobattoRule Rule = new(Degree);
    private static readonly GaussLegendreRule Gauss = new(-1, 1, Degree + 2);
    private static readonly double[][] GaussValues = Array.ConvertAll(Gauss.Abscissas, Rule.Values);
    private static readonly double[][] GaussSlopes = Array.ConvertAll(Gauss.Abscissas, Rule.Slopes);

    private readonly Profile profile;
    private readonly double[] cuts;
    private readonly int components;
    private readonly int band;
    private readonly double[][] terms;

    /// <summary>By element and Gauss point.</summary>
    private readonly Moduli[][] moduli;

    /// <param name="across">The highest wavenumber of a wave that runs across the profile.</param>
    /// <param name="along">The highest wavenumber along it, which is how fast a slow wave dies away from an interface.</param>
    public ProfileElements(Profile profile, double across, double along)
    {
        (this.profile, components) = (profile, profile.IsLove ? 1 : 2);
        var intervals = profile.Cuts.Zip(profile.Cuts.Skip(1));
        cuts = [.. intervals.SelectMany(ends => Divide(ends.First, ends.Second, across, along)).Distinct().Order()];
        (Size, band) = (components * (Degree * (cuts.Length - 1) + 1), components * (Degree + 1));
        moduli = AtGaussPoints(profile.At);
        terms = Assemble();
        TopSpeed = moduli
            .SelectMany(own => own)
            .Concat(profile.Walls.OfType<HalfSpace>().Select(wall => wall.Rock))
            .Max(rock => Math.Sqrt(Math.Max(rock.Along, rock.Shear) / rock.Density));
    }

    public int Size { get; }

    /// <summary>No group speed is higher, since K₂ is at most M times its square.</summary>
    public double TopSpeed { get; }

    /// <summary>The count of the pivots is the number of branches that have a frequency below ω at the wavenumber k.</summary>
    public Pivots PivotsAt(double k, double omega)
    {
        var factors = Factorise(k, omega);
        var count = 0;
        var logSize = 0.0;
        for (var row = 0; row < Size; row++)
        {
            count += factors[row * band] < 0 ? 1 : 0;
            logSize += Math.Log(Math.Abs(factors[row * band] / terms[0][row * band]));
        }

        return new Pivots(count, logSize);
    }

    /// <summary>
    /// Whether the rounding of the stiffness rivals the inertia and the half-spaces' hold on a profile that moves as one, as it
    /// does when the profile is about a millionth of a wavelength thick.
    /// </summary>
    public bool IsLostInRounding(double omega)
    {
        var rounding = 1e-16 * Enumerable.Range(0, Size).Sum(row => terms[0][row * band]);
        var mass = Enumerable.Range(0, Size).Sum(row => terms[3][row * band]);
        var hold = profile.Walls.OfType<HalfSpace>().Sum(wall => wall.Rock.Shear * omega / profile.Fastest);
        return !profile.IsHeld.Contains(true) && rounding > 0.01 * (omega * omega * mass + hold);
    }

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
        var (strain, strainByK, kinetic) = Integrals(mode, k, moduli);
        var step = 1e-4 * Math.Min(0.1, 1 - omega / k / profile.Fastest);
        double Ends(double atK, double atOmega) => Tails(mode, atK, atOmega, wall => wall);
        return (
            strain - omega * omega * kinetic + Ends(k, omega),
            strainByK + (Ends(k * (1 + step), omega) - Ends(k * (1 - step), omega)) / (2 * step * k),
            -2 * omega * kinetic + (Ends(k, omega * (1 + step)) - Ends(k, omega * (1 - step))) / (2 * step * omega)
        );
    }

    /// <summary>What a small change of the stiffnesses at each height adds to xᵀ T x.</summary>
    public double Change(double[] mode, double k, double omega, Func<double, Moduli> change)
    {
        var step = 1e-4 * (1 - omega / k / profile.Fastest);
        double Ends(double factor) =>
            Tails(mode, k, omega, wall =>
                wall with
                {
                    Rock = wall.Rock.Plus(factor, change(wall.Sign > 0 ? profile.Bounds.Min.Y : profile.Bounds.Max.Y)),
                }
            );
        return Integrals(mode, k, AtGaussPoints(change)).Strain + (Ends(step) - Ends(-step)) / (2 * step);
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

    /// <summary>
    /// Even elements, of which the first and the last are halved towards the ends until they resolve the decay.
    /// </summary>
    private static List<double> Divide(double low, double high, double across, double along)
    {
        var count = (int)Math.Ceiling((high - low) * across / Span);
        List<double> places = [.. BoxMesher.Divide(low, high, count)];
        for (var size = (high - low) / count; size * along > 1.001 * Span; size /= 2)
        {
            // A single element's two halves share their cut.
            places.AddRange(size > 0.9 * (high - low) ? [low + size / 2] : [low + size / 2, high - size / 2]);
        }

        return places;
    }

    private Moduli[][] AtGaussPoints(Func<double, Moduli> moduliAt) =>
        [
            .. cuts.Zip(cuts.Skip(1), (low, high) =>
                Array.ConvertAll(Gauss.Abscissas, xi => moduliAt(double.Lerp(low, high, (1 + xi) / 2)))
            ),
        ];

    /// <summary>
    /// A mode's strain energy, that energy's derivative with respect to k, and xᵀ M x. They are summed from the strains, since in
    /// a bending wave the terms of the assembled matrices nearly cancel.
    /// </summary>
    private (double Strain, double ByK, double Kinetic) Integrals(double[] mode, double k, Moduli[][] rocks)
    {
        (double Strain, double ByK, double Kinetic) sums = default;
        for (var element = 0; element < rocks.Length; element++)
        {
            var half = (cuts[element + 1] - cuts[element]) / 2;
            for (var point = 0; point < Gauss.Order; point++)
            {
                Vec r = default;
                Vec slope = default;
                for (var node = 0; node <= Degree; node++)
                {
                    var atNode = AtNode(mode, (element * Degree + node) * components);
                    r += GaussValues[point][node] * atNode;
                    slope += GaussSlopes[point][node] / half * atNode;
                }

                var c = rocks[element][point];
                var weight = half * Gauss.GetWeight(point);
                var shear = slope.X - k * r.Y;
                var stressAlong = c.Along * k * r.X + c.Cross * slope.Y;
                var stressAcross = c.Cross * k * r.X + c.Across * slope.Y;
                sums.Strain += weight * (stressAlong * k * r.X + stressAcross * slope.Y + c.Shear * shear * shear);
                sums.ByK += 2 * weight * (stressAlong * r.X - c.Shear * shear * r.Y);
                sums.Kinetic += weight * c.Density * r.Dot(r);
            }
        }

        return sums;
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
    private double[][] Assemble()
    {
        double[][] sums = [.. Enumerable.Range(0, 4).Select(_ => new double[Size * band])];
        for (var point = 0; point < Gauss.Order; point++)
        {
            var weight = Gauss.GetWeight(point);
            var (values, slopes) = (GaussValues[point], GaussSlopes[point]);
            for (var element = 0; element < cuts.Length - 1; element++)
            {
                var half = (cuts[element + 1] - cuts[element]) / 2;
                var c = moduli[element][point];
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
            // At a root a pivot can round to exactly zero.
            if (matrix[row * band] == 0)
            {
                matrix[row * band] = 1e-20 * terms[0][row * band];
            }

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
