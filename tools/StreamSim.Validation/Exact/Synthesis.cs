using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Validation.Exact;

/// <summary>Time histories from frequency responses, with the time factor exp(+iωt).</summary>
public static class Synthesis
{
    /// <summary>Wavelets written out again, so that the solver's own are under test too.</summary>
    public static Func<double, double> Wavelet(string type, double frequency) =>
        time =>
            (Math.PI * (frequency * time - 1.5), type) switch
            {
                (var a, "ricker") => (1 - 2 * a * a) * Math.Exp(-a * a),
                (var a, "gaussian") => Math.Exp(-a * a),
                (var a, _) => (1 + MathNet.Numerics.SpecialFunctions.Erf(a)) / 2,
            };

    /// <summary>
    /// Each component's history, end to end. The frequency is taken below the real axis, which damps the wrap-around.
    /// </summary>
    public static double[] Histories(Func<double, double> wavelet, TimeGrid time, Func<Complex, Complex[]> response)
    {
        var length = (int)BitOperations.RoundUpToPowerOf2((uint)(4 * time.Samples));
        var period = length * time.Interval;
        var damping = 20 / period;
        var source = Enumerable
            .Range(0, length)
            .Select(n => (Complex)(wavelet(n * time.Interval) * Math.Exp(-damping * n * time.Interval)))
            .ToArray();
        Fourier.Forward(source, FourierOptions.Matlab);
        var floor = 1e-8 * source.Max(value => value.Magnitude);
        var responses = source
            .Take(Array.FindLastIndex(source, length / 2 - 1, value => value.Magnitude > floor) + 1)
            .Select((_, k) => response(new Complex(2 * Math.PI * k / period, -damping)))
            .ToArray();
        return
        [
            .. responses[0]
                .SelectMany(
                    (_, component) =>
                    {
                        var spectrum = source
                            .Select((value, k) => k < responses.Length ? (k == 0 ? 1 : 2) * value * responses[k][component] : 0)
                            .ToArray();
                        Fourier.Inverse(spectrum, FourierOptions.Matlab);
                        return spectrum
                            .Take((int)time.Samples)
                            .Select((value, n) => value.Real * Math.Exp(damping * n * time.Interval))
                            .Select(value => Finite.Require(value, () => $"the reference of component {component}"));
                    }
                ),
        ];
    }

    /// <summary>The response of a time derivative; a negative count integrates.</summary>
    public static Func<Complex, Complex[]> Differentiated(Func<Complex, Complex[]> response, int times, double factor = 1) =>
        omega => [.. response(omega).Select(value => factor * value * Complex.Pow(Complex.ImaginaryOne * omega, times))];
}
