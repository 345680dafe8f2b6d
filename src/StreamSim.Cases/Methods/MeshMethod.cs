using StreamSim.Cases.Reading;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Sources;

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

    /// <summary>Whether it takes a pml as an absorbing side.</summary>
    public bool HasNoLayers { get; init; }

    /// <summary>Whether a plate's edge may be on rollers.</summary>
    public bool HasRollers { get; init; }

    /// <summary>Whether a solid's side may be simply supported.</summary>
    public bool HasHingedSolids { get; init; }
}

/// <summary>What making a model needs to know of the method that it is for, in any study.</summary>
internal abstract class MeshMethod(string name)
{
    public string Name => name;

    /// <summary>Its name, and any variant that decides what it can take.</summary>
    public virtual string Title => $"harmonic.method = {name}";

    public abstract ModelForm Form { get; }

    /// <summary>Differs between two cases of one method and scheme unless they discretise a model alike.</summary>
    public virtual string Settings => "";

    /// <summary>The mesh that it works on, from the one that the case describes. Null after an error.</summary>
    public virtual Mesh? Shape(Mesh mesh, Func<double, bool> fits) => Form.HasTriangles ? Triangulation.Of(mesh) : mesh;

    /// <param name="withFields">False for a process that steps no part of the model.</param>
    /// <remarks>A method that factorises takes more than this default, and reckons that once its unknowns are numbered.</remarks>
    public virtual double BytesPerElement(int dimension, int degree, bool vectorField, Precision precision, bool withFields) =>
        300 * Math.Pow(degree + 1, dimension) * (vectorField ? dimension * dimension : 1);

    public virtual double Bytes(WaveModel model, bool withFields) =>
        model.Mesh.ElementCount
        * BytesPerElement(
            model.Dimension,
            model.Degree,
            model.Phases.Any(phase => model.Components(phase) > 1),
            model.Precision,
            withFields
        );

    /// <summary>Reports what it cannot take in a finished mesh, and returns whether there is nothing.</summary>
    public virtual bool Accepts(WaveModel model, Section mesh) => true;

    /// <summary>Warns of a source that it would get wrong.</summary>
    public virtual void Advise(PreparedModel prepared, Source source, Place place) { }
}
