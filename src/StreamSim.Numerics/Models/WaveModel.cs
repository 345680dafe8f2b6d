using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Equations;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Sheets;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Numerics.Models;

public enum Precision
{
    Single,
    Double,
}

/// <summary>The body through which waves travel, and how finely its field is represented.</summary>
/// <param name="Boundaries">The condition on each of the mesh's named boundaries.</param>
public sealed record WaveModel(
    Mesh Mesh,
    IReadOnlyList<Material> Materials,
    IReadOnlyList<BoundaryCondition> Boundaries,
    int Degree,
    Precision Precision
)
{
    /// <summary>It resolves waves as elements of this degree do that are so many of its cells long.</summary>
    public (int Degree, double Cells) ResolvesLike { get; init; } = (Degree, 1);

    /// <summary>Whether the mesher added or moved faces for a table or a patch, which may have made some elements thin.</summary>
    public bool HasFittedFaces { get; init; }

    /// <summary>Null if no material has losses.</summary>
    public Relaxation? Relaxation { get; init; }

    /// <summary>Null if the mesh has not been extended by any.</summary>
    public AbsorbingLayers? Layers { get; init; }

    /// <summary>The elements of the user's own mesh, which come before those of the layers.</summary>
    public int InteriorElements => Layers?.InteriorElements ?? Mesh.ElementCount;

    /// <summary>The plate or membrane that a 3D fluid has in it, if any.</summary>
    public ImmersedSheet? Immersed { get; init; }

    /// <summary>The unbounded fluid on both sides of a plate or membrane, if any.</summary>
    public Fluid? Surrounding { get; init; }

    /// <summary>Whether it moves only across the plane of its mesh, as plates and membranes do too.</summary>
    public bool IsAntiplane => Materials[0].Typical is AntiplaneSolid or Sheet;

    public bool IsPlate => Materials[0].Typical is Plate;

    /// <summary>The axes along which things move.</summary>
    public string MotionLetters => IsAntiplane ? "y" : Axes.Letters(Dimension);

    public int Dimension => Mesh.Dimension;

    /// <summary>Those that its elements have, the fluid first.</summary>
    public IReadOnlyList<Phase> Phases =>
        [.. Mesh.Materials.Distinct().Select(index => Materials[index].Phase).Distinct().Order()];

    public Material MaterialOf(int element) => Materials[Mesh.Materials[element]];

    /// <summary>A scheme as it is on this model, where losses can lower its bound.</summary>
    public TimeScheme Constrain(TimeScheme scheme)
    {
        // Past Δt² λ = 6 the fourth-order step makes frequency fall as λ grows, and losses would then feed such modes.
        var hasLosses = Relaxation is not null || Mesh.BoundaryFaces.Any(face => Boundaries[face.Boundary].Dissipates);
        var dampsRipples = Layers is not null && Materials.Any(material => Components(material.Phase) > 1);
        return scheme with
        {
            StabilityBound = Math.Min(
                hasLosses ? 6 : double.MaxValue,
                scheme.StabilityBound - (dampsRipples ? 2 * Dimension * AbsorbingLayers.MostRippleDrag : 0)
            ),
        };
    }

    /// <summary>How many values a phase's field has at a node, a plate's rotations aside.</summary>
    public int Components(Phase phase) => phase == Phase.Solid && !IsAntiplane ? Dimension : 1;

    /// <summary>The elements that hold a point, of the first of the phases that is present there.</summary>
    public List<MeshPoint> Holding(PointLocator locator, Vec position, IEnumerable<Phase> phases)
    {
        var points = locator.Locate(position);
        return phases
            .Select(phase => points.FindAll(point => MaterialOf(point.Element).Phase == phase))
            .FirstOrDefault(found => found.Count > 0)
            ?? [];
    }

    /// <summary>The equation that an element's kernel solves. A fluid's losses act on its nodes instead.</summary>
    internal Type EquationOf(Material material) =>
        material is { Phase: Phase.Solid, Typical.Quality: not null } && Relaxation is not null
            ? typeof(Relaxing<>).MakeGenericType(material.Typical.Equation)
            : material.Typical.Equation;

    /// <summary>The unrelaxed moduli, and for a lossy solid each mechanism's defect after them.</summary>
    internal double[] ModuliOf(Medium medium)
    {
        if (medium.Phase == Phase.Fluid || medium.Quality is not { } quality || Relaxation is null)
        {
            return medium.Moduli(1, 1);
        }

        var (p, s) = (
            Relaxation.Fit(quality.Qp, quality.ReferenceFrequency),
            Relaxation.Fit(quality.Qs, quality.ReferenceFrequency)
        );
        return
        [
            .. medium.Moduli(p.Unrelaxed, s.Unrelaxed),
            .. p.Defects.Zip(s.Defects).SelectMany(y => medium.Moduli(p.Unrelaxed * y.First, s.Unrelaxed * y.Second)),
        ];
    }

    internal RelaxationFit? FluidFit(Medium medium) =>
        medium is { Phase: Phase.Fluid, Quality: { } quality } ? Relaxation?.Fit(quality.Qp, quality.ReferenceFrequency) : null;

    /// <summary>With the unrelaxed modulus, for a fluid.</summary>
    internal double InertiaOf(Medium medium) => medium.Inertia / (FluidFit(medium)?.Unrelaxed ?? 1);
}
