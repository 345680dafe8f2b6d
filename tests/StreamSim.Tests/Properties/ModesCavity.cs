using System.Numerics;
using MathNet.Numerics;
using StreamSim.Validation;

namespace StreamSim.Tests.Properties;

/// <summary>A random body of fluid whose modes are known exactly.</summary>
/// <param name="Hertz">More of its lowest frequencies than a test asks for.</param>
internal sealed record ModesCavity(string Text, double[] Hertz, int Zeros)
{
    private const int Known = 40;

    /// <summary>A box, each of whose sides is rigid or free.</summary>
    public static ModesCavity Box(ModesDraw draw, int dimension, double mostAspect)
    {
        var sides = draw.Sides(dimension, mostAspect);
        var (fluid, speed, _) = Fluid(draw);
        var softShare = draw.OneOf(0, 0.4, 1);
        var text = draw.Box(sides) + fluid;
        var offsets = new double[dimension];
        foreach (var (axis, letter) in ModesDraw.Axes(dimension).Index())
        {
            foreach (var end in (string[])["min", "max"])
            {
                var isSoft = draw.Chance(softShare);
                offsets[axis] += isSoft ? 0.5 : 0;
                text += $"boundaries.{letter}{end} = {(isSoft ? "free" : "rigid")}\n";
            }
        }

        return new ModesCavity(text, Ringing.OfBox(speed, sides, Known, offsets), offsets.Sum() == 0 ? 1 : 0);
    }

    /// <summary>A disk or a ball, whose wavenumbers are the zeros of Bessel functions or of their slopes.</summary>
    public static ModesCavity Round(ModesDraw draw, int dimension)
    {
        var radius = draw.Scale();
        var (fluid, speed, _) = Fluid(draw);
        var isSoft = draw.Chance(0.5);
        double Bessel(int n, double x) =>
            dimension == 2 ? SpecialFunctions.BesselJ(n, x) : SpecialFunctions.SphericalBesselJ(n, x);
        double Wall(int n, double x) => isSoft ? Bessel(n, x) : n * Bessel(n, x) - x * Bessel(n + 1, x);
        int Copies(int n) => dimension == 3 ? 2 * n + 1 : Math.Min(n + 1, 2);
        var phases = Enumerable
            .Range(0, 14)
            .SelectMany(n => Roots(x => Wall(n, x), 0.5, 14, 60).SelectMany(x => Enumerable.Repeat(x, Copies(n))));
        var centre = ModesDraw.List(Enumerable.Range(0, dimension).Select(_ => draw.Between(-3, 3) * radius));
        return new ModesCavity(
            $"mesh.{(dimension == 2 ? "circle" : "sphere")} {{ radius = {radius}, centre = {centre} }}\n{fluid}"
                + $"boundaries.default = {(isSoft ? "free" : "rigid")}\n",
            [.. phases.Order().Select(x => x * speed / (2 * Math.PI * radius))],
            isSoft ? 0 : 1
        );
    }

    /// <summary>
    /// A rigid box with one wall of admittance β. A mode has the wavenumber q along that wall and κ across the box, where
    /// κ tan(κL) = iβ √(κ² + q²). Each root is followed from the rigid box's as β grows.
    /// </summary>
    public static (string Text, Complex[] Hertz) Lined(ModesDraw draw, int dimension)
    {
        var sides = draw.Sides(dimension, 2);
        var (fluid, speed, density) = Fluid(draw);
        var beta = draw.Spread(0.003, 0.1);
        Complex Wavenumber(int n, double q)
        {
            var phase = n > 0 ? n * Math.PI : Complex.Sqrt(new Complex(0, beta / 10 * q));
            for (var step = 1; step <= 10; step++)
            {
                var admittance = new Complex(0, beta * step / 10);
                phase = Ringing.Root(x => x * Complex.Sin(x) - admittance * Complex.Sqrt(x * x + q * q) * Complex.Cos(x), phase);
            }

            return Complex.Sqrt(phase * phase + q * q) / sides[0];
        }

        double[] along = dimension == 1 ? [0] : [0, .. Ringing.OfBox(2 * Math.PI * sides[0], sides[1..], 20)];
        var hertz = along
            .SelectMany(q => Enumerable.Range(0, 15).Where(n => n > 0 || q > 0).Select(n => Wavenumber(n, q)))
            .Select(k => k * speed / (2 * Math.PI));
        return (
            $"{draw.Box(sides)}{fluid}boundaries.default = rigid\n"
                + $"boundaries.xmax {{ type = impedance, impedance = {density * speed / beta} }}\n",
            [.. hertz.OrderBy(value => value.Magnitude)]
        );
    }

    public static (string Text, double Speed, double Density) Fluid(ModesDraw draw)
    {
        var speed = draw.Spread(100, 3000);
        var density = draw.Spread(0.1, 10_000);
        return ($"materials.fluid {{ type = acoustic, density = {density}, vp = {speed} }}\n", speed, density);
    }

    /// <summary>The roots at which a function changes its sign on an even grid.</summary>
    public static List<double> Roots(Func<double, double> function, double low, double high, int steps)
    {
        var roots = new List<double>();
        for (var step = 0; step < steps; step++)
        {
            var (from, to) = (double.Lerp(low, high, (double)step / steps), double.Lerp(low, high, (step + 1.0) / steps));
            var isPositive = function(from) > 0;
            if (isPositive == function(to) > 0)
            {
                continue;
            }

            while (to - from > 1e-13 * to)
            {
                var middle = (from + to) / 2;
                (from, to) = function(middle) > 0 == isPositive ? (middle, to) : (from, middle);
            }

            roots.Add(to);
        }

        return roots;
    }
}
