using StreamSim.Cases.Reading;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases.Methods;

/// <summary>What a case may hold that not every method can take.</summary>
[Flags]
internal enum Features
{
    None = 0,
    Solids = 1,
    FluidsWithSolids = 2,
    Attenuation = 4,
    Layers = 8,
    PlaneWaves = 16,
    PlaneWavesThroughLayers = 32,
    MeshFiles = 64,
    FluidVelocity = 128,
    Networks = 256,
    VaryingMedia = 512,
    Sheets = 1024,
}

/// <summary>What a method asks of a model.</summary>
/// <param name="Degree">If it has only one.</param>
/// <param name="IsDouble">Whether it works in double precision, whatever the case says.</param>
internal sealed record ModelForm(
    int[] Dimensions,
    Features Features,
    bool HasTriangles = false,
    int? Degree = null,
    bool IsDouble = false
)
{
    /// <summary>As <see cref="WaveModel.ResolvesLike"/>, if that is not its own degree and cell.</summary>
    public (int Degree, double Cells)? ResolvesLike { get; init; }

    /// <summary>In each layer of a box that sizes itself.</summary>
    public int FewestCells { get; init; } = 1;

    /// <summary>Whether it couples a sheet to a fluid. The two then start from rest, and have only one scheme.</summary>
    public bool IsCoupled { get; init; }
}

/// <summary>
/// A discretisation with one of its time schemes, as a case has chosen them. This is all that reading a case knows of a method.
/// </summary>
internal abstract class TransientMethod(string name, TimeScheme scheme)
{
    public string Name => name;

    public TimeScheme Scheme => scheme;

    public abstract ModelForm Form { get; }

    /// <summary>Differs between two cases of one method and scheme unless they discretise a model alike.</summary>
    public virtual string Settings => "";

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

    /// <summary>The mesh that it works on, from the one that the case describes. Null after an error.</summary>
    public virtual Mesh? Shape(Mesh mesh, Func<double, bool> fits) => Form.HasTriangles ? Triangulation.Of(mesh) : mesh;

    /// <param name="withFields">False for a process that steps no part of the model.</param>
    public abstract double BytesPerElement(int dimension, int degree, bool vectorField, Precision precision, bool withFields);

    public virtual double Bytes(WaveModel model, bool withFields) =>
        model.Mesh.ElementCount
        * BytesPerElement(
            model.Dimension,
            model.Degree,
            model.Phases.Any(phase => model.Components(phase) > 1),
            model.Precision,
            withFields
        );

    /// <summary>The memory of operators that depend on the time step.</summary>
    public virtual double StepBytes(PreparedModel prepared, TimeGrid grid) => 0;

    /// <summary>What a step computes beyond the elements' points, counted in such points.</summary>
    public virtual double ExtraWork(PreparedModel prepared, TimeGrid grid) => 0;

    /// <summary>Reports what it cannot take in a finished mesh, and returns whether there is nothing.</summary>
    public virtual bool Accepts(WaveModel model, Section mesh) => true;

    /// <summary>Warns of a source that it would get wrong.</summary>
    public virtual void Advise(PreparedModel prepared, Source source, Place place) { }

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
