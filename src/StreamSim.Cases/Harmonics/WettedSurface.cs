using StreamSim.Cases.Inputs;
using StreamSim.Cases.Media;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Harmonics;
using StreamSim.Numerics.Harmonics.Boundary;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;

namespace StreamSim.Cases.Harmonics;

/// <summary>What every boundary method reads: a closed surface, and the one fluid on a side of it.</summary>
internal sealed class WettedSurface
{
    /// <summary>An automatic degree is the highest with no more unknowns than this, unless the waves need more.</summary>
    private const int QuickSize = 1000;
    private const int LargeSize = 6500;

    private readonly Section root;
    private readonly MaterialEntry? material;
    private readonly double? degree;
    private readonly string? side;

    public WettedSurface(Section root)
    {
        (this.root, Source) = (root, new SurfaceSource(root.Child("mesh")));
        root.Allow("accuracy");
        side = root.Child("mesh").Has("side") ? root.Child("mesh").Choice("side", "inside", "outside") : null;
        degree = root.Child("bem").OptionalNumber("degree", Measure.Ratio, Bound.Whole(0, BoundarySpace.MostDegree));
        var materials = root.Diagnostics.Attempt(() =>
            MaterialReader.ReadAll(root.Child("materials"), Source, isAntiplane: false)
        );
        material = materials is [{ Region: null, Material: { Variation: null, Typical: Numerics.Materials.Fluid } } only]
            ? only
            : null;
        if (materials is not null && material is null)
        {
            root.Child("materials").Error("", "a boundary method takes one uniform fluid, with no region");
        }
    }

    public SurfaceSource Source { get; }

    public Fluid Fluid => (Fluid)material!.Material.Typical;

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
    public (LabelledSurface Surface, BoundarySpace Space)? Build(Band band, int mostDegree = BoundarySpace.MostDegree)
    {
        var wavelength = Fluid.Speed / band.Highest;
        if (Source.Build(material!, wavelength * ((degree ?? mostDegree) + 1) / 9) is not { } surface)
        {
            return null;
        }

        var (longest, chosen) = (new BoundarySpace(surface.Patches, 0).Longest, 0);
        double Unknowns(int of) => surface.Patches.Length * Math.Pow(of + 1, Source.Dimension!.Value - 1);
        double PerWavelength(int of) => (of + 1) * wavelength / longest;
        while (chosen < mostDegree && Unknowns(chosen + 1) <= (chosen == 0 || PerWavelength(chosen) < 8 ? LargeSize : QuickSize))
        {
            chosen++;
        }

        chosen = (int?)degree ?? chosen;
        if ((chosen < 2 ? 6 : 4) is var needed && PerWavelength(chosen) < needed)
        {
            root.Child("mesh")
                .Warn(
                    "",
                    $"too coarse for {band.Highest:G4} Hz: elements of {longest:G3} m at bem.degree = {chosen} have {PerWavelength(chosen):F1} nodes per wavelength, and need {needed}; use an element size of {(chosen + 1) * wavelength / needed:G3} m or less"
                );
        }

        return (surface, new BoundarySpace(surface.Patches, chosen));
    }

    public HarmonicSetup Describe(string method, BoundaryModel model, IReadOnlyList<Channel> outputs, FrequencyProblem problem) =>
        new(
            new CaseOutline(method, "", model.Space.Dimension, model.Space.Patches.Count, model.Space.Degree, Precision.Double),
            model.Causes,
            outputs,
            problem
        )
        {
            Details =
            [
                (
                    "surface",
                    $"{model.Space.Patches.Count:N0} elements in {Source.Dimension}D at degree {model.Space.Degree}, up to {model.Space.Longest:G3} m long, with the fluid {(model.IsOutside ? "outside" : "inside")}"
                ),
            ],
            Wireframe = model.Space.Patches.SelectMany(patch => patch.Outline()),
        };
}
