using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Recurrences;

namespace StreamSim.Numerics.Lines;

/// <summary>The scalar wave equation m u_tt = (k u_x)_x on a line or a network.</summary>
internal abstract class LineSystem(WaveModel model) : NodalSystem(model)
{
    /// <summary>The part of the stiffness that acts on the mean of three time levels, and so does not limit the step.</summary>
    public Dictionary<int, Row> Averaged { get; } = [];

    /// <summary>By mechanism and unknown, what relaxes: of a solid's stiffness, or of a fluid's mass.</summary>
    public Dictionary<int, Row>[] Defects { get; } = [.. (model.Relaxation?.Rates ?? []).Select(_ => new Dictionary<int, Row>())];

    /// <summary>Of M⁻¹K, or a close bound on it.</summary>
    public abstract double LargestEigenvalue { get; }

    public override Medium MediumAt(MeshPoint point) =>
        Model.MaterialOf(point.Element).Inside(Model.Mesh.ShapeOf(point.Element), point.Xi);

    /// <summary>The k. A column is held at its sides, but a network's rods are free to thin.</summary>
    public double ModulusOf(Medium medium) =>
        medium is IsotropicSolid rod && Model.Mesh.Network is not null
            ? rod.Mu * (3 * rod.Lambda + 2 * rod.Mu) / (rod.Lambda + rod.Mu)
            : medium.Traction(Vec.Unit(0), Vec.Unit(0), Vec.Unit(0)).X;
}
