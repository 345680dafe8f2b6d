namespace StreamSim.Numerics.Transient;

/// <summary>A growth of energy that a model's drives do not explain.</summary>
/// <param name="IsRunaway">Whether the growth is so large that the run must stop. Otherwise it deserves a warning.</param>
public sealed record Growth(string Message, bool IsRunaway);

/// <summary>
/// Watches a run's energy for exponential growth, also while its sources are still active. A stable linear model gains energy
/// as a low power of time, as the square of its wavelets' strength, or in a single jump when a sweep meets a resonance. An
/// instability multiplies the energy again in every window of time, so the later half of the run is judged in four windows.
/// </summary>
/// <param name="firstStep">The step from which the run starts or resumes.</param>
public sealed class GrowthWatch(IReadOnlyList<DrivingWavelet> drives, double timeStep, long firstStep = 0)
{
    private const int Windows = 4;

    /// <summary>Growth by this factor in every window, and so by 1000 in all, stops a run.</summary>
    private const double RunawayPerWindow = 5.6;

    /// <summary>Growth by this factor in every window, and so by 4 in all, is reported once the drives are steady.</summary>
    private const double SuspectPerWindow = 1.41;

    /// <summary>
    /// No resonance gives this much, so it stops even a run that is too short to have a measurement per window.
    /// </summary>
    private const double RunawayAtOnce = 1e10;

    /// <summary>
    /// Exponential growth keeps its rate, whereas the rate of any power of time falls to 0.6 from the first window to the last.
    /// </summary>
    private const double LeastRateKept = 0.85;

    /// <summary>The most times at which a wavelet is evaluated to find its strength.</summary>
    private const int MostEvaluations = 100_000;

    private readonly double settlingTime = DrivingWavelet.SettlingTime(drives);

    /// <summary>The peak energy so far, at steps that grow geometrically apart.</summary>
    private readonly List<Mark> history = [];
    private bool hasWarned;

    /// <summary>Takes the next measurement. Returns null unless there is growth to report.</summary>
    public Growth? Add(long step, double joules)
    {
        var now = new Mark(step, Math.Max(Math.Abs(joules), history.Count == 0 ? 0 : history[^1].Peak));
        if (history.Count > 1 && step - firstStep < 1.02 * (history[^2].Step - firstStep))
        {
            history.RemoveAt(history.Count - 1);
        }

        history.Add(now);
        var halfway = MarkAt(0.5);
        if (halfway is not { Peak: > 0 })
        {
            return null;
        }

        Mark[] marks = [.. Enumerable.Range(0, Windows + 1).Select(window => MarkAt(0.5 + 0.5 * window / Windows)!)];
        var windows = marks.Zip(marks.Skip(1)).ToList();
        if (Exceeds(halfway, now, RunawayAtOnce) || AllExceed(windows, RunawayPerWindow))
        {
            return new Growth($"{Describe(halfway, now)}, which its sources cannot explain", IsRunaway: true);
        }

        var isSteady = halfway.Step * timeStep > settlingTime;
        var keepsRate = Rate(windows[^1]) >= LeastRateKept * Rate(windows[0]);
        if (hasWarned || !isSteady || !keepsRate || !AllExceed(windows, SuspectPerWindow))
        {
            return null;
        }

        hasWarned = true;
        return new Growth(
            $"{Describe(halfway, now)}, exponentially, though the sources are steady; the model or its step is probably unstable",
            IsRunaway: false
        );
    }

    private static string Describe(Mark from, Mark to) =>
        $"the energy has grown to {to.Peak / from.Peak:G2} times its earlier peak at step {to.Step}";

    private static double Rate((Mark From, Mark To) window) =>
        Math.Log(window.To.Peak / window.From.Peak) / (window.To.Step - window.From.Step);

    /// <summary>The last mark within a share of the steps taken.</summary>
    private Mark? MarkAt(double share) =>
        history.FindLast(mark => mark.Step - firstStep <= share * (history[^1].Step - firstStep));

    /// <summary>The energies alone are tested first, since the wavelets cost far more.</summary>
    private bool AllExceed(List<(Mark From, Mark To)> windows, double factor) =>
        windows.TrueForAll(window => window.To.Peak > factor * window.From.Peak)
        && windows.TrueForAll(window => Exceeds(window.From, window.To, factor));

    /// <summary>Whether the energy has grown by a factor more than the square of any wavelet's strength has.</summary>
    private bool Exceeds(Mark from, Mark to, double factor)
    {
        var growth = to.Peak / from.Peak;

        // The energy follows a wavelet's rise with some delay, so the rise is counted from a little earlier.
        var earlier = (from.Step - (from.Step - firstStep) / 4.0) * timeStep;
        return growth > factor
            && drives.All(drive => growth > factor * Math.Pow(Rise(drive, earlier - drive.Lag, to.Step * timeStep), 2));
    }

    /// <summary>
    /// The factor by which a wavelet's strength so far rises between two times. The strength is the peak of the wavelet or of
    /// its second difference, since a source radiates more as a sweep's frequency rises.
    /// </summary>
    private double Rise(DrivingWavelet drive, double from, double to)
    {
        var before = Strength(drive, from);
        var after = Strength(drive, to);
        static double Ratio(double late, double early) => late > early ? late / early : 1;
        return Math.Max(Ratio(after.Value, before.Value), Ratio(after.Curvature, before.Curvature));
    }

    private (double Value, double Curvature) Strength(DrivingWavelet drive, double until)
    {
        var value = 0.0;
        var curvature = 0.0;
        var last = Math.Min(until, Math.Max(0, drive.Wavelet.Settles) + timeStep);
        var interval = Math.Max(timeStep, last / MostEvaluations);
        for (var time = 0.0; time <= last; time += interval)
        {
            var middle = drive.Wavelet.At(time);
            var difference = drive.Wavelet.At(time - timeStep) - 2 * middle + drive.Wavelet.At(time + timeStep);
            value = Math.Max(value, Math.Abs(middle));
            curvature = Math.Max(curvature, Math.Abs(difference));
        }

        return (value, curvature);
    }

    private sealed record Mark(long Step, double Peak);
}
