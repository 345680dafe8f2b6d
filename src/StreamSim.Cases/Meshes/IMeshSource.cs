using StreamSim.Cases.Media;
using StreamSim.Cases.Methods;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Cases.Meshes;

/// <summary>A mesh whose material and boundary indexes stand for labels, before the case has said what those mean.</summary>
/// <param name="Volumes">For each material index, the names that a material may have to be chosen.</param>
/// <param name="Boundaries">For each boundary index, the names that a condition may have.</param>
internal sealed record LabelledMesh(Mesh Mesh, string[][] Volumes, string[][] Boundaries)
{
    /// <summary>Whether any face was added or moved for a table or a patch.</summary>
    public bool IsFitted { get; init; }
}

/// <summary>What a box will hold, before its mesh is made.</summary>
/// <param name="Counts">The elements along each axis.</param>
/// <param name="ShareOf">The share of the elements that a material of some name fills, from a sample of them.</param>
internal sealed record BoxCensus(double[] Counts, Func<string, double> ShareOf);

/// <summary>What a mesh is made for.</summary>
/// <param name="Crossing">The time that the slowest wave may take to cross an element; null if that is not known.</param>
/// <param name="Fits">Tells whether so many elements can be held, and reports if not.</param>
internal sealed record MeshDemand(
    IReadOnlyList<MaterialEntry> Materials,
    double? Crossing,
    Func<double, bool> Fits,
    ModelForm Form
)
{
    /// <summary>Tells whether so many elements can be held, and reports nothing.</summary>
    public Func<double, bool> HasRoom { get; init; } = _ => true;

    /// <summary>As <see cref="Fits"/>, with the closer estimate that a box allows.</summary>
    public Func<BoxCensus, bool> FitsBox { get; init; } = _ => true;
}

/// <summary>The box, the file or the network of a case. Its properties are null where an error has left them unknown.</summary>
internal interface IMeshSource
{
    int? Dimension { get; }

    Box? Bounds { get; }

    /// <summary>Whether its elements are sized from the wavelets.</summary>
    bool SizesItself { get; }

    /// <summary>Keys of a material that are read along with it.</summary>
    string[] MaterialKeys => [];

    /// <summary>The height from which a depth table is measured, over a position.</summary>
    double TopAt(Vec position);

    /// <summary>Asks for element faces on the edge of a boundary patch. Only a mesh that is yet to be made can grant that.</summary>
    void Follow(PatchOutline patch) { }

    LabelledMesh? Build(MeshDemand demand);
}
