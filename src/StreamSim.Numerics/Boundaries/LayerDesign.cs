using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Sources;

namespace StreamSim.Numerics.Boundaries;

/// <summary>Sizes the absorbing layers of a model from its speeds, its extent and its wavelets, and adds them to it.</summary>
/// <param name="elements">Across each layer; null to let the design choose.</param>
/// <param name="whyDamped">Why the layers are to be drag alone, whatever the media; null to let the design choose.</param>
/// <param name="refinement">
/// How finely the mesh has been cut since it was made. Layers are cut alike, and keep their thickness.
/// </param>
public sealed class LayerDesign(
    WaveModel model,
    IReadOnlyList<Spectrum> spectra,
    int? elements,
    string? whyDamped,
    int refinement = 1
)
{
    private const double PointsAcross = 24;

    private readonly Box bounds = model.Mesh.Bounds();

    /// <summary>The faces that ask for a layer but are not on a flat side of the mesh's bounding box.</summary>
    public IEnumerable<BoundaryFace> Misplaced => Entries.Where(face => SideOf(face) < 0);

    private IEnumerable<BoundaryFace> Entries =>
        model.Mesh.BoundaryFaces.Where(face => model.Boundaries[face.Boundary] == BoundaryCondition.Layer);

    /// <summary>About how many elements the model will have.</summary>
    public double ElementCount =>
        Sides.Aggregate((double)model.Mesh.ElementCount, (count, side) =>
            count * (1 + side.Covered * side.Layer.Elements / model.Mesh.ElementCount)
        );

    private List<(LayerSide Layer, double Covered)> Sides =>
        field ??= [
            .. Entries
                .GroupBy(SideOf)
                .OrderBy(faces => faces.Key)
                .Select(faces => (Design(faces.Key, [.. faces]), (double)faces.Count())),
        ];

    /// <summary>No layer that the design chooses has fewer elements across it.</summary>
    public static double FewestElements(int degree) => Math.Max(4, Math.Ceiling(PointsAcross / degree));

    public WaveModel Apply()
    {
        var sides = Sides.ConvertAll(side => side.Layer);
        if (sides.Count == 0)
        {
            return model;
        }

        return model with
        {
            Mesh = sides.Aggregate(model.Mesh, (mesh, side) =>
                new LayerExtruder(mesh, side, bounds).Extrude(boundary => model.Boundaries[boundary] == BoundaryCondition.Layer)
            ),
            Layers = new AbsorbingLayers(bounds, model.Mesh.ElementCount, sides, model.Mesh.BoundaryFaces),

            // A material that varies keeps, across a layer, the value that it has on the side.
            Materials = [.. model.Materials.Select(material => material.ContinuedBeyond(bounds))],
        };
    }

    private int SideOf(BoundaryFace face) => LayerExtruder.SideOf(model.Mesh, face, bounds);

    private LayerSide Design(int side, List<BoundaryFace> faces)
    {
        var axis = side / 2;
        var media = faces.ConvertAll(face => model.MaterialOf(face.Element).At(model.Mesh.CentroidOf(face.Element)));
        var (fastest, slowest) = (media.Max(medium => medium.FastestSpeed), media.Min(medium => medium.SlowestSpeed));
        var (highest, typical) = (spectra.Max(spectrum => spectrum.Highest), spectra.Min(spectrum => spectrum.Typical));

        // As large as the mesh's own elements, or on a finer mesh than the waves need, as large as resolves them well.
        var resolving = Dispersion.WavelengthsPerElement(model.Degree) * slowest / highest;
        var adjacent = refinement * faces.Average(face => model.Mesh.BoundsOf(face.Element).Size[axis]);
        var size = Math.Clamp(0.6 * resolving, adjacent, 4 * adjacent);
        var fewest = FewestElements(model.Degree);
        LayerSide Damped(double wavelengths, double decay, double drag, string caveat)
        {
            var count = elements ?? (int)Math.Ceiling(Math.Max(fewest, wavelengths * fastest / typical / size));
            return Layer(count, decay, drag, caveat);
        }

        LayerSide Layer(int count, double decay, double drag, string? caveat)
        {
            // The rate whose mean, over the time that the fastest wave needs to cross and return, is one.
            var rate = (AbsorbingLayers.Power + 1) * fastest / (2 * count * size);
            return new LayerSide(
                side,
                count * refinement,
                count * size,
                decay * rate,
                0.1 * 2 * Math.PI * typical,
                drag * rate,
                caveat
            );
        }

        // A matched layer amplifies waves whose energy and phase cross it in opposite directions. Drag alone is stable in any
        // medium.
        if (
            whyDamped is not null
            || media.Exists(medium =>
                medium is AntiplaneSolid { C46: not 0 } || (medium is AnisotropicSolid solid && solid.HasBackwardWaves(axis))
            )
        )
        {
            return Damped(2.5, decay: 0, drag: 9, whyDamped ?? "the anisotropy gives backward waves, which a pml would amplify");
        }

        // Guided waves run backwards only slowly, so a drag in proportion to the stretch outweighs their growth.
        if (Guide(axis, media) is var (guide, wavelengths))
        {
            return Damped(wavelengths, decay: 10, drag: 3, $"{guide} guides backward waves, which a pml would amplify");
        }

        // An echo comes back weakened by exp(−decay · cos θ), and the flattest ray spans the side. Steep stretches need more
        // elements.
        var span = bounds.Size.With(axis, 0).Length;
        var steepness = Math.Max(1, span / (8 * fewest * size)) * Math.Max(1, fastest / slowest / 3);
        var across = elements ?? (int)Math.Round(fewest * Math.Pow(steepness, 0.4));
        return Layer(across, Math.Max(14, 6 * double.Hypot(1, span / (2 * across * size))), 0, null);
    }

    /// <summary>What traps waves along an axis, if anything does, and how many wavelengths a layer needs for them.</summary>
    private (string Guide, double Wavelengths)? Guide(int axis, List<Medium> media)
    {
        var open = model.Mesh.BoundaryFaces.Where(face => model.Boundaries[face.Boundary].IsOpen).Select(SideOf).ToHashSet();
        var solids = media.FindAll(medium => medium.Phase == Phase.Solid && !model.IsAntiplane);
        if (solids.MinBy(solid => solid.SlowestSpeed) is not { } softest)
        {
            return null;
        }

        // A high ratio of vp to vs in the soft layer brings backward waves on at a lower contrast.
        var contrast = solids.Max(solid => solid.SlowestSpeed) / softest.SlowestSpeed;
        var isTrapping = contrast > 1.2 && contrast * Math.Max(1, softest.FastestSpeed / softest.SlowestSpeed / 2) > 2;
        return Enumerable
                .Range(0, model.Dimension)
                .Any(other => other != axis && !open.Contains(2 * other) && !open.Contains(2 * other + 1))
                ? ("a solid between two reflecting sides", 5)
            : isTrapping ? ("a soft layer on a much harder one", 1.5)
            : null;
    }
}
