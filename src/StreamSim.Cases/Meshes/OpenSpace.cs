using StreamSim.Numerics.Geometry;

namespace StreamSim.Cases.Meshes;

/// <summary>Stands for a 3D mesh, to the readers of materials and receivers, in a case that has none.</summary>
internal class OpenSpace(params string[] materialKeys) : IMeshSource
{
    public int? Dimension => 3;

    public Box? Bounds => null;

    public bool SizesItself => false;

    public string[] MaterialKeys => materialKeys;

    public double TopAt(Vec position) => 0;

    public LabelledMesh? Build(MeshDemand demand) => null;
}
