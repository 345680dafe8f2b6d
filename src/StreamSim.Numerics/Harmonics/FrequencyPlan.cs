using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Numerics.Harmonics;

/// <summary>The frequencies to solve at, the right-hand sides of each, and what is made of the responses.</summary>
/// <param name="Time">A step for each frequency, and for histories then a step for each further sample.</param>
public sealed record FrequencyPlan(Complex[] Omegas, Func<int, Complex[][]> MixesAt, TimeGrid Time)
{
    /// <summary>What has not died away within a period of the transform comes round again this much weaker.</summary>
    private const double WrapAround = 1e-4;

    /// <summary>Makes one output's history of its responses; null if the responses themselves are stored.</summary>
    public Func<Complex[], double[]>? History { get; private init; }

    /// <param name="isSeparate">Whether each cause has responses of its own.</param>
    public static FrequencyPlan OfResponses(IReadOnlyList<double> hertz, IReadOnlyList<Cause> causes, bool isSeparate) =>
        new(
            [.. hertz.Select(frequency => (Complex)(2 * Math.PI * frequency))],
            _ => Mixes([.. causes.Select(cause => cause.PhaseFactor)], isSeparate),
            new TimeGrid(1, 1, hertz.Count) { Lead = 1 }
        );

    /// <summary>
    /// The discrete Laplace transform over one and a half times the duration, or the wavelets' if that is longer. Its frequencies
    /// lie below the real axis, so no resonance is met; they end where the wavelets have died away.
    /// </summary>
    /// <param name="lasts">If given, the frequencies are real, and the period is this much longer.</param>
    public static FrequencyPlan OfHistories(TimeGrid time, IReadOnlyList<Wavelet> wavelets, bool isSeparate, double? lasts)
    {
        var highest = wavelets.Max(wavelet => wavelet.Spectrum.Highest);
        var (parts, duration) = (
            (int)Math.Ceiling(6 * highest * time.Interval),
            Math.Max(1.5 * time.End, time.End + 6 / highest) + (lasts ?? 0)
        );
        var (step, length) = (time.Interval / parts, (int)Math.Ceiling(duration / time.Interval * parts));
        var (decay, fading) = (
            lasts is null ? -Math.Log(WrapAround) / (length * step) : 0,
            length * step - time.End - (lasts ?? 0)
        );
        var spectra = wavelets
            .Select(wavelet =>
            {
                // What a wavelet does after the end has no effect before it, so there it is faded out.
                double Fade(double at) => MathNet.Numerics.SpecialFunctions.Erfc(8 * ((at - time.End) / fading - 0.5)) / 2;
                Complex[] samples =
                [
                    .. Enumerable
                        .Range(0, length)
                        .Select(n => n * step)
                        .Select(at => (Complex)(wavelet.At(at) * Fade(at) * Math.Exp(-decay * at))),
                ];
                Fourier.Forward(samples, FourierOptions.Matlab);
                return samples;
            })
            .ToList();
        var count = Math.Min((length + 1) / 2, (int)(2 * highest * length * step) + 1);
        count = Math.Max(
            1,
            spectra.Max(spectrum =>
                spectrum.Take(count).Max(value => value.Magnitude) is var peak
                    ? Array.FindLastIndex(spectrum, count - 1, value => value.Magnitude > 1e-6 * peak) + 1
                    : 0
            )
        );
        return new FrequencyPlan(
            [.. Enumerable.Range(0, count).Select(k => new Complex(2 * Math.PI * k / (length * step), -decay))],
            k => Mixes([.. spectra.Select(spectrum => spectrum[k])], isSeparate),
            time with
            {
                StepsPerSample = 1,
                Lead = count,
            }
        )
        {
            History = responses =>
            {
                Complex[] spectrum =
                [
                    responses[0],
                    .. responses.Skip(1).Select(value => 2 * value),
                    .. new Complex[length - count],
                ];
                Fourier.Inverse(spectrum, FourierOptions.Matlab);
                return
                [
                    .. Enumerable
                        .Range(0, (int)time.Samples)
                        .Select(sample => spectrum[sample * parts].Real * Math.Exp(decay * sample * time.Interval)),
                ];
            },
        };
    }

    private static Complex[][] Mixes(Complex[] strengths, bool isSeparate) =>
        isSeparate
            ? [.. strengths.Select((_, alone) => strengths.Select((strength, cause) => cause == alone ? strength : 0).ToArray())]
            : [strengths];
}
