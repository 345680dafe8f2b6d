using System.Runtime.InteropServices;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Meshes.Cells;

/// <summary>A cell of a mesh generator's mesh.</summary>
/// <param name="Tag">What it is made of, or for a face, which boundary it is on.</param>
public sealed record Cell(long Id, CellType Type, int[] Nodes, int Tag);

/// <summary>
/// Turns cells into a mesh of positively oriented quadrilaterals or hexahedra. If any cell is of another kind, all are split,
/// which keeps the mesh conforming. Elements and boundary faces take their cells' tags as material and boundary indexes;
/// a boundary face that no cell covers has index zero.
/// </summary>
public sealed class CellConverter
{
    private readonly int dimension;
    private readonly Vec[] nodes;
    private readonly bool split;
    private readonly List<Vec> vertices = [];
    private readonly Dictionary<UInt128, int> vertexAt = new(VertexKey.Comparer);
    private readonly Dictionary<CellType, Piece[]> recipes = [];
    private readonly List<int> corners = [];
    private readonly List<Vec[]?> curved = [];
    private readonly List<Cell> parents = [];

    /// <param name="keepsTriangles">Whether a plane mesh's cells all stay whole, as in a <see cref="Triangulation"/>.</param>
    public CellConverter(
        int dimension,
        Vec[] nodes,
        IReadOnlyList<Cell> cells,
        IEnumerable<Cell> faces,
        bool keepsTriangles = false
    )
    {
        (this.dimension, this.nodes, split) = (
            dimension,
            nodes,
            !(keepsTriangles && dimension == 2) && cells.Any(cell => !cell.Type.IsTensor)
        );
        foreach (var cell in InSpatialOrder(cells))
        {
            Add(cell);
        }

        Mesh = new Mesh
        {
            Dimension = dimension,
            Vertices = [.. vertices],
            Corners = [.. corners],
            Materials = [.. parents.Select(cell => cell.Tag)],
            FileIds = [.. parents.Select(cell => cell.Id)],
            BoundaryFaces = [],
            BoundaryNames = [],
        };
        var shapes = curved.Select((points, element) => points is null ? null : Mesh.IfCurved(element, points)).ToArray();
        Mesh = Mesh with { CurvedNodes = Array.Exists(shapes, points => points is not null) ? shapes : null };
        Mesh = Mesh with { BoundaryFaces = [.. FindBoundary(Orient(), TagsOf(faces))] };
    }

    public Mesh Mesh { get; }

    /// <summary>Where elements overlap, or more than two share a face.</summary>
    public List<string> Faults { get; } = [];

    private static void ReverseRows<T>(Span<T> items, int length)
    {
        for (var start = 0; start < items.Length; start += length)
        {
            items.Slice(start, length).Reverse();
        }
    }

    /// <summary>Along a Z-shaped curve, so that consecutive elements lie close together.</summary>
    private IEnumerable<Cell> InSpatialOrder(IReadOnlyList<Cell> cells)
    {
        var bounds = nodes.Aggregate(Box.Empty, (box, node) => box.Including(node));
        return cells.OrderBy(cell =>
        {
            var (place, key) = ((nodes[cell.Nodes[0]] - bounds.Min) / bounds.Size.Length, 0L);
            for (var bit = 0; bit < 60; bit++)
            {
                key |= ((long)(place[bit % 3] * ((1 << 20) - 1)) >> bit / 3 & 1) << bit;
            }

            return key;
        });
    }

    private void Add(Cell cell)
    {
        var pieces = CollectionsMarshal.GetValueRefOrAddDefault(recipes, cell.Type, out _) ??= [
            .. cell
                .Type.Pieces(split)
                .Select(piece =>
                {
                    var means = Array.ConvertAll(piece, cell.Type.MeanOf);
                    var within = new ElementShape(dimension, means);
                    return new Piece(
                        piece,
                        Array.ConvertAll(means, cell.Type.Shape),
                        [.. ReferenceElement.Quadratic(dimension).Points.Select(xi => cell.Type.Shape(within.Position(xi)))]
                    );
                }),
        ];
        var centre = -1;
        Span<int> spanning = stackalloc int[8];
        foreach (var piece in pieces)
        {
            foreach (var (index, mean) in piece.Corners.Index())
            {
                for (var i = 0; i < mean.Length; i++)
                {
                    spanning[i] = cell.Nodes[mean[i]];
                }

                var vertex =
                    mean.Length == cell.Type.CornerCount ? centre = centre < 0 ? vertices.Count : centre
                    : vertexAt.TryAdd(VertexKey.Of(spanning[..mean.Length]), vertices.Count) ? vertices.Count
                    : vertexAt[VertexKey.Of(spanning[..mean.Length])];
                if (vertex == vertices.Count)
                {
                    vertices.Add(mean.Length == 1 ? nodes[spanning[0]] : Position(cell, piece.CornerShapes[index]));
                }

                corners.Add(vertex);
            }

            curved.Add(cell.Type.IsCurved ? Array.ConvertAll(piece.NodeShapes, shape => Position(cell, shape)) : null);
            parents.Add(cell);
        }
    }

