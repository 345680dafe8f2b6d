using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace StreamSim.Tests.Properties;

/// <summary>Sheets and shells in an unbounded fluid.</summary>
public sealed class ModesAddedMassTests
{
    /// <summary>The sines along each axis of a sheet, and the functions along each axis for the jump in the potential.</summary>
    private const int Terms = 8;

    public static TheoryData<int> Few => ModesDraw.Seeds(2);

    public static TheoryData<int> Many => ModesDraw.Seeds(4);

    [Theory]
    [MemberData(nameof(Few))]
    [Trait("Duration", "Long")]
    public void A_wet_sheet_has_the_modes_of_a_Fourier_method(int seed)
    {
        var draw = new ModesDraw(seed);
        var (text, hertz) = Sheet(draw, isPlate: seed % 2 == 1);
        new ModesRun($"{text}modes.count = {draw.Whole(1, 6)}").AssertModes(hertz, 0.01, zeros: 0);
    }

    [Theory]
    [MemberData(nameof(Many))]
    [Trait("Duration", "Long")]
    public void A_coarse_wet_sheet_gives_the_modes_or_a_warning(int seed)
    {
        var draw = new ModesDraw(50 + seed);
        var (text, hertz) = Sheet(draw, isPlate: seed % 2 == 1);
        text += $"mesh {{ box.elements = [{draw.Whole(2, 4)}, {draw.Whole(2, 4)}], degree = {draw.Whole(3, 5)} }}\n";
        new ModesRun($"{text}modes {{ count = {draw.Whole(1, 9)}, panels = {draw.Whole(16, 500)} }}").AssertModesOrWarning(
            hertz,
            0.05
        );
    }

    [Theory]
    [MemberData(nameof(Few))]
    [Trait("Duration", "Long")]
    public void A_spherical_shell_has_its_exact_wet_modes(int seed)
    {
        var (text, hertz) = Shell(new ModesDraw(seed), soundRatio: 30);
        new ModesRun(text + "mesh.sphere.elements = 16").AssertModes(hertz, 0.02, zeros: 1);
    }

    /// <summary>The reference has the fluid's compressibility, which the method leaves out.</summary>
    [Theory]
    [MemberData(nameof(Many))]
    public void A_shell_on_few_panels_or_in_a_slow_fluid_gives_the_modes_or_a_warning(int seed)
    {
        var draw = new ModesDraw(seed);
        var (text, hertz) = Shell(draw, soundRatio: draw.Spread(0.1, 1));
        new ModesRun($"{text}mesh.sphere.elements = {draw.Whole(2, 8)}").AssertModesOrWarning(hertz, 0.07);
    }

    /// <summary>
    /// A thin shell's breathing and the lower branch of its modes 2 to 4, with the fluid's reactance as a mass.
    /// </summary>
    /// <param name="soundRatio">The fluid's speed over that of a wave along the shell.</param>
    private static (string Text, double[] Hertz) Shell(ModesDraw draw, double soundRatio)
    {
        var radius = draw.Scale();
        var thickness = radius * draw.Spread(0.005, 0.04);
        var (young, density, poisson) = (draw.Spread(1e9, 3e11), draw.Spread(1000, 9000), draw.Between(0.1, 0.45));
        var fluidDensity = draw.Spread(50, 1500);
        var speed = Math.Sqrt(young / (density * (1 - poisson * poisson)));
        var bending = Math.Pow(thickness / radius, 2) / 12;
        double HertzOf(int n)
        {
            var m = n * (n + 1.0);
            var stretch = m - 1 + poisson;
            double Determinant(double omega)
            {
                var ka = omega / soundRatio;
                System.Numerics.Complex Hankel(int order) =>
                    new(SpecialFunctions.SphericalBesselJ(order, ka), SpecialFunctions.SphericalBesselY(order, ka));
                var added =
                    (Hankel(n) / (ka * Hankel(n + 1) - n * Hankel(n))).Real * fluidDensity * radius / (density * thickness);
                var radial = 2 * (1 + poisson) + m * bending * stretch - omega * omega * (1 + added);
                return radial * ((1 + bending) * stretch - omega * omega) - m * Math.Pow(1 + poisson + bending * stretch, 2);
            }

            return ModesCavity.Roots(Determinant, 0.01, 1.8, 180)[0] * speed / (2 * Math.PI * radius);
        }

        var text = $$"""
            mesh.sphere.radius = {{radius}}
            materials.fluid { type = acoustic, density = {{fluidDensity}}, vp = {{soundRatio * speed}} }
            structure { type = shell, density = {{density}}, young = {{young}}, poisson = {{poisson}} }
            structure { thickness = {{thickness}}, modes = 4 }
            modes.count = 3

            """;
        return (text, [.. ((int[])[0, 2, 3, 4]).Select(HertzOf).Order()]);
    }

