using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.LocalStepping;

internal static class LevelBalancer
{
    /// <summary>A partition with less of a pass than this, about 30 µs of work, would mostly wait for its messages.</summary>
    private const double LeastPassCost = 60_000;

    /// <summary>
    /// Gives each tile a partition, finest level first. A pass computes a level and all finer ones, so each level's tiles even
    /// out what the finer ones left. Levels too small to share stay on the first partition, which then gets less of the rest.
    /// </summary>
    /// <param name="costs">Of computing each tile once.</param>
    public static int[] Assign(Vec[] centres, double[] costs, int[] levels, double[] shares, int dimension)
    {
        var (owners, loads, unshared) = (new int[centres.Length], new double[shares.Length], 0.0);
        for (var level = levels.Max(); level >= 0; level--)
        {
            int[] tiles = [.. Enumerable.Range(0, levels.Length).Where(tile => levels[tile] == level)];
            var total = loads.Sum() + tiles.Sum(tile => costs[tile]);
            var count = level == 0 ? shares.Length : (int)Math.Clamp(total / LeastPassCost, 1, shares.Length);

            // The others can compute their coarse tiles meanwhile only if no pass is shared.
            var waiting = level == 0 ? unshared : 0;
            double[] wanted = [.. Enumerable.Range(0, count).Select(part =>
                (total + waiting) * shares[part] / shares[..count].Sum() - loads[part] - (part == 0 ? waiting : 0))];
            int[] takers = [.. Enumerable.Range(0, count).Where(part => wanted[part] > 0).OrderByDescending(part => wanted[part]).Take(tiles.Length).Order()];
            var placed = tiles.Length == 0 ? [] : TileBalancer.Assign(
                Array.ConvertAll(tiles, tile => centres[tile]), Array.ConvertAll(tiles, tile => costs[tile]), Array.ConvertAll(takers, part => wanted[part]), dimension);
            foreach (var (tile, taker) in tiles.Zip(placed))
            {
                loads[owners[tile] = takers[taker]] += costs[tile];
            }

            unshared = count == 1 ? unshared + Math.ScaleB(total, level - 1) : 0;
        }

        // Every partition needs a tile.
        foreach (var idle in Enumerable.Range(0, shares.Length).Except(owners).ToList())
        {
            var richest = owners.CountBy(owner => owner).MaxBy(count => count.Value).Key;
            owners[Enumerable.Range(0, owners.Length).Where(tile => owners[tile] == richest).MinBy(tile => levels[tile])] = idle;
        }

        return owners;
    }
}
