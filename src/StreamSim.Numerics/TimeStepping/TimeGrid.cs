namespace StreamSim.Numerics.TimeStepping;

/// <summary>Samples at k·Interval from zero, each a whole number of steps after the last.</summary>
public sealed record TimeGrid(double Interval, long StepsPerSample, long Samples)
{
    public double Step => Interval / StepsPerSample;

    /// <summary>The steps before the first sample, in which a run of responses or modes solves.</summary>
    public long Lead { get; init; }

    public long Steps => Lead + (Samples - 1) * StepsPerSample;

    public double End => (Samples - 1) * Interval;

    /// <summary>
    /// The grid up to and including an end time, with the longest step that divides the interval and is within a limit.
    /// </summary>
    public static TimeGrid Fit(double end, double interval, double longestStep) =>
        new(
            interval,
            Math.Max(1, (long)Math.Ceiling(Snapped(interval / longestStep))),
            (long)Math.Floor(Snapped(end / interval)) + 1
        );

    /// <summary>Measuring the energy costs about a third of a step, so few steps do.</summary>
    internal bool MeasuresEnergyAt(long step) => step % 64 == 0 || step == Steps - 1;

    /// <summary>The first step at or after a time, which may be infinite.</summary>
    public long StepAfter(double time) => (long)Math.Clamp(Math.Ceiling(time / Step), 0, 1e18);

    /// <summary>The same samples with the step, from this one down to about a shortest, that costs least in all.</summary>
    public TimeGrid Cheapest(Func<double, double> costOfStep, double shortest)
    {
        List<TimeGrid> grids = [this];
        while (grids[^1].Step > shortest)
        {
            grids.Add(grids[^1].Shortened(0.99));
        }

        return grids.MinBy(grid => grid.StepsPerSample * costOfStep(grid.Step))!;
    }

    /// <summary>The same samples, with a step that is at most a share of this one.</summary>
    public TimeGrid Shortened(double share) => this with { StepsPerSample = (long)Math.Ceiling(StepsPerSample / share) };

    /// <summary>A ratio within 10⁻⁹ of a whole number, relatively, is that number.</summary>
    public static double Snapped(double ratio) =>
        Math.Abs(ratio - Math.Round(ratio)) <= 1e-9 * Math.Max(1, ratio) ? Math.Round(ratio) : ratio;

    /// <summary>The largest of 1, 2, 2.5 and 5 times a power of ten that does not exceed a value.</summary>
    public static double RoundDown(double value)
    {
        var exponent = (int)Math.Floor(Math.Log10(value) + 1e-12);
        ReadOnlySpan<string> mantissas = ["5", "2.5", "2"];
        foreach (var mantissa in mantissas)
        {
            if (double.Parse($"{mantissa}e{exponent}") is var round && round <= value * (1 + 1e-12))
            {
                return round;
            }
        }

        return double.Parse($"1e{exponent}");
    }
}
