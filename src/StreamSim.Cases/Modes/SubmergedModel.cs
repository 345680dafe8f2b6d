using StreamSim.Cases.Media;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Reading;
using StreamSim.Cases.Structures;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Modes;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Cases.Modes;

/// <summary>The wet modes of a structure with a closed surface.</summary>
internal sealed class SubmergedModel : IModesModel
{
    private readonly Section root;
    private readonly ClosedSurfaceReader shape;
    private readonly Fluid? fluid;
    private readonly Func<SurfaceMesh, SurfaceStructure?>? read;

    public SubmergedModel(Section root)
    {
        (this.root, shape) = (root, new ClosedSurfaceReader(root.Child("mesh")));
        root.Child("mesh").Allow("degree");
        var materials = root.Diagnostics.Attempt(() =>
            MaterialReader.ReadAll(root.Child("materials"), new OpenSpace("side"), isAntiplane: false)
        );
        fluid =
            materials is [{ Region: null, Material: { Variation: null, Typical: Fluid only } } own]
            && !own.Section.Says("side", "inside")
                ? only
                : null;
        if (materials is not null && fluid is null)
        {
            root.Error(
                "materials",
                $"modes.method = {WetSheetMethod.Word} takes one uniform fluid, outside; for a fluid inside, use {BoundaryModes.Reciprocity}"
            );
        }

        read = new StructureEntry(root, shape, materials?.Select(entry => entry.Material.Typical) ?? [], []).Read();
    }

    public ModesSetup? Prepare(SharedSetup setup, ModeRequest request)
    {
        if (
            root.Diagnostics.ErrorCount > 0
            || !Limits.FitsFactors(root.Child("mesh"), (long)shape.Count, 32 * shape.Count * shape.Count, "for their added mass")
            || shape.Build() is not { } surface
            || read!(surface) is not { } body
        )
        {
            return null;
        }

        if (body.Structure.Stiffness.TrueForAll(entry => entry.Value == 0))
        {
            root.Error("structure", "it has no stiffness, and so no modes above zero frequency");
            return null;
        }

        var problem = new SubmergedModes(surface, body.Structure, vertex => body.Motions(vertex, false), fluid!).For(request);
        return new ModesSetup(
            3,
            surface.Panels.Length,
            0,
            problem,
            [
                ("surface", $"{surface.Panels.Length:N0} panels, about {surface.Spacing:G3} m across"),
                ("structure", body.Description),
            ]
        )
        {
            Wireframe = surface.Edges,
        };
    }
}
