using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Tiles;

/// <summary>The nodes that one set of tiles has in common. Every one of those tiles holds them in the same order.</summary>
/// <param name="Tiles">In increasing order, which is the order in which their contributions are added.</param>
/// <param name="Start">The first of the nodes, counted from the start of the tile's shared nodes.</param>
/// <param name="IsCoupled">Whether fluid and solid tiles meet at it.</param>
internal sealed record Junction(int[] Tiles, int Start, int Count, bool IsCoupled)
{
    public static Comparer<int[]> TileOrder { get; } = Comparer<int[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b));
}

/// <summary>
/// A tile's own node numbering: its private nodes, then the shared ones that it owns, then the other shared ones.
/// </summary>
/// <param name="Nodes">The node at each point of each element, packed by batch, point and lane.</param>
/// <param name="Owned">The nodes that count for this tile in a sum over the whole model.</param>
/// <param name="DistinctNodes">How many of the owned nodes are not padding.</param>
internal sealed record TileLayout(
    int[] Elements,
    int Points,
    int Lanes,
    AlignedArray<ushort> Nodes,
    NodeRange Private,
    NodeRange Owned,
    NodeRange Shared,
    Junction[] Junctions,
    int DistinctNodes
)
{
    public int NodeCount => Shared.End;

    public int Batches => (Elements.Length + Lanes - 1) / Lanes;

    /// <param name="slot">The element's position in <see cref="Elements"/>.</param>
    public ref ushort NodeAt(int slot, int point) => ref Nodes.Span[(slot / Lanes * Points + point) * Lanes + slot % Lanes];

    public int SlotOf(int element) => Array.BinarySearch(Elements, element);

    public Junction JunctionOf(int[] tiles) => Junctions.First(junction => junction.Tiles.AsSpan().SequenceEqual(tiles));
}
