using StreamSim.Cases.Inputs;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Reading;
using StreamSim.Cases.Sheets;
using StreamSim.Cases.Structures;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Modes.Boundary;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Cases.Modes;

/// <summary>The <c>structure</c> round a cavity: a piston, a thin wall in 2D, or in 3D any that a closed surface takes.</summary>
internal sealed class WallReader
{
    private readonly Section section;
    private readonly List<string>? names;
    private readonly Func<BoundarySpace, List<int>, WallStructure?> build;

    public WallReader(Section root, int? dimension)
    {
        section = root.Child("structure");
        names = section.Has("on") ? section.Texts("on") : null;
        if (dimension == 3 && !section.Says("type", "piston"))
        {
            var shape = new ClosedSurfaceReader(root.Child("mesh"), takesCurves: true);
            var read = new StructureEntry(root, shape, [], []).Read();
            build = (space, patches) =>
                shape.Build() is { } surface && read!(surface) is { } body ? Imported(space, patches, surface, body) : null;
        }
        else if (section.Choice("type", "piston", "wall") is var type && type == "piston")
        {
            var sizeable = Bound.Between(0, 1e30);
            var (mass, stiffness) = (
                section.Number("mass", Measure.Ratio, Bound.Between(1e-30, 1e30)),
                section.Number("stiffness", Measure.ForcePerLength, sizeable)
            );
            var damping = section.OptionalNumber("damping", Measure.Ratio, sizeable) ?? 0;
            build = (space, patches) =>
                Direction(space, patches) is { } along ? WallStructure.Piston(patches, along, mass, stiffness, damping) : null;
        }
        else
        {
            var wall = type is null ? null : (Plate)SheetReader.Read(section, "plate");
            build = (space, patches) => WallStructure.Beams(space, patches, wall!);
            if (wall is not { LossFactor: 0 })
            {
                section.AcceptAnyKey();
                section.Error("", "a wall has a density, a thickness, young and poisson, and no loss-factor");
            }
        }
    }

    /// <summary>Call only if the case has no errors.</summary>
    public WallStructure? On(LabelledSurface surface, BoundarySpace space)
    {
        var known = surface.Labels.SelectMany(labels => labels).Distinct().ToList();
        foreach (
            var name in names
                ?.Except(known, StringComparer.OrdinalIgnoreCase)
                .DefaultIfEmpty(names.Count == 0 ? "" : null)
                .OfType<string>()
                ?? []
        )
        {
            section.Error("on", $"the mesh has no surface called {Spelling.Quote(name)}; {Spelling.Suggest(name, known)}");
        }

        return section.Diagnostics.ErrorCount > 0
            ? null
            : build(
                space,
                [
                    .. Enumerable
                        .Range(0, surface.Labels.Length)
                        .Where(patch => names?.Intersect(surface.Labels[patch], StringComparer.OrdinalIgnoreCase).Any() != false),
                ]
            );
    }

    /// <summary>Between its vertices, a structure from a file moves as the nearest panel's corners do.</summary>
    private static WallStructure Imported(BoundarySpace space, List<int> patches, SurfaceMesh surface, SurfaceStructure body)
    {
        var known = new System.Collections.Concurrent.ConcurrentDictionary<Vec, List<(int, Vec)>>();
        return new WallStructure(body.Structure, patches, (patch, xi) =>
            known.GetOrAdd(space.Patches[patch].At(xi).Position, point =>
                body.Anywhere is { } exact
                    ? [.. exact(point)]
                    : body.MotionsAt(surface, surface.Nearest(point), isProbe: false)
            )
        );
    }

    private Vec? Direction(BoundarySpace space, List<int> patches)
    {
        var nodes = Array.FindAll(space.Nodes, node => patches.Contains(node.Patch));
        var area = nodes.Aggregate(default(Vec), (sum, node) => sum + node.Area * node.Normal);
        if (area.Length < 0.01 * nodes.Sum(node => node.Area))
        {
            section.Error("on", "a piston needs a surface that faces one way, such as xmax");
            return null;
        }

        return area / area.Length;
    }
}
