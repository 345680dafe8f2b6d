using StreamSim.Cases.Inputs;

namespace StreamSim.Cases.Reading;

/// <summary>The <c>phase</c> of a source or a driven boundary, which multiplies its harmonic responses by exp(i · phase).</summary>
internal static class PhaseReader
{
    /// <summary>Returns the phase in degrees, or zero if there is none.</summary>
    public static double Read(Section section)
    {
        var degrees = section.OptionalNumber("phase", Measure.Angle, Bound.Amplitude) ?? 0;
        if (degrees != 0 && !section.IsFrequencyDomain)
        {
            section.Report(
                Severity.Note,
                "phase",
                "a phase is not used in a transient, only in the responses of study = harmonic; "
                    + "shift a history with wavelet.delay, or invert it with a negative amplitude"
            );
        }

        return degrees;
    }
}
