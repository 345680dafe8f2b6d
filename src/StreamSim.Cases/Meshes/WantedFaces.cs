using StreamSim.Cases.Media;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Cases.Meshes;

/// <summary>
/// Chooses where a box gets element faces beyond those on its regions' limits: on the edges of boundary patches, and on the
/// jumps and sharp bends of tables against depth. A face close to another makes a thin element and so a short time step.
/// Faces are therefore taken in order of importance, and one that is too close to those before it is left out.
/// </summary>
internal sealed class WantedFaces(BoxRequest box, IReadOnlyList<PatchOutline> patches)
{
    /// <summary>The coordinates of the extra faces across an axis, the most important first.</summary>
    /// <param name="required">The faces that the mesh has anyway, its two ends included.</param>
    public List<double> Along(int axis, double[] required)
    {
        var surfaces = required.Select(cut => new Surface(_ => cut, box.Section));
        return Choose(axis, [.. surfaces], box.IsLayered ? [box.Bounds.Min] : box.RegionCentres)
            .ConvertAll(surface => surface.Height(default));
    }

    /// <summary>The extra surfaces of a layered box, the most important first.</summary>
    /// <param name="required">The surfaces that the mesh has anyway, from its bottom to its top.</param>
    /// <param name="columns">The horizontal positions at which surfaces are compared.</param>
    public List<Surface> Between(List<Surface> required, List<Vec> columns) => Choose(box.Up, required, columns);

    private List<Surface> Choose(int axis, List<Surface> required, List<Vec> columns)
    {
        var chosen = new List<Surface>();
        var taken = required.ConvertAll(surface => columns.ConvertAll(surface.Height.Invoke));
        var bottom = taken[0];
        var top = taken[^1];

        // A log of many thin beds could otherwise multiply the cost of a 2D or 3D model without bound.
        var evenCount = box.Bounds.Size[axis] / box.ElementSize(axis, box.LowestSpeed);
        var most = box.Dimension == 1 ? 2000 : 2 * patches.Count + 2 * evenCount + 8;
        foreach (var (surface, leastGap) in PatchEdges(axis).Concat(axis == box.Up ? TableInterfaces(columns) : []))
        {
            if (chosen.Count >= most)
            {
                break;
            }

            var heights = columns.ConvertAll(surface.Height.Invoke);
            if (
                IsAbove(heights, bottom, leastGap)
                && IsAbove(top, heights, leastGap)
                && taken.TrueForAll(other => IsAbove(heights, other, leastGap) || IsAbove(other, heights, leastGap))
            )
            {
                chosen.Add(surface);
                taken.Add(heights);
            }
        }

        return chosen;
    }

    private static bool IsAbove(List<double> upper, List<double> lower, double gap) =>
        upper.Zip(lower).All(pair => pair.First - pair.Second >= gap);

    private IEnumerable<(Surface Surface, double LeastGap)> PatchEdges(int axis)
    {
        var size = box.ElementSize(axis, box.LowestSpeed);
        foreach (var patch in patches)
        {
            if (patch.ExtentAlong(axis, box.Bounds, box.Dimension, size) is not var (from, to))
            {
                continue;
            }

            // A patch far narrower than an element acts as a point, so a wider one of the same strength stands for it.
            var widening = Math.Max(0, size / 10 - (to - from)) / 2;
            var leastGap = Math.Min(size, to - from + 2 * widening) / 20;
            yield return (new Surface(_ => from - widening, box.Section), leastGap);
            yield return (new Surface(_ => to + widening, box.Section), leastGap);
        }
    }

    /// <summary>The jumps, the strongest first. A box that sizes itself also follows the bends, after all jumps.</summary>
    private IEnumerable<(Surface Surface, double LeastGap)> TableInterfaces(List<Vec> columns)
    {
        // Thin elements cost little in a column.
        var thrift = box.Dimension == 1 ? 0.1 : 1;
        IEnumerable<(Surface, double)> Sorted(Func<DepthProfile, double, IEnumerable<TableInterface>> find) =>
            from entry in box.Demand.Materials
            where entry.Profile is not null
            let size = box.ElementSize(box.Up, entry.Material.Typical.SlowestSpeed)
            from found in find(entry.Profile!, size)
            where columns.Exists(at => ReferenceEquals(box.MaterialAt(at.With(box.Up, found.Height(at))), entry))
            orderby found.Contrast descending
            select (new Surface(found.Height, entry.Section), thrift * found.Spacing * size);
        var jumps = Sorted((profile, size) => profile.Jumps(size));
        return box.Elements is null ? jumps.Concat(Sorted((profile, size) => profile.Kinks(size))) : jumps;
    }
}
