using StreamSim.Cases.Inputs;
using StreamSim.Numerics.Sources;

namespace StreamSim.Cases.Reading;

internal static class WaveletReader
{
    /// <summary>Stands for the wavelet that a harmonic case does not give.</summary>
    public static Wavelet Steady { get; } = new Shock(0, double.PositiveInfinity);

    /// <param name="takesFronts">Whether the method can follow a jump.</param>
    public static Wavelet? Read(Section section, bool takesFronts = false) =>
        section.IsFrequencyDomain && !section.IsWritten
            ? Steady
            : section.Diagnostics.Attempt(() =>
            {
                var type = section.Choice("type", "ricker", "gaussian", "step", "exponential", "file");
                if (type is null)
                {
                    section.AcceptAnyKey();
                    return null;
                }

                var delay = section.OptionalNumber("delay", Measure.Time, Bound.Any);
                if (type == "exponential" || (type == "step" && takesFronts && !section.Has("frequency")))
                {
                    return Sharp(section, type, delay ?? 0, takesFronts);
                }

                return type == "file" ? Sampled(section, delay ?? 0) : Analytic(section, type, delay);
            });

    private static Shock Sharp(Section section, string type, double delay, bool takesFronts)
    {
        if (!takesFronts)
        {
            section.Error(
                "type",
                "a mesh of waves cannot carry a jump; use a step with a frequency, or a file with a smooth rise"
            );
        }

        if (delay < 0)
        {
            section.Error("delay", "a jump cannot come before time zero");
        }

        return new Shock(
            delay,
            type == "step" ? double.PositiveInfinity : section.Number("decay", Measure.Time, Bound.Between(1e-15, 1e11))
        );
    }

    private static Wavelet Analytic(Section section, string type, double? delay)
    {
        var frequency = section.Number("frequency", Measure.Frequency, Bound.Between(1e-12, 1e15));
        var centre = delay ?? 1.5 / frequency;
        var wavelet = type switch
        {
            "ricker" => Wavelet.Ricker(frequency, centre),
            "gaussian" => Wavelet.Gaussian(frequency, centre),
            _ => Wavelet.SmoothStep(frequency, centre),
        };
        WaveletStart.CheckAnalytic(section, wavelet, centre, frequency, 1.5 / frequency);
        return wavelet;
    }

    private static SampledWavelet? Sampled(Section section, double delay)
    {
        var before = section.Diagnostics.ErrorCount;
        var reader = new WaveletFile(section);
        return section.Table("file", file =>
        {
            var (times, values) = reader.Read(file);
            if (section.Diagnostics.ErrorCount > before || double.IsNaN(delay))
            {
                return null;
            }

            if (times.Length < 3)
            {
                throw new InputException(file.Origin, $"a wavelet needs at least 3 samples, not {times.Length}");
            }

            if (Array.TrueForAll(values, value => value == 0))
            {
                throw new InputException(file.Origin, "every value of this wavelet is zero");
            }

            double[] delayed = [.. times.Select(time => time + delay)];
            var wavelet = new SampledWavelet(delayed, values);
            WaveletStart.CheckSampled(section, wavelet, delayed, delay);
            return wavelet;
        });
    }
}
