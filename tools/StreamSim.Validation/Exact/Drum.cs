using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;

namespace StreamSim.Validation.Exact;

/// <summary>
/// A clamped disc that closes a rigid cylinder, in its exact Bessel modes of one harmonic cos mθ. The fluid is in Bessel modes
/// across the cylinder, and exact along it.
/// </summary>
public sealed class Drum(
    int order,
    double radius,
    double mass,
    double rigidity,
    double retardation,
    double length,
    double density,
    double speed
)
{
    private readonly GaussLegendreRule rule = new(0, 1, 256);
    private readonly double[] plateRoots = Roots(
        x =>
            SpecialFunctions.BesselJ(order + 1, x)
            + SpecialFunctions.BesselJ(order, x)
                * SpecialFunctions.BesselIScaled(order + 1, x)
                / SpecialFunctions.BesselIScaled(order, x),
        30
    );
    private readonly double[] fluidRoots =
    [
        .. order == 0 ? [0.0] : Array.Empty<double>(),
        .. Roots(x => SpecialFunctions.BesselJ(order - 1, x) - SpecialFunctions.BesselJ(order + 1, x), 20),
    ];

    /// <summary>
    /// The deflection at a radius and the pressure at a place, both at θ = 0, under a unit moment on a sector that is symmetric
    /// about θ = 0.
    /// </summary>
    public Func<Complex, Complex[]> Response(
        double inner,
        double outer,
        double halfAngle,
        double onPlate,
        double across,
        double along
    )
    {
        var (plates, fluids) = (
            Array.ConvertAll(plateRoots, root => Normalised(x => Mode(root, x, -1))),
            Array.ConvertAll(fluidRoots, root => Normalised(x => SpecialFunctions.BesselJ(order, root * x)))
        );
        var overlaps = CreateMatrix.Dense(fluids.Length, plates.Length, (j, k) =>
            (Complex)Inner(fluids[j].Samples, plates[k].Samples)
        );
        var turn = order == 0 ? 2 * halfAngle : 2 * Math.Sin(order * halfAngle) / order;
        var loads = CreateVector.Dense(plates.Length, k =>
            (Complex)(
                -turn
                * plates[k].Scale
                * Math.Pow(plateRoots[k], 2)
                * GaussLegendreRule.Integrate(x => x * Mode(plateRoots[k], x, 1), inner / radius, outer / radius, 64)
            )
        );
        return omega =>
        {
            var waves = Array.ConvertAll(fluidRoots, root =>
                Complex.Sqrt(Math.Pow(root / radius, 2) - omega * omega / (speed * speed))
            );
            Complex Pressure(int j, double z) =>
                -density
                * omega
                * omega
                / waves[j]
                * (Complex.Exp(-waves[j] * z) + Complex.Exp(waves[j] * (z - 2 * length)))
                / (1 - Complex.Exp(-2 * waves[j] * length));
            var system =
                overlaps.Transpose() * CreateMatrix.Diagonal(fluids.Length, fluids.Length, j => Pressure(j, 0)) * overlaps
                + CreateMatrix.Diagonal(plates.Length, plates.Length, k =>
                    rigidity * Math.Pow(plateRoots[k] / radius, 4) * (1 + Complex.ImaginaryOne * omega * retardation)
                    - mass * omega * omega
                );
            var amplitudes = system.Solve(loads);
            return
            [
                amplitudes.DotProduct(
                    CreateVector.Dense(plates.Length, k => (Complex)(plates[k].Scale * Mode(plateRoots[k], onPlate / radius, -1)))
                ),
                (overlaps * amplitudes).DotProduct(
                    CreateVector.Dense(fluids.Length, j =>
                        fluids[j].Scale
                        * SpecialFunctions.BesselJ(order, fluidRoots[j] * across / radius)
                        * Pressure(j, along)
                    )
                ),
            ];
        };
    }

    private static double[] Roots(Func<double, double> function, int count) =>
        [
            .. Enumerable
                .Range(1, 1000)
                .Where(x => function(x) * function(x + 1) < 0)
                .Take(count)
                .Select(x => FindRoots.OfFunction(function, x, x + 1, 1e-11)),
        ];

    /// <summary>A plate's mode, or with the other sign its Laplacian over −(root / radius)².</summary>
    private double Mode(double root, double x, int sign) =>
        SpecialFunctions.BesselJ(order, root * x)
        + sign
            * SpecialFunctions.BesselJ(order, root)
            * Math.Exp(root * (x - 1))
            * SpecialFunctions.BesselIScaled(order, root * x)
            / SpecialFunctions.BesselIScaled(order, root);

    private double Inner(double[] a, double[] b) =>
        (order == 0 ? 2 : 1)
        * Math.PI
        * radius
        * radius
        * a.Select((value, point) => value * b[point] * rule.GetAbscissa(point) * rule.GetWeight(point)).Sum();

    private (double Scale, double[] Samples) Normalised(Func<double, double> shape)
    {
        var samples = Array.ConvertAll(rule.Abscissas, x => shape(x));
        var scale = 1 / Math.Sqrt(Inner(samples, samples));
        return (scale, Array.ConvertAll(samples, sample => scale * sample));
    }
}
