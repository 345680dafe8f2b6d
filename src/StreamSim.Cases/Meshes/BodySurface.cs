using StreamSim.Cases.Inputs;
using StreamSim.Cases.Media;
using StreamSim.Cases.Reading;
using StreamSim.Cases.Sheets;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Cases.Meshes;

/// <summary>What every boundary method reads: a closed surface, and the one medium on a side of it.</summary>
internal sealed class BodySurface
{
    /// <summary>An automatic degree is the highest with no more unknowns than this, unless the waves need more.</summary>
    private const int QuickSize = 1000;
    private const int LargeSize = 6500;

    private readonly Section root;
    private readonly MaterialEntry? material;
    private readonly double? degree;
    private readonly string? side;

    /// <param name="takes">Which media the method can have; by default fluids.</param>
    /// <param name="kinds">Those, in words.</param>
    public BodySurface(Section root, Func<Medium, bool>? takes = null, string kinds = "fluid")
    {
        (this.root, Source) = (root, new SurfaceSource(root.Child("mesh")));
        root.Allow("accuracy");
        side = root.Child("mesh").OptionalChoice("side", "inside", "outside");
        degree = root.Child("bem").OptionalNumber("degree", Measure.Ratio, Bound.Whole(0, BoundarySpace.MostDegree));
        var materials = root.Diagnostics.Attempt(() =>
            MaterialReader.ReadAll(root.Child("materials"), Source, isAntiplane: false)
        );
        material =
            materials is [{ Region: null, Material: { Variation: null, Typical: var medium } } only]
            && (takes?.Invoke(medium) ?? medium is Fluid)
                ? only
                : null;
        if (materials is not null && material is null)
        {
            root.Child("materials").Error("", $"this boundary method takes one uniform {kinds}, with no region");
        }
    }

    public SurfaceSource Source { get; }

    public Material Material => material!.Material;

    public Medium Medium => Material.Typical;

    /// <summary>Null if the case leaves it to the mesh or the microphones.</summary>
    public bool? IsOutside => side is null ? null : side == "outside";

    /// <summary>On it, or by a little on the side that has no fluid, as a point of a curved body is by its facets.</summary>
    public static (bool IsInFluid, Vec? OnSurface) Classify(BoundarySpace space, bool isOutside, Vec position)
    {
        var (patch, xi, distance) = space.Nearest(position);
        var isInFluid = distance > 1e-6 * space.SizeOf(patch) && space.Winding(position) < 0.5 == isOutside;
        return (isInFluid, !isInFluid && distance < 0.05 * space.SizeOf(patch) ? space.Patches[patch].At(xi).Position : null);
    }

    /// <summary>Call only if the case has no errors.</summary>
    /// <param name="mostDegree">That is chosen automatically.</param>
    /// <param name="longest">That an automatic element may be, whatever the waves need.</param>
    public (LabelledSurface Surface, BoundarySpace Space)? Build(
        Band band,
        int mostDegree = BoundarySpace.MostDegree,
        double longest = double.MaxValue
    )
    {
        var wavelength = ShortestWave(band);
        if (Source.Build(material!, Math.Min(longest, wavelength * ((degree ?? mostDegree) + 1) / 9)) is not { } surface)
        {
            return null;
        }

        var space = SpaceOn(surface, band, mostDegree);
        var chosen = space.Degree;
        var perWavelength = (chosen + 1) * wavelength / space.Longest;
        var needed = chosen < 2 ? 6 : 4;
        if (perWavelength < needed)
        {
            root.Child("mesh")
                .Warn(
                    "",
                    $"too coarse for {band.Highest:G4} Hz: elements of {space.Longest:G3} m at bem.degree = {chosen} have {perWavelength:F1} nodes per wavelength, and need {needed}; use an element size of {(chosen + 1) * wavelength / needed:G3} m or less"
                );
        }

        return (surface, space);
    }

    /// <summary>The functions on a surface, at the case's degree or else an automatic one.</summary>
    public BoundarySpace SpaceOn(LabelledSurface surface, Band band, int mostDegree = BoundarySpace.MostDegree)
    {
        var elementsPerWavelength = ShortestWave(band) / new BoundarySpace(surface.Patches, 0).Longest;
        var dimension = Source.Dimension!.Value;
        var components = Medium is IsotropicSolid ? dimension : 1;
        double Unknowns(int of) => components * surface.Patches.Length * Math.Pow(of + 1, dimension - 1);
        int MostUnknowns(int of) => of == 0 || (of + 1) * elementsPerWavelength < 8 ? LargeSize : QuickSize;
        var chosen = 0;
        while (chosen < mostDegree && Unknowns(chosen + 1) <= MostUnknowns(chosen))
        {
            chosen++;
        }

        return new BoundarySpace(surface.Patches, (int?)degree ?? chosen);
    }

    public static string Describe(BoundarySpace space) =>
        $"{space.Patches.Count:N0} elements in {space.Dimension}D at degree {space.Degree}, up to {space.Longest:G3} m long";

    private double ShortestWave(Band band) =>
        SheetReader.Tuned(material!, band.Highest).Material.Typical.SlowestSpeed / band.Highest;
}
