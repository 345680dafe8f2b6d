using StreamSim.Numerics.Sources;

namespace StreamSim.Cases.Reading;

/// <summary>The clock starts at zero, from rest, so whatever a wavelet does before then is lost.</summary>
internal static class WaveletStart
{
    /// <summary>The share of its peak below which a wavelet counts as being at rest.</summary>
    public const double Quiet = 0.01;

    /// <summary>Warns of an analytic wavelet that is under way at time zero, or is over by then.</summary>
    /// <param name="centre">The time of its peak, or of the middle of its rise.</param>
    /// <param name="delay">The value of the key <c>delay</c> that would start it from rest.</param>
    public static void CheckAnalytic(Section section, Wavelet wavelet, double centre, double frequency, double delay)
    {
        double[] times = [.. Enumerable.Range(-100, 201).Select(index => centre + 0.015 * index / frequency)];
        Check(section, wavelet, times, $"set delay = {Wording.Number(delay, 3)}");
    }

    /// <param name="times">Those of the file's samples, with the delay added.</param>
    /// <param name="delay">The value of the key <c>delay</c>.</param>
    public static void CheckSampled(Section section, Wavelet wavelet, double[] times, double delay)
    {
        var first = Math.Abs(wavelet.At(times[0])) / wavelet.Peak;
        var advice = times[0] < 0 ? $"set delay = {Wording.Number(delay - times[0], 9)}" : "let the file rise from zero";
        Check(section, wavelet, times, advice);
        if (times[0] > 0 && first > Quiet)
        {
            section.Warn(
                "file",
                $"the wavelet jumps to {100 * first:F0}% of its peak at {Wording.Number(times[0])} s, "
                    + "and the sudden start will ring; let the file rise from zero"
            );
        }

        var last = Math.Abs(wavelet.At(times[^1])) / wavelet.Peak;
        if (last > Quiet)
        {
            section.Report(
                Severity.Note,
                "file",
                $"the file ends at {Wording.Number(times[^1])} s, at {100 * last:F0}% of its peak; in a longer run, "
                    + "the wavelet drops to zero there"
            );
        }
    }

    /// <param name="times">Times that span the wavelet and resolve it.</param>
    private static void Check(Section section, Wavelet wavelet, double[] times, string advice)
    {
        var atZero = Math.Abs(wavelet.At(0)) / wavelet.Peak;
        var isEarly = times.Any(time => time < 0 && Math.Abs(wavelet.At(time)) > Quiet * wavelet.Peak);
        var findings = new List<string>();
        if (atZero > Quiet)
        {
            findings.Add($"the wavelet is already at {100 * atZero:F0}% of its peak at time 0, and the sudden start will ring");
        }

        if (isEarly)
        {
            var share = Wording.Percent(EarlyShare(wavelet, times));
            findings.Add($"{share} of the wavelet's energy lies before the clock starts at time 0, and is dropped");
        }

        if (findings.Count > 0)
        {
            section.Warn("delay", $"{string.Join("; ", findings)}; {advice}");
        }
    }

    /// <summary>The share of ∫ s² dt that comes before time zero, by the midpoint rule.</summary>
    private static double EarlyShare(Wavelet wavelet, double[] times)
    {
        double Energy(double from, double to) =>
            to > from ? (to - from) * Math.Pow(wavelet.At((from + to) / 2) / wavelet.Peak, 2) : 0;
        var steps = times.Zip(times.Skip(1)).ToList();
        var early = steps.Sum(step => Energy(step.First, Math.Min(step.Second, 0)));
        var late = steps.Sum(step => Energy(Math.Max(step.First, 0), step.Second));
        return late == 0 ? 1 : early / (early + late);
    }
}