    private Vec Position(Cell cell, double[] shape)
    {
        Vec origin = nodes[cell.Nodes[0]],
            offset = default;
        for (var node = 1; node < shape.Length; node++)
        {
            offset += shape[node] * (nodes[cell.Nodes[node]] - origin);
        }

        return origin + offset;
    }

    /// <summary>
    /// Mirrors the elements that are inside out, and returns whether each differs in that from most of the others.
    /// </summary>
    private bool[] Orient()
    {
        bool[] isMirrored =
        [
            .. Enumerable.Range(0, Mesh.ElementCount).Select(element => Mesh.ShapeOf(element).Jacobian(default).Determinant < 0),
        ];
        foreach (var element in Enumerable.Range(0, isMirrored.Length).Where(element => isMirrored[element]))
        {
            ReverseRows(Mesh.Corners.AsSpan(element << dimension, 1 << dimension), 2);
            ReverseRows((Mesh.CurvedNodes?[element]).AsSpan(), 3);
        }

        var usual = 2 * isMirrored.Count(mirrored => mirrored) > isMirrored.Length;
        return Array.ConvertAll(isMirrored, mirrored => mirrored != usual);
    }

    /// <summary>A split face is known by the vertex at its middle, and a whole one by its corners.</summary>
    private Dictionary<UInt128, int> TagsOf(IEnumerable<Cell> faces)
    {
        var tags = new Dictionary<UInt128, int>(VertexKey.Comparer);
        foreach (var face in faces)
        {
            var own = face.Nodes[..face.Type.CornerCount];
            var keys = split ? [VertexKey.Of(own)] : Array.ConvertAll(own, node => VertexKey.Of([node]));
            if (Array.TrueForAll(keys, vertexAt.ContainsKey))
            {
                tags[VertexKey.Of(Array.ConvertAll(keys, key => vertexAt[key]))] = face.Tag;
            }
        }

        return tags;
    }

    private IEnumerable<BoundaryFace> FindBoundary(bool[] isUnusual, Dictionary<UInt128, int> tags)
    {
        var around = new VertexElements(Mesh);
        for (var index = 0; index < 2 * dimension * Mesh.ElementCount; index++)
        {
            var (element, side) = Math.DivRem(index, 2 * dimension);
            var (own, across, count) = (Mesh.VerticesOf(element, side), -1, 0);
            foreach (var other in around[own[0]])
            {
                (across, count) =
                    other != element && other != across && around.Holds(other, own) ? (other, count + 1) : (across, count);
            }

            if (own is [var first, var second] && first == second)
            {
                continue;
            }

            if (count == 0)
            {
                var keys = split ? Array.ConvertAll(own, vertex => VertexKey.Of([vertex])) : [VertexKey.Of(own)];
                yield return new BoundaryFace(
                    element,
                    side,
                    keys.Where(tags.ContainsKey).Select(key => tags[key]).FirstOrDefault()
                );
            }
            else if (count > 1 || (isUnusual[element] && Overlap(element, side, across, own)))
            {
                Faults.Add($"{Mesh.Describe(element)} is tangled: it overlaps {Mesh.Describe(across)}");
            }
        }
    }

    /// <summary>
    /// Neighbours that lie on the same side of their common face have been folded over, not just numbered backwards.
    /// </summary>
    private bool Overlap(int element, int side, int other, int[] shared) =>
        Enumerable
            .Range(0, 2 * dimension)
            .Where(otherSide => Mesh.VerticesOf(other, otherSide).All(shared.Contains))
            .Any(otherSide => Mesh.Face(other, otherSide).Normal.Dot(Mesh.Face(element, side).Normal) > 0);

    /// <summary>An element within a cell: its corners, and the cell's shape functions at those and at its curved nodes.</summary>
    private sealed record Piece(int[][] Corners, double[][] CornerShapes, double[][] NodeShapes);
}
