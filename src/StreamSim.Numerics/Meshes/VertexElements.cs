namespace StreamSim.Numerics.Meshes;

/// <summary>The elements round each vertex, in increasing order.</summary>
public sealed class VertexElements
{
    private readonly Mesh mesh;
    private readonly int[] starts;
    private readonly int[] elements;

    public VertexElements(Mesh mesh)
    {
        this.mesh = mesh;
        starts = new int[mesh.Vertices.Length + 1];
        foreach (var vertex in mesh.Corners)
        {
            starts[vertex]++;
        }

        for (var vertex = 1; vertex < starts.Length; vertex++)
        {
            starts[vertex] += starts[vertex - 1];
        }

        elements = new int[mesh.Corners.Length];
        for (var corner = mesh.Corners.Length - 1; corner >= 0; corner--)
        {
            elements[--starts[mesh.Corners[corner]]] = corner >> mesh.Dimension;
        }
    }

    public ReadOnlySpan<int> this[int vertex] => elements.AsSpan(starts[vertex]..starts[vertex + 1]);

    /// <summary>Whether all the vertices are corners of the element.</summary>
    public bool Holds(int element, ReadOnlySpan<int> vertices)
    {
        foreach (var vertex in vertices)
        {
            if (!mesh.CornersOf(element).Contains(vertex))
            {
                return false;
            }
        }

        return true;
    }
}
