using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Meshes;

/// <summary>
/// What a junction adds to its edges' ends: they push on it with J u + A u_tt. Matrices of one entry act on the value that all
/// edges share. Larger ones, by row, give each edge a value of its own.
/// </summary>
/// <param name="Edges">In the order of the rows.</param>
public sealed record JunctionLaw(int[] Edges, double[] Stiffness, double[] Inertia);

/// <param name="Position">Where it is drawn.</param>
public sealed record NetworkNode(string Name, Vec Position, JunctionLaw? Law);

/// <param name="Section">Its area, or in torsion its polar moment.</param>
/// <param name="Start">Where it begins on the mesh's axis.</param>
public sealed record NetworkEdge(string Name, int From, int To, double Length, double Section, double Start);

/// <summary>
/// Ducts or rods that meet at nodes. Their mesh lays the edges out one after another along x, with gaps between.
/// </summary>
public sealed record Network(NetworkNode[] Nodes, NetworkEdge[] Edges)
{
    private readonly double[] ends = Array.ConvertAll(Edges, edge => edge.Start + 1.001 * edge.Length);

    /// <summary>The edge that a place on the mesh's axis is on.</summary>
    public int EdgeAt(double x) => Math.Min(Edges.Length - 1, Array.BinarySearch(ends, x) is var at && at < 0 ? ~at : at);

    /// <summary>Where such a place is drawn.</summary>
    public Vec Drawn(double x)
    {
        var edge = Edges[EdgeAt(x)];
        return Nodes[edge.From].Position + (x - edge.Start) / edge.Length * (Nodes[edge.To].Position - Nodes[edge.From].Position);
    }

    /// <summary>A node with one edge is a boundary, whose index is the node's.</summary>
    /// <param name="cells">Of each edge.</param>
    public Mesh ToMesh(int[] cells, int[] materials)
    {
        var degrees = Edges.SelectMany(edge => new[] { edge.From, edge.To }).CountBy(node => node).ToDictionary();
        var (vertices, corners, faces) = (new List<Vec>(), new List<int>(), new List<BoundaryFace>());
        foreach (var (edge, count) in Edges.Zip(cells))
        {
            BoundaryFace[] outer = [new(corners.Count / 2, 0, edge.From), new(corners.Count / 2 + count - 1, 1, edge.To)];
            faces.AddRange(outer.Where(face => degrees[face.Boundary] == 1));
            corners.AddRange(Enumerable.Range(0, 2 * count).Select(corner => vertices.Count + (corner + 1) / 2));
            vertices.AddRange(BoxMesher.Divide(edge.Start, edge.Start + edge.Length, count).Select(x => new Vec(x, 0)));
        }

        return new Mesh
        {
            Dimension = 1,
            Vertices = [.. vertices],
            Corners = [.. corners],
            Materials = [.. materials.Zip(cells, Enumerable.Repeat).SelectMany(run => run)],
            BoundaryFaces = [.. faces],
            BoundaryNames = [.. Nodes.Select(node => node.Name)],
            Network = this,
        };
    }
}
