using System.Numerics;
using MathNet.Numerics;

namespace StreamSim.Validation.Exact;

/// <summary>Harmonic fields of spheres and cylinders, with the time factor exp(iωt).</summary>
public static class Radiators
{
    private static readonly Complex I = Complex.ImaginaryOne;

    /// <summary>The pressure over ρ c U.</summary>
    public static Complex PulsatingSphere(double k, double radius, double distance) =>
        I * k * radius / (1 + I * k * radius) * radius / distance * Complex.Exp(-I * k * (distance - radius));

    /// <summary>The pressure over ρ c U.</summary>
    public static Complex PulsatingCylinder(double k, double radius, double distance) =>
        I * Hankel(0, k * distance) / Hankel(1, k * radius);

    /// <summary>Of the second kind.</summary>
    public static Complex Hankel(double order, double x) =>
        new(SpecialFunctions.BesselJ(order, x), -SpecialFunctions.BesselY(order, x));

    /// <summary>What a rigid unit sphere scatters of the wave exp(−ikx), at a distance and an angle from the x axis.</summary>
    public static Complex RigidSphere(double k, double distance, double cosine)
    {
        static Complex Spherical(int n, double x) => Math.Sqrt(Math.PI / (2 * x)) * Hankel(n + 0.5, x);
        var (sum, legendre, before, outgoing, inner) = (
            Complex.Zero,
            1.0,
            0.0,
            I * Complex.Exp(-I * k * distance) / (k * distance),
            Complex.Exp(-I * k * distance) / (k * distance)
        );
        for (var n = 0; n < k + 15; n++)
        {
            var slope = n / k * Spherical(n, k) - Spherical(n + 1, k);
            sum -= (2 * n + 1) * Complex.Pow(-I, n) * slope.Real / slope * outgoing * legendre;
            (legendre, before) = (((2 * n + 1) * cosine * legendre - n * before) / (n + 1), legendre);
            (outgoing, inner) = ((2 * n + 1) / (k * distance) * outgoing - inner, outgoing);
        }

        return sum;
    }
}
