namespace StreamSim.Runtime.Actors;

/// <summary>
/// Tells an instability from honest growth. Once the sources are steady, energy can still rise as a power of time: a
/// constant force speeds a free body up, and rounding errors add up. So each value is compared with the peak up to halfway
/// through the steady time, which a power of time exceeds only a few times over.
/// </summary>
/// <param name="quietStep">
/// From here on the energy may not rise over two steps, though one Runge-Kutta step can raise it (Sun and Shu 2017).
/// </param>
internal sealed class EnergyGuard(long steadyStep, int member = 0, long quietStep = long.MaxValue)
{
    private const double Growth = 1000;
    private const double Rounding = 1e-3;
    private const int FewestMeasurements = 4;

    /// <summary>The peak so far, at steps that grow geometrically apart.</summary>
    private readonly List<(long Step, double Peak)> history = [];
    private (long Step, double Joules) last;
    private double peak;
    private int measurements;

    public void Add(long step, double joules)
    {
        var earlier = history.FindLast(entry => entry.Step - steadyStep <= (step - steadyStep) / 2).Peak;
        if (earlier > 0 && Math.Abs(joules) > Growth * earlier)
        {
            throw new BlowUpException(
                $"the energy has grown to {Math.Abs(joules) / earlier:G2} times its earlier peak at step {step}, though the sources are steady",
                member
            );
        }

        // What is left after the waves have gone is rounding, and the sources' far tails.
        if (step == last.Step + 2 && last.Step > quietStep && joules > (1 + Rounding) * last.Joules && joules > 1e-9 * peak)
        {
            throw new BlowUpException(
                $"the energy has risen by {100 * (joules / last.Joules - 1):G2}% over two steps at step {step}, though the sources are silent",
                member
            );
        }

        (peak, last) = (Math.Max(peak, Math.Abs(joules)), (step, joules));
        if (
            step > steadyStep
            && ++measurements >= FewestMeasurements
            && (history.Count == 0 || step - steadyStep > 1.1 * (history[^1].Step - steadyStep))
        )
        {
            history.Add((step, peak));
        }
    }
}
