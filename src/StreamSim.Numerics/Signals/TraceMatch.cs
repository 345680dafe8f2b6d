using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace StreamSim.Numerics.Signals;

/// <summary>
/// How a trace differs from a reference with the same sample times. What a silent trace leaves undefined is NaN.
/// </summary>
/// <param name="Difference">The L2 norm of the trace less the reference.</param>
/// <param name="Size">That of the reference.</param>
/// <param name="Shift">How much later the trace is, at the peak of their cross-correlation.</param>
/// <param name="Correlation">Its normalised value there.</param>
/// <param name="Ratio">Of the trace's norm to the reference's.</param>
public sealed record TraceMatch(double Difference, double Size, double Shift, double Correlation, double Ratio)
{
    public double Misfit => Difference == 0 ? 0 : Difference / Size;

    /// <summary>The L2 norm. Values whose squares overflow or vanish are scaled first, so that no misfit becomes NaN.</summary>
    public static double Norm(IEnumerable<double> values)
    {
        var sum = 0.0;
        var largest = 0.0;
        foreach (var value in values)
        {
            sum += value * value;
            largest = Math.Max(largest, Math.Abs(value));
        }

        var needsScaling = double.IsFinite(largest) && largest is > 1e140 or (> 0 and < 1e-140);
        return needsScaling ? largest * Math.Sqrt(values.Sum(value => Math.Pow(value / largest, 2))) : Math.Sqrt(sum);
    }

    public static double Distance(double[] a, double[] b) => Norm(a.Zip(b, (x, y) => x - y));

    public static TraceMatch Of(double[] trace, double[] reference, double interval)
    {
        var (own, size, difference) = (Norm(trace), Norm(reference), Distance(trace, reference));
        var (lag, correlation) =
            own == 0 || size == 0 ? (double.NaN, double.NaN)
            : difference == 0 ? (0, 1)
            : Align(trace, reference, own, size);
        return new TraceMatch(difference, size, lag * interval, correlation, own / size);
    }

    /// <summary>
    /// The best whole lag, refined by Newton's method on the correlation's Fourier series, which is exact between samples.
    /// </summary>
    private static (double Lag, double Correlation) Align(double[] trace, double[] reference, double own, double size)
    {
        var length = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * trace.Length));
        Complex[] Transform(double[] values, double norm)
        {
            Complex[] padded = [.. values.Select(value => new Complex(value / norm, 0)), .. new Complex[length - values.Length]];
            Fourier.Forward(padded, FourierOptions.Matlab);
            return padded;
        }

        Complex[] cross = [.. Transform(trace, own).Zip(Transform(reference, size), (a, b) => a * Complex.Conjugate(b))];
        Complex[] byLag = [.. cross];
        Fourier.Inverse(byLag, FourierOptions.Matlab);
        var best = Enumerable.Range(0, length).MaxBy(index => byLag[index].Real);
        var (whole, fraction, value) = (best < length / 2 ? best : best - length, 0.0, 0.0);
        for (var iteration = 0; iteration < 4; iteration++)
        {
            var (slope, curvature) = (0.0, 0.0);
            value = cross[0].Real / length;
            for (var k = 1; k < length / 2; k++)
            {
                var omega = 2 * Math.PI * k / length;
                var term = 2 * cross[k] * Complex.FromPolarCoordinates(1.0 / length, omega * (whole + fraction));
                (value, slope, curvature) = (
                    value + term.Real,
                    slope - omega * term.Imaginary,
                    curvature - omega * omega * term.Real
                );
            }

            fraction = curvature < 0 ? Math.Clamp(fraction - slope / curvature, -1, 1) : fraction;
        }

        return (whole + fraction, Math.Min(1, value));
    }
}
