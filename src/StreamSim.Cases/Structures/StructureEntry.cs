using StreamSim.Cases.Inputs;
using StreamSim.Cases.Media;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Reading;
using StreamSim.Cases.Sheets;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Structures;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Cases.Structures;

/// <summary>The <c>structure</c> of a case with a closed surface.</summary>
/// <param name="media">Round it and in it.</param>
internal sealed class StructureEntry(
    Section root,
    ClosedSurfaceReader shape,
    IEnumerable<Medium> media,
    IReadOnlyList<StructureSource> sources
)
{
    private readonly Section section = root.Child("structure");

    /// <summary>The shell that was read; null for any other structure.</summary>
    public SphericalShell? Shell { get; private set; }

    /// <summary>Reads its keys, and returns what puts it on the surface. Either is null after an error.</summary>
    public Func<SurfaceMesh, SurfaceStructure?>? Read()
    {
        switch (section.Choice("type", "matrices", "modes", "shell", "rigid", "fixed"))
        {
            case "fixed":
                return _ => new SurfaceStructure(new Structure(), (_, _) => [], "fixed");
            case "shell":
                var shell = Shell = ReadShell();
                return surface => new SurfaceStructure(
                    shell.Build(),
                    (vertex, isProbe) => shell.Motions(surface.Vertices[vertex], isProbe),
                    $"a spherical shell in the modes 0 to {shell.LastMode}"
                )
                {
                    Anywhere = point => shell.Motions(point, isProbe: false),
                };
            case "rigid":
                var density = section.Number("density", Measure.Density, Bound.Between(1e-12, 1e12));
                return surface =>
                    new RigidBody(surface, density) is var rigid
                        ? new SurfaceStructure(
                            rigid.Build(),
                            (vertex, _) => rigid.Motions(surface.Vertices[vertex]),
                            $"a rigid body of {density * surface.Volume:G4} kg"
                        )
                        {
                            Anywhere = rigid.Motions,
                        }
                        : null;
            case { } type:
                var imported = new ImportedStructure(section, isModal: type == "modes");
                if (!root.Child("mesh").Has("file"))
                {
                    section.Error("type", $"{type} belong to the nodes of a mesh.file");
                }

                return surface => imported.On(surface, shape.NodeIds!);
            default:
                section.AcceptAnyKey();
                return null;
        }
    }

    /// <summary>One of type shell. Its modes are those about the direction of its plane waves.</summary>
    public SphericalShell ReadShell()
    {
        var (centre, radius) = shape.Sphere ?? default;
        var axis = sources.FirstOrDefault(source => source.Type == "plane-wave")?.Direction ?? Vec.Unit(2);
        if (shape.Sphere is null)
        {
            section.Error("type", "a shell needs mesh.sphere; give another shape by its modes or its matrices");
        }

        foreach (
            var source in sources.Where(source =>
                source.Position is not null || (source.Type == "plane-wave" && (source.Direction - axis).Length > 1e-9)
            )
        )
        {
            source.Section.Error(
                "",
                "a shell has only the modes that are symmetric about one axis, so it takes a pressure, and plane waves of one direction"
            );
        }

        var wall = (Plate)SheetReader.Read(section, "plate");
        if (!media.Any(UnitAdvice.IsDimensionless))
        {
            UnitAdvice.OnMaterial(section, wall, wall);
        }

        if (wall.Thickness > 0.2 * radius && radius > 0)
        {
            section.Report(
                wall.Thickness > radius ? Severity.Error : Severity.Warning,
                "thickness",
                $"a thin shell's wall is well below its radius, {radius:G4} m; check the units"
            );
        }

        var last = section.OptionalNumber("modes", Measure.Ratio, Bound.Whole(0, 200)) ?? Defaults.Number("shell-modes");
        return new SphericalShell(
            centre,
            radius,
            axis,
            wall,
            (int)last,
            section.OptionalChoice("summation", "cesaro", "plain") is null or "cesaro"
        );
    }
}
