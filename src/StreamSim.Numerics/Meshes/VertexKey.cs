namespace StreamSim.Numerics.Meshes;

internal static class VertexKey
{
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
