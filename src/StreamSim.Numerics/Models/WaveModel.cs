using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Numerics.Models;

public enum Precision
{
    Single,
    Double,
}

/// <summary>The body through which waves travel, and how finely its field is represented.</summary>
/// <param name="Boundaries">The condition on each of the mesh's named boundaries.</param>
public sealed record WaveModel(
    Mesh Mesh, IReadOnlyList<Material> Materials, IReadOnlyList<BoundaryCondition> Boundaries, int Degree, Precision Precision)
{
    public int Dimension => Mesh.Dimension;

    public Material MaterialOf(int element) => Materials[Mesh.Materials[element]];

    /// <summary>How many values a phase's field has at a node.</summary>
    public int Components(Phase phase) => phase == Phase.Solid ? Dimension : 1;

    /// <summary>The elements that hold a point, of the first of the phases that is present there.</summary>
    public List<MeshPoint> Holding(PointLocator locator, Vec position, IEnumerable<Phase> phases)
    {
        var points = locator.Locate(position);
        return phases.Select(phase => points.FindAll(point => MaterialOf(point.Element).Phase == phase))
            .FirstOrDefault(found => found.Count > 0) ?? [];
    }
}
