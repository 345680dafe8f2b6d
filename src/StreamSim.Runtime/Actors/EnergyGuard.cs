namespace StreamSim.Runtime.Actors;

/// <summary>
/// Tells an instability from honest growth. Once the sources are steady, energy can still rise as a power of time: a
/// constant force speeds a free body up, and rounding errors add up. So each value is compared with the peak up to halfway
/// through the steady time, which a power of time exceeds only a few times over.
/// </summary>
internal sealed class EnergyGuard(long steadyStep, int member = 0)
{
    private const double Growth = 1000;
    private const int FewestMeasurements = 4;

    /// <summary>The peak so far, at steps that grow geometrically apart.</summary>
    private readonly List<(long Step, double Peak)> history = [];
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

        peak = Math.Max(peak, Math.Abs(joules));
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
