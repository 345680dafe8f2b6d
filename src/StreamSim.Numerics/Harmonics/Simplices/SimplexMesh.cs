using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Numerics.Harmonics.Simplices;

/// <summary>
/// A triangle or tetrahedron. Its corners are in the order of their numbers, so two neighbours see their face alike, and face l
/// is opposite corner l.
/// </summary>
/// <param name="Parents">The elements of the model's mesh that it overlaps.</param>
internal sealed record Simplex(Vec[] Corners, int[] Parents, int[] Faces)
{
    /// <summary>The gradient of each reference coordinate.</summary>
    public Matrix3 Slopes => 1 / Edges.Determinant * Edges.Cofactors;

    public double Volume => Math.Abs(Edges.Determinant) / (Corners.Length == 3 ? 2 : 6);

    public Vec Centre => Corners.Aggregate((a, b) => a + b) / Corners.Length;

    private Matrix3 Edges =>
        new(Corners[1] - Corners[0], Corners[2] - Corners[0], Corners.Length == 3 ? Vec.Unit(2) : Corners[3] - Corners[0]);

    /// <summary>A point of the face between all corners but one.</summary>
    public static Vec OnFace(Vec[] corners, int face, Vec at)
    {
        var own = corners.Where((_, corner) => corner != face).ToList();
        return own.Skip(1).Select((corner, axis) => at[axis] * (corner - own[0])).Aggregate(own[0], (a, b) => a + b);
    }

    public Vec ReferenceOf(Vec position) => Edges.Solve(position - Corners[0]);

    /// <summary>How far inside it a point is: its least barycentric coordinate.</summary>
    public double Depth(Vec position) =>
        ReferenceOf(position).ToArray(Corners.Length - 1) is var xi ? Math.Min(xi.Min(), 1 - xi.Sum()) : 0;

    /// <summary>A face's outward unit normal, and its area.</summary>
    public (Vec Normal, double Area) Face(int face)
    {
        var outwards = face > 0 ? -1 * Slopes[face - 1] : Slopes.A + Slopes.B + (Corners.Length == 3 ? default : Slopes.C);
        return (outwards / outwards.Length, (Corners.Length - 1) * Volume * outwards.Length);
    }
}

/// <param name="Sides">The one or two cells that have it, each with its own number for it.</param>
/// <param name="Boundary">−1 inside the mesh.</param>
internal sealed record SimplexFace((int Cell, int Local)[] Sides, int Boundary);

/// <summary>
/// A model's triangles; or in 3D its file's tetrahedra, or six of them round the diagonal of each hexahedron of a box.
/// </summary>
public sealed class SimplexMesh
{
    private readonly ILookup<int, int> byParent;

    public SimplexMesh(Mesh mesh)
    {
        var numbers = new OrderedDictionary<UInt128, List<(int Cell, int Local)>>(VertexKey.Comparer);
        Cells =
        [
            .. CellsOf(mesh)
                .Select(
                    (cell, index) =>
                    {
                        int[] vertices = [.. cell.Vertices.Order()],
                            faces = new int[mesh.Dimension + 1];
                        for (var face = 0; face < faces.Length; face++)
                        {
                            numbers.TryAdd(VertexKey.Of([.. vertices[..face], .. vertices[(face + 1)..]]), [], out faces[face]);
                            numbers.GetAt(faces[face]).Value.Add((index, face));
                        }

                        return new Simplex(Array.ConvertAll(vertices, vertex => mesh.Vertices[vertex]), cell.Parents, faces);
                    }
                ),
        ];
        var outer = mesh.BoundaryFaces.ToLookup(face => face.Element);
        int BoundaryOf(Simplex cell, int local) =>
            cell
                .Parents.SelectMany(parent => outer[parent])
                .MaxBy(face => mesh.Face(face.Element, face.Side).Normal.Dot(cell.Face(local).Normal))
                .Boundary;
        Faces =
        [
            .. numbers.Values.Select(sides => new SimplexFace(
                [.. sides],
                sides.Count > 1 ? -1 : BoundaryOf(Cells[sides[0].Cell], sides[0].Local)
            )),
        ];
        byParent = Cells
            .Index()
            .SelectMany(cell => cell.Item.Parents, (cell, parent) => (cell.Index, parent))
            .ToLookup(pair => pair.parent, pair => pair.Index);
    }

    public int Count => Cells.Length;

    internal Simplex[] Cells { get; }

    internal SimplexFace[] Faces { get; }

    /// <summary>
    /// Whether a mesh is not a 3D file with cells other than tetrahedra, which were each read as four hexahedra.
    /// </summary>
    public static bool Takes(Mesh mesh) =>
        mesh.Dimension == 2 || mesh.FileIds?.CountBy(id => id).All(cell => cell.Value == 4) != false;

    /// <summary>The cell that holds a point of an element.</summary>
    internal int Locate(int element, Vec position) => byParent[element].MaxBy(cell => Cells[cell].Depth(position));

    private static IEnumerable<(int[] Vertices, int[] Parents)> CellsOf(Mesh mesh)
    {
        var elements = Enumerable.Range(0, mesh.ElementCount);
        (int, int)[] paths = [(1, 3), (1, 5), (2, 3), (2, 6), (4, 5), (4, 6)];
        return mesh.Dimension == 2 ? elements.Select(element => (mesh.CornersOf(element)[..3].ToArray(), new[] { element }))
            : mesh.FileIds is null
                ? elements.SelectMany(element =>
                    paths.Select(path =>
                        (
                            Array.ConvertAll([0, path.Item1, path.Item2, 7], corner => mesh.CornersOf(element)[corner]),
                            new[] { element }
                        )
                    )
                )
            : elements
                .GroupBy(element => mesh.FileIds[element])
                .Select(pieces =>
                    (
                        pieces
                            .SelectMany(element => mesh.CornersOf(element).ToArray())
                            .CountBy(vertex => vertex)
                            .Where(uses => uses.Value == 1)
                            .Select(uses => uses.Key)
                            .ToArray(),
                        pieces.ToArray()
                    )
                );
    }
}
