using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Tiles;

/// <summary>
/// The order in which fused members go through a tile. With a value per member the tile is far larger than the cache, so
/// its elements are taken in compact clusters, and its private nodes are laid out in the order in which their forces become
/// complete. Each can then be updated while it is still in cache.
/// </summary>
internal sealed class ElementSequence
{
    /// <param name="centres">Of the elements, by slot.</param>
    public ElementSequence(TileLayout layout, Vec[] centres, int dimension)
    {
        Slots = [.. Enumerable.Range(0, centres.Length)];
        Cluster(Slots, centres, dimension);
        Turns = new int[Slots.Length];
        var (lastTurn, isReached, fresh) = (new int[layout.Private.End], new bool[layout.NodeCount], new List<int>());
        Reached = new int[Slots.Length];
        foreach (var (turn, slot) in Slots.Index())
        {
            Turns[slot] = turn;
            for (var point = 0; point < layout.Points; point++)
            {
                int node = layout.NodeAt(slot, point);
                if (node < lastTurn.Length)
                {
                    lastTurn[node] = turn;
                }

                if (!isReached[node])
                {
                    isReached[node] = true;
                    fresh.Add(node);
                }
            }

            Reached[turn] = fresh.Count;
        }

        (Places, Complete) = ([.. Enumerable.Range(0, layout.NodeCount)], new int[Slots.Length]);
        Array.ForEach(lastTurn, turn => Complete[turn]++);
        for (int turn = 0, before = 0; turn < Complete.Length; turn++)
        {
            (Complete[turn], before) = (before, before + Complete[turn]);
        }

        for (var node = 0; node < lastTurn.Length; node++)
        {
            Places[node] = Complete[lastTurn[node]]++;
        }

        Fresh = new AlignedArray<ushort>(fresh.Count);
        for (var index = 0; index < fresh.Count; index++)
        {
            Fresh.Span[index] = (ushort)Places[fresh[index]];
        }
    }

    /// <summary>The slot of the element whose turn it is.</summary>
    public int[] Slots { get; }

    /// <summary>The turn of the element in each slot.</summary>
    public int[] Turns { get; }

    /// <summary>Where each node of the layout lies in the arrays. Shared nodes stay where they are.</summary>
    public int[] Places { get; }

    /// <summary>After each turn, how many of the first places have all their forces.</summary>
    public int[] Complete { get; }

    /// <summary>The places, in the order in which they are first read.</summary>
    public AlignedArray<ushort> Fresh { get; }

    /// <summary>After each turn, how many of those have been read.</summary>
    public int[] Reached { get; }

    private static void Cluster(Span<int> slots, Vec[] centres, int dimension)
    {
        if (slots.Length > 2)
        {
            Bisection.SortAlongLongestAxis(slots, centres, new Vec(1, 1, 1), dimension);
            Cluster(slots[..(slots.Length / 2)], centres, dimension);
            Cluster(slots[(slots.Length / 2)..], centres, dimension);
        }
    }
}
