using StreamSim.Cases.Reading;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases.Methods;

/// <summary>
/// A discretisation with one of its time schemes, as a case has chosen them. This is all that reading a case knows of a method.
/// </summary>
internal abstract class TransientMethod(string name, TimeScheme scheme) : MeshMethod(name)
{
    public TimeScheme Scheme => scheme;

    public override string Title => $"{Name} with the scheme {scheme.Name}";

    /// <summary>Whether the members of a sweep can share its SIMD lanes.</summary>
    public virtual bool Fuses => false;

    /// <summary>Whether accuracy rather than stability limits its step, even in a case that asks for none.</summary>
    public virtual bool IsImplicit => false;

    /// <summary>An automatic step is at most this share of the stable one.</summary>
    public virtual double StepShare => Defaults.Number("step-margin");

    /// <summary>The same for a fixed step, since the limit is usually an estimate from above.</summary>
    public virtual double FixedStepShare => 0.995;

    /// <summary>Why a fixed step that is too long is refused.</summary>
    public virtual string Instability => "is unstable";

    /// <summary>The memory of operators that depend on the time step.</summary>
    public virtual double StepBytes(PreparedModel prepared, TimeGrid grid) => 0;

    /// <summary>What a step computes beyond the elements' points, counted in such points.</summary>
    public virtual double ExtraWork(PreparedModel prepared, TimeGrid grid) => 0;

    /// <summary>Infinite if any step is stable.</summary>
    public abstract double StableStep(PreparedModel prepared, int threads);

    /// <summary>
    /// The grid to use, given the one with the longest step that stability and accuracy allow. Null after an error.
    /// </summary>
    public virtual TimeGrid? Settle(PreparedModel prepared, TimeGrid longest, Section time, int threads) => longest;

    public abstract Discretisation Discretise(PreparedModel prepared, double step, int threads);

    /// <summary>What <c>check</c> shows of it.</summary>
    public virtual IEnumerable<(string Label, string Text)> Describe(PreparedModel prepared, TimeGrid grid, int threads) => [];

    /// <summary>A grid with its step cut to what is automatic under a stability limit.</summary>
    protected static TimeGrid PlainGrid(TimeGrid grid, double stableStep) =>
        TimeGrid.Fit(grid.End, grid.Interval, Math.Min(grid.Step, Defaults.Number("step-margin") * stableStep));

    /// <summary>How many times fewer element updates local steps take than one step for all.</summary>
    protected static (string Label, string Text) Gain(
        TimeGrid grid,
        double updatesPerElement,
        double plainStep,
        string plainScheme
    )
    {
        var plain = PlainGrid(grid, plainStep);
        return (
            "predicted gain",
            $"{plain.StepsPerSample / (grid.StepsPerSample * updatesPerElement):F2} times fewer element updates than {plainScheme}, which takes {plain.Steps:N0} steps"
        );
    }
}