    /// <summary>A simply supported plate or a membrane, whose dry modes are sines, and its wet frequencies on those.</summary>
    private static (string Text, double[] Hertz) Sheet(ModesDraw draw, bool isPlate)
    {
        var sides = draw.Sides(2, 3);
        var thickness = sides.Min() * draw.Spread(1e-3, 4e-3);
        var density = draw.Spread(1000, 9000);
        var fluidDensity = draw.Spread(10, 1500);
        var young = draw.Spread(1e9, 3e11);
        var tension = 1e-4 * young * thickness;
        var sheet = isPlate ? $"type = plate, young = {young}, poisson = 0.25" : $"type = membrane, tension = {tension}";
        double Stiffness(int mode)
        {
            var square =
                Math.PI * Math.PI * (Math.Pow((mode / Terms + 1) / sides[0], 2) + Math.Pow((mode % Terms + 1) / sides[1], 2));
            return isPlate ? young * Math.Pow(thickness, 3) / (12 * 0.9375) * square * square : tension * square;
        }

        var mass = fluidDensity * AddedMass(sides) + density * thickness * CreateMatrix.DenseIdentity<double>(Terms * Terms);
        var squares = ModesRitz.Eigenvalues(CreateMatrix.DenseDiagonal<double>(Terms * Terms, Terms * Terms, Stiffness), mass);
        var text = $$"""
            {{draw.Box(sides)}}
            materials.sheet { {{sheet}}, density = {{density}}, thickness = {{thickness}} }
            materials.fluid { type = acoustic, density = {{fluidDensity}}, vp = 5000 }
            boundaries.default = simply-supported

            """;
        return (text, [.. squares.Order().Select(square => Math.Sqrt(square) / (2 * Math.PI))]);
    }

    /// <summary>
    /// The added mass per area and density between the sines, C W⁻¹ Cᵀ. The jump in the potential is a sum of √(1 − x²) Uₘ(x)
    /// along each axis, whose Fourier transforms are π (m + 1) Jₘ₊₁(α) / α times a power of i. Its energy W is the integral of
    /// |k| / 2 times their products over the plane of wavenumbers, and C is its overlap with the sines.
    /// </summary>
    private static Matrix<double> AddedMass(double[] sides)
    {
        const int Points = 600;
        const double Step = 0.25;
        static double Place(int point) => (point + 0.5) * Step;
        var transforms = CreateMatrix.Dense<double>(Terms, Points, (m, point) =>
            (m / 2 % 2 == 0 ? 1 : -1) * Math.PI * (m + 1) * SpecialFunctions.BesselJ(m + 1, Place(point)) / Place(point)
        );

        // The tail of the integral falls as the inverse of its reach, so counting the outer half twice makes up for it.
        static double Weight(int point) => Step / Math.PI * (point < Points / 2 ? 1 : 2);
        var products = CreateMatrix.Dense<double>(Terms * Terms, Points, (pair, point) =>
            (pair / Terms + pair % Terms) % 2 == 1
                ? 0
                : transforms[pair / Terms, point] * transforms[pair % Terms, point] * Weight(point)
        );
        var kernel = CreateMatrix.Dense<double>(Points, Points, (a, b) => double.Hypot(Place(a) / sides[0], Place(b) / sides[1]));
        var pairs = products * kernel * products.Transpose();
        var energy = CreateMatrix.Dense<double>(Terms * Terms, Terms * Terms, (row, column) =>
            pairs[row / Terms * Terms + column / Terms, row % Terms * Terms + column % Terms]
        );
        var alongOne = CreateMatrix.Dense<double>(Terms, Terms, (n, m) =>
            Integrate.GaussLegendre(
                angle => double.SinPi((n + 1) * (1 + Math.Cos(angle)) / 2) * Math.Sin((m + 1) * angle) * Math.Sin(angle),
                0,
                Math.PI,
                64
            )
        );
        var overlaps = alongOne.KroneckerProduct(alongOne);
        return overlaps * energy.Solve(overlaps.Transpose());
    }
}
