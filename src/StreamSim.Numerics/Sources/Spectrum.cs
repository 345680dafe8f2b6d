using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace StreamSim.Numerics.Sources;

/// <summary>Amplitudes at the frequencies 0, spacing, 2·spacing and so on, in Hz.</summary>
public sealed record Spectrum(double Spacing, double[] Amplitudes)
{
    /// <summary>The band ends where the amplitude is this share of its peak: at 2.5 times a Ricker wavelet's frequency.</summary>
    private const double BandEdge = 0.033;

    public double Highest => Spacing * Math.Max(1, Array.FindLastIndex(Amplitudes, InBand()));

    public double Lowest => Spacing * Array.FindIndex(Amplitudes, InBand());

    /// <summary>The root-mean-square frequency.</summary>
    public double Typical => Math.Max(Spacing, Rms(frequency => frequency));

    /// <summary>The magnitude of a signal's Fourier transform, in the signal's unit per Hz.</summary>
    public static Spectrum Of(ReadOnlySpan<double> signal, double interval)
    {
        var padded = new Complex[BitOperations.RoundUpToPowerOf2((uint)Math.Max(1024, 2 * signal.Length))];
        for (var i = 0; i < signal.Length; i++)
        {
            padded[i] = signal[i];
        }

        Fourier.Forward(padded, FourierOptions.NoScaling);
        return new Spectrum(
            1 / (padded.Length * interval),
            [.. padded.Take(padded.Length / 2 + 1).Select(z => interval * z.Magnitude)]
        );
    }

    /// <summary>The root mean square of a function of frequency, weighted by power.</summary>
    public double Rms(Func<double, double> function) =>
        Math.Sqrt(
            Amplitudes.Select((amplitude, i) => Math.Pow(amplitude * function(i * Spacing), 2)).Sum()
                / Math.Max(double.Epsilon, Amplitudes.Sum(amplitude => amplitude * amplitude))
        );

    /// <summary>
    /// The spectrum of a time derivative, up to twice the band's edge: beyond that, sampled wavelets hold noise.
    /// </summary>
    public Spectrum Differentiated(int times) =>
        new(
            Spacing,
            [.. Amplitudes.Take((int)(2 * Highest / Spacing) + 1).Select((amplitude, i) => amplitude * Math.Pow(i, times))]
        );

    private Predicate<double> InBand()
    {
        var edge = BandEdge * Amplitudes.Max();
        return amplitude => amplitude >= edge;
    }
}
