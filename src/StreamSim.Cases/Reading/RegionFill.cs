using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Cases.Reading;

internal static class RegionFill
{
    /// <summary>Gives each element the last material whose region holds its centroid, or else the one without a region.</summary>
    public static Mesh? Apply(Mesh mesh, IReadOnlyList<MaterialEntry> entries, Section materials)
    {
        var fillers = Enumerable.Range(0, entries.Count).Where(index => entries[index].Region is null).ToList();
        if (fillers.Count > 1)
        {
            entries[fillers[1]].Section.Error("", $"needs a region, since {Spelling.Quote(entries[fillers[0]].Material.Name)} already fills the rest");
            return null;
        }

        var (chosen, used, cut) = (new int[mesh.ElementCount], new bool[entries.Count], new int[entries.Count]);
        for (var element = 0; element < chosen.Length; element++)
        {
            var centroid = mesh.CentroidOf(element);
            chosen[element] = fillers.Count > 0 ? fillers[0] : -1;
            for (var index = 0; index < entries.Count; index++)
            {
                if (entries[index].Region is { } region)
                {
                    chosen[element] = region.Contains(centroid) ? index : chosen[element];
                    cut[index] += Cuts(region, mesh.BoundsOf(element)) ? 1 : 0;
                }
            }

            if (chosen[element] < 0)
            {
                materials.Error("", $"no material covers the element at {centroid.Describe(mesh.Dimension)}; one without a region fills the rest");
                return null;
            }

            used[chosen[element]] = true;
        }

        foreach (var (index, entry) in entries.Index())
        {
            if (!used[index])
            {
                entry.Section.Warn("", "no element is made of this material");
            }
            else if (cut[index] > 0)
            {
                entry.Section.Warn("region", $"its limits cut through {cut[index]:N0} elements, each of which goes by its centroid");
            }
        }

        return mesh with { Materials = chosen };
    }

    private static bool Cuts(Box region, Box element)
    {
        var inner = new Box(element.Min + 1e-4 * element.Size, element.Max - 1e-4 * element.Size);
        return region.Overlaps(inner) && !(region.Contains(inner.Min) && region.Contains(inner.Max));
    }
}
