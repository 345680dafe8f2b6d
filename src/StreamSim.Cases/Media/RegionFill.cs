using StreamSim.Cases.Meshes;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Cases.Media;

/// <summary>
/// Gives each element a material: the last whose region holds its centre; else the one named after its physical group; else
/// the one that has neither a region nor a group.
/// </summary>
internal static class RegionFill
{
    public static MaterialEntry? Choose(IReadOnlyList<MaterialEntry> entries, Vec point) =>
        entries.LastOrDefault(entry => entry.Region?.Contains(point) == true);

    public static Mesh? Apply(LabelledMesh labelled, List<MaterialEntry> entries, Section materials)
    {
        var mesh = labelled.Mesh;
        var present = mesh.Materials.Distinct().Order().ToList();
        var groups = present.SelectMany(tag => labelled.Volumes[tag]).Distinct().ToList();
        var named = labelled
            .Volumes.Select(labels =>
                entries.FindAll(entry => entry.Groups.Intersect(labels, StringComparer.OrdinalIgnoreCase).Any())
            )
            .ToList();
        var fillers = entries.FindAll(entry => entry.Region is null && !present.Exists(tag => named[tag].Contains(entry)));
        var known = groups.Count > 0 ? $"; the mesh's physical groups are {string.Join(", ", groups.Take(30))}" : "";
        foreach (var rivals in present.Select(tag => named[tag]).Where(rivals => rivals.Count > 1))
        {
            rivals[1].Section.Error("", $"{Spelling.Quote(rivals[0].Material.Name)} claims the same cells{known}");
            return null;
        }

        if (fillers.Count > 1)
        {
            fillers[1]
                .Section.Error(
                    "",
                    $"needs a region{(groups.Count > 0 ? " or a physical group's name" : "")}, since {Spelling.Quote(fillers[0].Material.Name)} already fills the rest{known}"
                );
            return null;
        }

        var (chosen, cut, hasRegions) = (
            new int[mesh.ElementCount],
            new int[entries.Count],
            entries.Exists(entry => entry.Region is not null)
        );
        for (var element = 0; element < chosen.Length; element++)
        {
            var entry = (
                hasRegions
                    ? Choose(
                        entries,
                        mesh.ShapeOf(element) is { IsTriangle: false } shape ? shape.Centre : mesh.CentroidOf(element)
                    )
                    : null
            )
                ?? named[mesh.Materials[element]].FirstOrDefault()
                ?? fillers.FirstOrDefault();
            if (entry is null)
            {
                var group = labelled.Volumes[mesh.Materials[element]] is [var label, ..]
                    ? $", in the physical group {Spelling.Quote(label)}"
                    : "";
                materials.Error(
                    "",
                    $"no material covers the {mesh.Describe(element)}{group}; one without a region fills the rest"
                );
                return null;
            }

            chosen[element] = entries.FindIndex(candidate => ReferenceEquals(candidate, entry));
            for (var index = 0; hasRegions && index < entries.Count; index++)
            {
                cut[index] += entries[index].Region is { } region && Cuts(region, mesh, element) ? 1 : 0;
            }
        }

        foreach (var (index, entry) in entries.Index())
        {
            var unknown = entry.Section.Has("physical")
                ? entry.Groups.Except(groups, StringComparer.OrdinalIgnoreCase).ToList()
                : [];
            if (unknown.Count > 0 && chosen.Contains(index))
            {
                entry.Section.Warn(
                    "physical",
                    $"the mesh has no group called {Wording.List(unknown.ConvertAll(Spelling.Quote))}{known}"
                );
            }

            materials.Diagnostics.Readback?.Add(
                "materials",
                entry.Material.Name,
                $"fills {Wording.Count(chosen.Count(material => material == index), "element")} of {chosen.Length:N0}"
            );
            if (!chosen.Contains(index))
            {
                entry.Section.Warn("", $"no element is made of this material{known}");
            }
            else if (cut[index] > 0)
            {
                entry.Section.Warn(
                    "region",
                    $"its limits cut through {cut[index]:N0} elements, each of which goes by its centroid"
                );
            }
            else if (
                fillers.Contains(entry)
                && entries.Count > 1
                && present.Where(tag => named[tag].Count == 0).SelectMany(tag => labelled.Volumes[tag].Take(1)).ToList()
                    is [_, ..] rest
            )
            {
                entry.Section.Report(
                    Severity.Note,
                    "",
                    $"no physical group has this name, so it fills the rest: {string.Join(", ", rest)}"
                );
            }
        }

        var filled = mesh with { Materials = chosen };
        var before = materials.Diagnostics.ErrorCount;
        Filling.CheckFiles(filled, entries);
        return materials.Diagnostics.ErrorCount > before ? null : filled;
    }

    /// <summary>A box's elements follow a region's surfaces, but those of a mesh file may lie across them.</summary>
    private static bool Cuts(Region region, Mesh mesh, int element)
    {
        if (Cuts(region.Box, mesh.BoundsOf(element)))
        {
            return true;
        }

        if (mesh.FileIds is null || !region.Surfaces.Any())
        {
            return false;
        }

        var centre = mesh.CentroidOf(element);
        var nearCorners = mesh.CornersOf(element).ToArray().Select(vertex => centre + 0.9 * (mesh.Vertices[vertex] - centre));
        return nearCorners.Select(region.Contains).Distinct().Count() > 1;
    }

    private static bool Cuts(Box region, Box element)
    {
        var inner = new Box(element.Min + 1e-4 * element.Size, element.Max - 1e-4 * element.Size);
        return region.Overlaps(inner) && !(region.Contains(inner.Min) && region.Contains(inner.Max));
    }
}
