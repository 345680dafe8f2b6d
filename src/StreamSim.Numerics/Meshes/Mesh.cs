using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Meshes;

/// <summary>An element's side on the outside of the mesh, and the index of the named boundary that it belongs to.</summary>
public readonly record struct BoundaryFace(int Element, int Side, int Boundary);

/// <summary>A mesh of intervals, quadrilaterals or hexahedra; or a <see cref="Triangulation"/>.</summary>
public sealed record Mesh
{
    public required int Dimension { get; init; }

    public required Vec[] Vertices { get; init; }

    /// <summary>2^d vertices per element. Bit a of a corner's index tells its end of reference axis a.</summary>
    public required int[] Corners { get; init; }

    /// <summary>Per element, an index into the model's materials.</summary>
    public required int[] Materials { get; init; }

    public required BoundaryFace[] BoundaryFaces { get; init; }

    public required string[] BoundaryNames { get; init; }

    /// <summary>Per element, its 3^d nodes if it is curved. Null when no element is.</summary>
    public Vec[]?[]? CurvedNodes { get; init; }

    /// <summary>The number that each of a user's elements has in its file. Null for a mesh that has no file.</summary>
    public long[]? FileIds { get; init; }

    /// <summary>
    /// How many of the last elements are a finer mesh of their own, which meets the rest without sharing vertices.
    /// </summary>
    public int FineElements { get; init; }

    /// <summary>For a mesh of ducts or rods, how they are joined.</summary>
    public Network? Network { get; init; }

    public int ElementCount => Corners.Length >> Dimension;

    public ReadOnlySpan<int> CornersOf(int element) => Corners.AsSpan(element << Dimension, 1 << Dimension);

    /// <summary>Three for a triangle.</summary>
    public ReadOnlySpan<int> DistinctCornersOf(int element) =>
        CornersOf(element) is var corners && corners is [_, _, var c, var d] && c == d ? corners[..3] : corners;

    public ElementShape ShapeOf(int element)
    {
        if (CurvedNodes?[element] is { } nodes)
        {
            return new ElementShape(Dimension, nodes);
        }

        Span<Vec> corners = stackalloc Vec[1 << Dimension];
        for (var corner = 0; corner < corners.Length; corner++)
        {
            corners[corner] = Vertices[Corners[(element << Dimension) + corner]];
        }

        return new ElementShape(Dimension, corners);
    }

    /// <summary>The mean of an element's corners.</summary>
    public Vec CentroidOf(int element)
    {
        Vec sum = default;
        var corners = DistinctCornersOf(element);
        foreach (var vertex in corners)
        {
            sum += Vertices[vertex];
        }

        return sum / corners.Length;
    }

    /// <summary>The mean of some elements' centroids.</summary>
    public Vec CentreOf(IReadOnlyCollection<int> elements) =>
        elements.Aggregate(default(Vec), (sum, element) => sum + CentroidOf(element)) / elements.Count;

    /// <summary>The box round an element's nodes. A curved side can bulge a little beyond it.</summary>
    public Box BoundsOf(int element)
    {
        var bounds = Box.Empty;
        foreach (var vertex in CornersOf(element))
        {
            bounds = bounds.Including(Vertices[vertex]);
        }

        foreach (var node in CurvedNodes?[element] ?? [])
        {
            bounds = bounds.Including(node);
        }

        return bounds;
    }

    /// <summary>The vertices of one side of an element, in the order of its corners.</summary>
    public int[] VerticesOf(int element, int side)
    {
        var (vertices, count) = (new int[1 << Dimension - 1], 0);
        for (var corner = 0; corner < 1 << Dimension; corner++)
        {
            if ((corner >> side / 2 & 1) == side % 2)
            {
                vertices[count++] = Corners[(element << Dimension) + corner];
            }
        }

        return vertices;
    }

    /// <summary>The nodes, unless they lie where the element's straight edges put them anyway.</summary>
    public Vec[]? IfCurved(int element, Vec[] nodes)
    {
        var (straight, points) = (ShapeOf(element), ReferenceElement.Quadratic(Dimension).Points);
        var rounding = 1e-7 * straight.Size.Longest;
        return nodes.Where((node, index) => (node - straight.Position(points[index])).Length > rounding).Any() ? nodes : null;
    }

    /// <summary>The middle of one side of an element, and its outward unit normal there.</summary>
    public (Vec Centre, Vec Normal) Face(int element, int side)
    {
        var (shape, xi) = (ShapeOf(element), (side % 2 * 2 - 1) * Vec.Unit(side / 2));
        var normal = shape.Jacobian(xi).Cofactors * xi;
        return (shape.Position(xi), normal / normal.Length);
    }

    /// <summary>An element as a user can find it.</summary>
    public string Describe(int element) =>
        Network?.Edges[Network.EdgeAt(CentroidOf(element).X)] is { } edge
            ? $"element {CentroidOf(element).X - edge.Start:G6} m along \"{edge.Name}\""
            : $"element {(element < FileIds?.Length ? $"{FileIds[element]} " : "")}at {CentroidOf(element).Describe(Dimension)}";

    public Box Bounds() =>
        Vertices
            .Concat(CurvedNodes?.SelectMany(nodes => nodes ?? []) ?? [])
            .Aggregate(Box.Empty, (bounds, node) => bounds.Including(node));
}
