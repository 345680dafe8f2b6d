using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Tiles;

internal static class TileBalancer
{
    /// <summary>
    /// Gives each tile a partition, by recursive bisection into compact sets whose costs are nearly as the shares.
    /// </summary>
    public static int[] Assign(Vec[] centres, double[] costs, double[] shares, int dimension)
    {
        var owners = new int[centres.Length];
        Share([.. Enumerable.Range(0, centres.Length)], 0, shares.Length);
        return owners;

        void Share(int[] tiles, int first, int count)
        {
            if (count == 1)
            {
                Array.ForEach(tiles, tile => owners[tile] = first);
                return;
            }

            Bisection.SortAlongLongestAxis(tiles, centres, new Vec(1, 1, 1), dimension);
            var (low, split) = (count / 2, 0);
            var wanted =
                tiles.Sum(tile => costs[tile]) * shares[first..(first + low)].Sum() / shares[first..(first + count)].Sum();
            for (; split < tiles.Length - (count - low) && (split < low || wanted > costs[tiles[split]] / 2); split++)
            {
                wanted -= costs[tiles[split]];
            }

            Share(tiles[..split], first, low);
            Share(tiles[split..], first + low, count - low);
        }
    }
}
