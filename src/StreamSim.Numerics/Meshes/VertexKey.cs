namespace StreamSim.Numerics.Meshes;

internal static class VertexKey
{
    /// <summary>The default hash of a key takes the exclusive or of two vertices, which neighbours have nearly alike.</summary>
    public static IEqualityComparer<UInt128> Comparer { get; } =
        EqualityComparer<UInt128>.Create(
            (a, b) => a == b,
            key => HashCode.Combine((uint)key, (uint)(key >> 32), (uint)(key >> 64), (uint)(key >> 96))
        );

    /// <summary>Names a vertex, edge or face by its vertices, of which there are at most four, and which it sorts.</summary>
    public static UInt128 Of(Span<int> vertices)
    {
        vertices.Sort();
        UInt128 key = 0;
        foreach (var vertex in vertices)
        {
            key = key << 32 | (uint)(vertex + 1);
        }

        return key;
    }
}
