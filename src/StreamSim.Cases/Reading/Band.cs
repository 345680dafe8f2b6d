using StreamSim.Numerics.Harmonics;
using StreamSim.Numerics.Sources;

namespace StreamSim.Cases.Reading;

/// <summary>The frequencies that a model is for, in Hz.</summary>
/// <param name="Responses">Null where they are to become histories.</param>
internal sealed record Band(IReadOnlyList<Spectrum> Spectra, double Highest, double[]? Responses)
{
    public static Band Of(double[] hertz)
    {
        const int Parts = 1000;
        var spacing = Math.Max(hertz[^1], 1e-12) / Parts;
        var first = Math.Max(1, (int)(hertz[0] / spacing));
        return new Band(
            [new Spectrum(spacing, [.. Enumerable.Range(0, Parts + 1).Select(index => index >= first ? 1.0 : 0)])],
            hertz[^1],
            hertz
        );
    }

    /// <summary>A plane wave's response has no phase at the origin, and its history starts where it enters.</summary>
    /// <param name="waves">The incident one first, all with <see cref="WaveletReader.Steady"/>.</param>
    public Cause CauseOf(PlaneWaveEntry entry, IReadOnlyList<PlaneWave> waves) =>
        new(entry.Section.Path.Split('.', 2)[1], entry.Wavelet)
        {
            PhaseDegrees = entry.PhaseDegrees,
            Waves =
            [
                .. waves.Select(wave =>
                    wave with
                    {
                        Wavelet = wave.Wavelet.Delayed(Responses is null ? 0 : -waves[0].DelayAt(default)),
                    }
                ),
            ],
        };
}
