using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.Blocks;

internal sealed class BlockCutter(Mesh mesh)
{
    private readonly Vec[] centres = [.. Enumerable.Range(0, mesh.ElementCount).Select(mesh.CentroidOf)];

    /// <summary>The block of each element.</summary>
    public static int[] IndexOf(IEnumerable<int[]> blocks, int elementCount)
    {
        var blockOf = new int[elementCount];
        foreach (var (block, elements) in blocks.Index())
        {
            Array.ForEach(elements, element => blockOf[element] = block);
        }

        return blockOf;
    }

    /// <summary>Cuts elements into compact sets of about equal size, each in increasing order.</summary>
    /// <param name="granule">All sets but the last have a multiple of so many.</param>
    public IEnumerable<int[]> Cut(int[] elements, int count, int granule = 1)
    {
        var granules = (elements.Length + granule - 1) / granule;
        if ((count = Math.Min(count, granules)) <= 1)
        {
            return elements.Length == 0
                ? []
                :
                [
                    [.. elements.Order()],
                ];
        }

        Bisection.SortAlongLongestAxis(elements, centres, new Vec(1, 1, 1), mesh.Dimension);
        var split = (int)((long)granules * (count / 2) / count) * granule;
        return Cut(elements[..split], count / 2, granule).Concat(Cut(elements[split..], count - count / 2, granule));
    }
}
