using System.Collections.Concurrent;
using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace StreamSim.Numerics.Materials;

/// <summary>A modulus as M(ω) = M₀ · Unrelaxed · (1 − Σ Y ω_l / (ω_l + iω)), where M₀ = ρv² at the reference frequency.</summary>
/// <param name="Defects">The Y of each mechanism.</param>
/// <param name="Error">The largest relative error of Q over the band; infinite if the fit would create energy.</param>
public sealed record RelaxationFit(double Unrelaxed, double[] Defects, double Error);

/// <summary>
/// Standard linear solids that imitate a constant Q over a band. Their rates are common to a model, and their strengths
/// are fitted to each Q by least squares.
/// </summary>
public sealed class Relaxation
{
    /// <summary>Mechanisms are added until Q is this close everywhere in the band.</summary>
    private const double Goal = 0.02;
    private const int MostMechanisms = 8;

    private readonly ConcurrentDictionary<(double, double), RelaxationFit> fits = [];

    private Relaxation(double lowest, double highest, int count, double spread)
    {
        (Lowest, Highest) = (lowest, highest);
        Rates = [.. Enumerable.Range(0, count).Select(l => Omega(0.5 + spread * (l / (count - 1.0) - 0.5)))];
    }

    /// <summary>The ends of the band, in Hz.</summary>
    public double Lowest { get; }

    public double Highest { get; }

    /// <summary>The ω_l, in 1/s.</summary>
    public double[] Rates { get; }

    /// <summary>
    /// The fewest mechanisms that meet the goal at the lowest Q, spread over the band in the way that fits best.
    /// </summary>
    public static Relaxation Over(double lowest, double highest, double lowestQ)
    {
        for (var count = 2; ; count++)
        {
            var best = Enumerable
                .Range(12, 24)
                .Select(step => new Relaxation(lowest, highest, count, step / 20.0))
                .MinBy(candidate => candidate.Fit(lowestQ, 1).Error)!;
            if (best.Fit(lowestQ, 1).Error <= Goal || count == MostMechanisms)
            {
                return best;
            }
        }
    }

    /// <summary>Q is rounded to a thousandth of itself, so that a model in which it varies needs few fits.</summary>
    public RelaxationFit Fit(double q, double referenceFrequency) =>
        fits.GetOrAdd((Math.Round(1000 * Math.Log(q)), referenceFrequency), key => Solve(Math.Exp(key.Item1 / 1000), key.Item2));

    private double Omega(double share) => 2 * Math.PI * Lowest * Math.Pow(Highest / Lowest, share);

    /// <summary>Im M = Re M / Q is linear in the Y.</summary>
    private RelaxationFit Solve(double q, double referenceFrequency)
    {
        double[] band = [.. Enumerable.Range(0, 41).Select(k => Omega(k / 40.0))];
        var defects = Matrix<double>
            .Build.Dense(band.Length, Rates.Length, (k, l) =>
                Rates[l] * (band[k] + Rates[l] / q) / (Rates[l] * Rates[l] + band[k] * band[k])
            )
            .QR()
            .Solve(CreateVector.Dense(band.Length, 1 / q))
            .ToArray();
        Complex Modulus(double omega) =>
            Rates
                .Zip(defects)
                .Aggregate(Complex.One, (sum, term) => sum - term.Second * term.First / new Complex(term.First, omega));

        // The reference frequency may lie outside the band, so Kjartansson's law carries the speed to the band's middle.
        var speed = Math.Pow(Omega(0.5) / (2 * Math.PI * referenceFrequency), Math.Atan(1 / q) / Math.PI);
        var isPassive = defects.Min() >= 0 && defects.Sum() < 1;
        return new RelaxationFit(
            Math.Pow(speed * (1 / Complex.Sqrt(Modulus(Omega(0.5)))).Real, 2),
            defects,
            isPassive
                ? band.Select(Modulus).Max(modulus => Math.Abs(modulus.Real / modulus.Imaginary / q - 1))
                : double.PositiveInfinity
        );
    }
}
