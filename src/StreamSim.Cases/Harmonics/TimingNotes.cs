using StreamSim.Cases.Reading;
using StreamSim.Numerics.Harmonics;

namespace StreamSim.Cases.Harmonics;

/// <summary>
/// Responses are timed by phases, and histories by wavelets. A case may give both, so these notes say which was left aside.
/// </summary>
internal static class TimingNotes
{
    public static void ForResponses(Section root, IReadOnlyList<Cause> causes)
    {
        var timed = causes.Where(cause => cause.Wavelet != WaveletReader.Steady).ToList();
        if (timed.Count == 0)
        {
            return;
        }

        // Wavelets of one shape settle at the same time exactly when their delays are equal.
        var other = timed.Find(cause => cause.Wavelet.Settles != timed[0].Wavelet.Settles);
        var message = "wavelets are not used in responses: each source acts with its amplitude at every frequency";
        if (other is not null)
        {
            message =
                $"the wavelets of {Spelling.Quote(timed[0].Name)} and {Spelling.Quote(other.Name)} have unequal delays or "
                + "shapes, which are not used in responses; to shift a source, give it a phase in degrees "
                + "(a delay is -360 × frequency × delay)";
        }

        root.Report(Severity.Note, KeyOf(timed[0]), message);
    }

    public static void ForHistories(Section root, IReadOnlyList<Cause> causes)
    {
        if (causes.FirstOrDefault(cause => cause.PhaseDegrees != 0) is { } shifted)
        {
            root.Report(
                Severity.Note,
                KeyOf(shifted),
                $"the phase of {Spelling.Quote(shifted.Name)} is not used in histories, "
                    + "since one phase at every frequency is not causal; "
                    + "shift a history with wavelet.delay, or invert it with a negative amplitude"
            );
        }
    }

    private static string KeyOf(Cause cause) => cause.Boundary >= 0 ? "boundaries" : "sources";
}
