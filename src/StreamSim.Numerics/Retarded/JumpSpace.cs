using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Numerics.Retarded;

/// <summary>A linear triangle of a sheet, anticlockwise.</summary>
/// <param name="Nodes">The unknown at each corner; −1 on the rim, where the jump is zero.</param>
/// <param name="Reference">Its corners in the reference square of the sheet's element.</param>
internal sealed record JumpTriangle(Matrix3 Corners, int[] Nodes, int Element, Matrix3 Reference)
{
    public double Area { get; } = TriangleRule.AreaOf(Corners);

    /// <summary>The gradient of each corner's hat function.</summary>
    public Matrix3 Slopes { get; } =
        0.5
        / TriangleRule.AreaOf(Corners)
        * new Matrix3(Turned(Corners.C - Corners.B), Turned(Corners.A - Corners.C), Turned(Corners.B - Corners.A));

    public Vec Centre => Corners * new Vec(1, 1, 1) / 3;

    /// <summary>A corner's hat function, continued over the whole plane.</summary>
    public double Hat(int corner, Vec at) => 1 + Slopes[corner].Dot(at - Corners[corner]);

    private static Vec Turned(Vec edge) => new(-edge.Y, edge.X);
}

/// <summary>The pressure jump across a sheet, on linear triangles: two to each of the equal parts of its elements.</summary>
public sealed class JumpSpace
{
    public JumpSpace(Mesh mesh, int divisions)
    {
        var (fine, lattice) = (
            MeshRefiner.Refine(mesh, divisions),
            BoxMesher.Uniform(new Box(new Vec(-1, -1), new Vec(1, 1)), [divisions, divisions])
        );
        var rim = fine.BoundaryFaces.SelectMany(face => fine.VerticesOf(face.Element, face.Side)).ToHashSet();
        var inner = fine
            .Corners.Distinct()
            .Where(vertex => !rim.Contains(vertex))
            .OrderBy(vertex => (fine.Vertices[vertex].Y, fine.Vertices[vertex].X))
            .ToList();
        var numbers = inner.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        JumpTriangle Cut(int cell, int[] corners)
        {
            Matrix3 In(Mesh of, int element) =>
                new(
                    of.Vertices[of.CornersOf(element)[corners[0]]],
                    of.Vertices[of.CornersOf(element)[corners[1]]],
                    of.Vertices[of.CornersOf(element)[corners[2]]]
                );
            var (element, child) = Math.DivRem(cell, lattice.ElementCount);
            return new JumpTriangle(
                In(fine, cell),
                Array.ConvertAll(corners, corner => numbers.GetValueOrDefault(fine.CornersOf(cell)[corner], -1)),
                element,
                In(lattice, child)
            );
        }

        Triangles =
        [
            .. Enumerable.Range(0, fine.ElementCount).SelectMany(cell => new[] { Cut(cell, [0, 1, 3]), Cut(cell, [0, 3, 2]) }),
        ];
        Positions = [.. inner.Select(vertex => fine.Vertices[vertex])];
        var around = Triangles
            .Index()
            .SelectMany(pair => pair.Item.Nodes.Select((node, corner) => (node, pair.Index, corner)))
            .ToLookup(use => use.node, use => (use.Index, use.corner));
        Patches = [.. inner.Select((_, node) => around[node].ToArray())];
        Reaches =
        [
            .. Patches.Select(
                (patch, node) =>
                    patch.Max(use =>
                        Enumerable.Range(0, 3).Max(corner => (Triangles[use.Triangle].Corners[corner] - Positions[node]).Length)
                    )
            ),
        ];
        Diameter = fine.Bounds().Size.Length;
    }

    public int Count => Positions.Length;

    /// <summary>No two of its points are further apart.</summary>
    public double Diameter { get; }

    internal JumpTriangle[] Triangles { get; }

    internal Vec[] Positions { get; }

    /// <summary>The triangles round each node, with the node's corner in each.</summary>
    internal (int Triangle, int Corner)[][] Patches { get; }

    /// <summary>How far each node's hat function extends.</summary>
    internal double[] Reaches { get; }

    /// <summary>The entries of C = ∫ η ξ, with η a basis function of the sheet, by its element and point.</summary>
    internal IEnumerable<(int Element, int Point, int Node, double Value)> Overlaps(ReferenceElement reference)
    {
        var rule = new TriangleRule(reference.Degree + 2);
        var integrals = Triangles
            .Select(triangle => triangle.Reference)
            .Distinct()
            .ToDictionary(
                corners => corners,
                corners =>
                {
                    var sums = new Vec[reference.PointCount];
                    foreach (var (mix, share) in rule.Points)
                    {
                        foreach (var (point, value) in reference.Basis(corners * mix).Index())
                        {
                            sums[point] += share * value * mix;
                        }
                    }

                    return sums;
                }
            );
        return from triangle in Triangles
               from corner in Enumerable.Range(0, 3)
               where triangle.Nodes[corner] >= 0
               from sum in integrals[triangle.Reference].Index()
               select (triangle.Element, sum.Index, triangle.Nodes[corner], triangle.Area * sum.Item[corner]);
    }
}
