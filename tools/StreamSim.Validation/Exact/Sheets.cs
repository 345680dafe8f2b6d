using System.Numerics;
using MathNet.Numerics.Integration;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Validation.Exact;

/// <summary>The responses of plates and membranes to a unit force that is spread as a Gaussian of some width.</summary>
public static class Sheets
{
    /// <summary>The force per deflection of a Reissner-Mindlin plate's wave, by its frequency and squared wavenumber.</summary>
    public static Func<Complex, double, Complex> Mindlin(double density, double young, double poisson, double thickness) =>
        (omega, square) =>
        {
            var (shear, cube) = (5.0 / 6 * young / (2 + 2 * poisson) * thickness, Math.Pow(thickness, 3) / 12);
            var turning = cube * (young / (1 - poisson * poisson) * square - density * omega * omega);
            return shear * square * turning / (shear + turning) - density * thickness * omega * omega;
        };

    public static Func<Complex, double, Complex> Membrane(double mass, double tension) =>
        (omega, square) => tension * square - mass * omega * omega;

    /// <summary>The deflection of a simply supported square, from the origin up, as a sum of its modes.</summary>
    public static Func<Complex, Complex[]> Square(
        Func<Complex, double, Complex> stiffness,
        double side,
        Vec source,
        double width,
        Vec receiver
    )
    {
        var waves = Enumerable.Range(1, (int)(6 * side / (Math.PI * width))).Select(m => m * Math.PI / side).ToList();
        var modes = (
            from a in waves
            from b in waves
            let shapes = Math.Sin(a * source.X) * Math.Sin(b * source.Y) * Math.Sin(a * receiver.X) * Math.Sin(b * receiver.Y)
            select (Square: a * a + b * b, Weight: 4 / (side * side) * shapes * Math.Exp(-width * width * (a * a + b * b) / 2))
        ).ToList();
        return omega => [modes.Aggregate(Complex.Zero, (sum, mode) => sum + mode.Weight / stiffness(omega, mode.Square))];
    }

    /// <summary>
    /// For an infinite sheet with fluid on both sides: the velocity under the force, and the pressure at a height above it. A
    /// wave decays into the fluid at the rate γ = √(k² − ω² / c²), and adds the mass 2ρ / γ.
    /// </summary>
    public static Func<Complex, Complex[]> Immersed(
        Func<Complex, double, Complex> stiffness,
        double density,
        double speed,
        double width,
        double height
    )
    {
        var rule = new GaussLegendreRule(0, 7 / width, 1024);
        var points = rule
            .Abscissas.Zip(rule.Weights, (k, weight) =>
                (Square: k * k, Weight: weight * k / (2 * Math.PI) * Math.Exp(-width * width * k * k / 2))
            )
            .ToList();
        return omega =>
        {
            var sums = new Complex[2];
            foreach (var (square, weight) in points)
            {
                var decay = Complex.Sqrt(square - omega * omega / (speed * speed));
                var deflection = weight / (stiffness(omega, square) - 2 * density * omega * omega / decay);
                sums[0] += Complex.ImaginaryOne * omega * deflection;
                sums[1] -= density * omega * omega / decay * Complex.Exp(-decay * height) * deflection;
            }

            return sums;
        };
    }
}
