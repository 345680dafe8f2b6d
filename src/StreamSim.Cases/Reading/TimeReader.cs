using StreamSim.Cases.Inputs;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Snapshots;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Cases.Reading;

/// <summary>The <c>time</c> and <c>output</c> of a case, and the step that follows from them.</summary>
internal sealed class TimeReader
{
    public const double SamplesPerPeriod = 8;

    private readonly Section time;
    private readonly Section output;
    private readonly double? interval;
    private readonly double? snapshotInterval;
    private readonly double? snapshotPoints;
    private readonly bool isValid;

    /// <summary>The step that the case fixes; null if it is automatic.</summary>
    private readonly double? step;

    /// <summary>The parts into which a fixed step is cut to be stable.</summary>
    private double substeps = 1;

    public TimeReader(Section time, Section output)
    {
        (this.time, this.output) = (time, output);
        var before = time.Diagnostics.ErrorCount;
        End = time.Number("end", Measure.Time, Bound.Positive);
        step = time.Says("step", "auto") ? null : time.Number("step", Measure.Time, Bound.Positive);
        interval = output.OptionalNumber("interval", Measure.Time, Bound.Positive);
        if (output.Has("snapshots"))
        {
            snapshotInterval = output.Child("snapshots").Number("interval", Measure.Time, Bound.Positive);
            snapshotPoints = output.Child("snapshots").OptionalNumber("points", Measure.Ratio, Bound.Whole(2, 17));
        }

        if (interval / step is > 0 and var ratio && (TimeGrid.Snapped(ratio) < 1 || !double.IsInteger(TimeGrid.Snapped(ratio))))
        {
            time.Error(
                "step",
                $"{step:G9} s does not divide output.interval, {interval:G9} s; "
                    + $"{interval / Math.Ceiling(ratio):G12} would, and so would step = auto"
            );
        }

        if ((interval ?? step) > End * (1 + 1e-9))
        {
            time.Error("end", $"{End:G9} s is less than one {(interval is null ? "step" : "output.interval")}");
        }

        isValid = time.Diagnostics.ErrorCount == before;
    }

    public double End { get; }

    /// <summary>Reports a fixed step that is unstable.</summary>
    /// <param name="hasFittedFaces">Whether the mesher's own thin elements may be the cause. The step is then cut to fit.</param>
    public void CheckStability(double longest, string fault, bool hasFittedFaces = false)
    {
        if (step > longest && hasFittedFaces)
        {
            substeps = Math.Ceiling(step.Value / longest);
            time.Warn(
                "step",
                $"{step:G6} s is unstable on this mesh, which has faces on the tables' jumps and the patches' edges, "
                    + $"so it is cut into {substeps} steps; step = auto chooses one"
            );
        }
        else if (step > longest)
        {
            time.Error("step", $"{step:G6} s {fault}: this mesh needs a step below {longest:G4} s; step = auto chooses one");
        }
    }

    /// <param name="automaticStep">The longest that stability and accuracy allow, if the case fixes none.</param>
    public TimeGrid? Plan(double automaticStep, double highestFrequency)
    {
        if (!isValid)
        {
            return null;
        }

        var resolving = Math.Min(1 / (SamplesPerPeriod * highestFrequency), End / 10);
        var chosen = interval ?? (step is { } given ? FromStep(given, resolving) : TimeGrid.RoundDown(resolving));
        var longest = step / substeps ?? automaticStep;
        if (End / Math.Min(longest, chosen) > Limits.Steps)
        {
            time.Error(
                "end",
                $"{End:G6} s would take {End / Math.Min(longest, chosen):G3} steps, and the limit is {Limits.Steps:G1}; check its unit"
            );
            return null;
        }

        if (2 * highestFrequency * chosen > 1)
        {
            output.Warn(
                "interval",
                $"samples {chosen:G6} s apart alias the wavelet, which reaches {highestFrequency:G3} Hz; "
                    + $"{TimeGrid.RoundDown(0.5 / highestFrequency):G3} s or less would not"
            );
        }

        return TimeGrid.Fit(End, chosen, longest);
    }

    /// <summary>Snapshots fall on samples, so their interval is rounded to a multiple of the output's.</summary>
    public SnapshotPlan? Snapshots(TimeGrid grid, WaveModel model)
    {
        if (snapshotInterval is not { } wanted)
        {
            return null;
        }

        if (model.Dimension == 1)
        {
            output.Error("snapshots", "a 1D model has none; a line of receivers shows its field");
        }

        var samples = Math.Clamp(Math.Round(wanted / grid.Interval), 1, Limits.Steps / grid.StepsPerSample);
        if (samples != TimeGrid.Snapped(wanted / grid.Interval))
        {
            output
                .Child("snapshots")
                .Report(Severity.Note, "interval", $"taken as {samples * grid.Interval:G6} s, a multiple of output.interval");
        }

        return new SnapshotPlan(
            (long)samples * grid.StepsPerSample,
            (int)(snapshotPoints ?? 1 + (model.Dimension == 2 ? model.Degree : Math.Min(3, model.Degree)))
        );
    }

    /// <summary>The longest multiple of the step that resolves the wavelets and leaves a sample on the last step.</summary>
    private double FromStep(double given, double resolving)
    {
        var steps = Math.Floor(TimeGrid.Snapped(End / given));
        var multiple = Math.Clamp(Math.Floor(resolving / given), 1, 1e6);
        while (steps % multiple > 0)
        {
            multiple--;
        }

        return double.Parse($"{given * multiple:G15}");
    }
}
