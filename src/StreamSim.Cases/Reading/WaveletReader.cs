using StreamSim.Cases.Inputs;
using StreamSim.Numerics.Sources;

namespace StreamSim.Cases.Reading;

internal static class WaveletReader
{
    private static readonly Column Time = new("time t seconds", Measure.Time);
    private static readonly Column Value = new("value amplitude s signal wavelet pressure force", Measure.Ratio);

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

                var channel = type == "file" ? section.OptionalNumber("channel", Measure.Ratio, Bound.Whole(1, 1000)) : null;
                var wavelet =
                    type == "file"
                        ? section.Table("file", file =>
                            Sampled(file, delay ?? 0, channel is double.NaN ? 1 : (int?)channel, section.Diagnostics)
                        )
                        : Analytic(type, section.Number("frequency", Measure.Frequency, Bound.Between(1e-12, 1e15)), delay);
                if (wavelet is not null && Math.Abs(wavelet.At(0)) > 0.01 * wavelet.Peak)
                {
                    section.Warn(
                        "delay",
                        $"the wavelet is already at {100 * Math.Abs(wavelet.At(0)) / wavelet.Peak:F0}% of its peak at time 0, "
                            + "and the sudden start will ring; delay it"
                    );
                }

                return wavelet;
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

    private static Wavelet Analytic(string type, double frequency, double? delay) =>
        type switch
        {
            "ricker" => Wavelet.Ricker(frequency, delay ?? 1.5 / frequency),
            "gaussian" => Wavelet.Gaussian(frequency, delay ?? 1.5 / frequency),
            _ => Wavelet.SmoothStep(frequency, delay ?? 1.5 / frequency),
        };

    private static Wavelet? Sampled(TableFile file, double delay, int? channel, Diagnostics diagnostics)
    {
        var before = diagnostics.ErrorCount;
        var table = WavFile.IsWav(file.Input) ? null : new Table(file, diagnostics, Time, Value);
        var (times, values) = table is null ? WavFile.Read(file.Input, channel) : (table.Increasing(Time), table.Values(Value));
        return diagnostics.ErrorCount > before || double.IsNaN(delay) ? null
            : times.Length < 3 ? throw new InputException(file.Origin, $"a wavelet needs at least 3 samples, not {times.Length}")
            : Array.TrueForAll(values, value => value == 0)
                ? throw new InputException(file.Origin, "every value of this wavelet is zero")
            : new SampledWavelet([.. times.Select(time => time + delay)], values);
    }
}
