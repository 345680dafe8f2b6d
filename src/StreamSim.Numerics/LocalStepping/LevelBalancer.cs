using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.LocalStepping;

/// <summary>What the partition of a tile or block depends on.</summary>
/// <param name="Cost">Of computing it once.</param>
internal sealed record Workload(Vec Centre, double Cost, int Level, IEnumerable<int> Neighbours);

/// <summary>
/// Gives each tile a partition, finest level first. A pass computes a level and all finer ones, so each level's tiles even out
/// what the finer ones left. Levels too small to share stay on the first partition, which then gets less of the rest.
/// </summary>
internal sealed class LevelBalancer(Workload[] tiles, double[] shares, int dimension)
{
    /// <summary>A partition with less of a pass than this, about 30 µs of work, would mostly wait for its messages.</summary>
    private const double LeastPassCost = 60_000;

    private readonly int[] owners = new int[tiles.Length];
    private readonly double[] loads = new double[shares.Length];

    public int[] Assign()
    {
        // The finer levels that are on the first partition alone, and their cost in a whole step if no level is shared.
        var (alone, serial) = (int.MaxValue, 0.0);
        for (var level = tiles.Max(tile => tile.Level); level >= 0; level--)
        {
            var own = Enumerable.Range(0, tiles.Length).Where(tile => tiles[tile].Level == level).ToList();
            var total = loads.Sum() + own.Sum(tile => tiles[tile].Cost);
            var count = level == 0 ? shares.Length : (int)Math.Clamp(total / LeastPassCost, 1, shares.Length);
            var extra = level == 0 ? serial : 0;
            Share(
                own,
                [
                    .. loads[..count]
                        .Select(
                            (load, part) =>
                                (total + extra) * shares[part] / shares[..count].Sum() - load - (part == 0 ? extra : 0)
                        ),
                ],
                alone
            );
            (alone, serial) = count == 1 ? (level, serial + Math.ScaleB(total, level - 1)) : (alone, 0);
        }

        // Every partition needs a tile.
        foreach (var idle in Enumerable.Range(0, shares.Length).Except(owners).ToList())
        {
            var richest = owners.CountBy(owner => owner).MaxBy(count => count.Value).Key;
            owners[Enumerable.Range(0, owners.Length).Where(tile => owners[tile] == richest).MinBy(Contact)] = idle;
        }

        return owners;
    }

    /// <summary>The finest level that it is or touches.</summary>
    private int Contact(int tile) => tiles[tile].Neighbours.Append(tile).Max(other => tiles[other].Level);

    /// <summary>Tiles that touch an unshared level join it if they can, since its passes then need no messages.</summary>
    /// <param name="wanted">The cost that each partition has room for.</param>
    private void Share(List<int> own, double[] wanted, int alone)
    {
        var room = Math.Max(wanted[0], 0) + wanted.Sum(Math.Abs) / (8 * wanted.Length);
        foreach (
            var tile in own.Where(tile => Contact(tile) >= alone)
                .OrderByDescending(Contact)
                .TakeWhile(tile => (room -= tiles[tile].Cost) >= 0)
                .ToList()
        )
        {
            own.Remove(tile);
            (loads[0], wanted[0]) = (loads[0] + tiles[tile].Cost, wanted[0] - tiles[tile].Cost);
        }

        int[] takers =
        [
            .. Enumerable
                .Range(0, wanted.Length)
                .OrderByDescending(part => wanted[part])
                .Where((part, rank) => rank == 0 || wanted[part] > 0)
                .Take(own.Count)
                .Order(),
        ];
        var placed =
            own.Count == 0
                ? []
                : TileBalancer.Assign(
                    [.. own.Select(tile => tiles[tile].Centre)],
                    [.. own.Select(tile => tiles[tile].Cost)],
                    Array.ConvertAll(takers, part => wanted[part]),
                    dimension
                );
        foreach (var (tile, taker) in own.Zip(placed))
        {
            loads[owners[tile] = takers[taker]] += tiles[tile].Cost;
        }
    }
}
