using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;

namespace StreamSim.Numerics.Sheets;

/// <summary>
/// Makes a sheet's mesh from the faces that a fluid has in a plane, and slits the fluid along it, so that the pressure can jump.
/// Vertices on the sheet's rim stay single where the fluid goes round it.
/// </summary>
public sealed class SheetCutter
{
    private readonly WaveModel fluid;
    private readonly int axis;
    private readonly double level;
    private readonly List<WetFace> faces = [];
    private readonly List<(int[] Vertices, int Material)> quads = [];
    private readonly HashSet<(int Element, int Side)> covered = [];
    private readonly Dictionary<(int, int), int> edgeUses;
    private readonly HashSet<int> doubled;

    /// <param name="materialAt">The sheet's material at a point of the plane, or −1 where there is no sheet.</param>
    public SheetCutter(WaveModel fluid, int axis, double level, Func<Vec, int> materialAt)
    {
        (this.fluid, this.axis, this.level) = (fluid, axis, level);
        FindFaces(materialAt);
        var mesh = fluid.Mesh;
        edgeUses = quads.SelectMany(quad => Edges(quad.Vertices)).CountBy(edge => edge).ToDictionary();
        var outer = mesh.BoundaryFaces.SelectMany(face => Edges(mesh.VerticesOf(face.Element, face.Side))).ToHashSet();
        var rim = edgeUses.Where(edge => edge.Value == 1 && !outer.Contains(edge.Key)).Select(edge => edge.Key).ToHashSet();
        var twoSided = faces
            .CountBy(face => face.SheetElement)
            .Where(pair => pair.Value > 1)
            .Select(pair => quads[pair.Key].Vertices)
            .ToList();
        doubled = [.. twoSided.SelectMany(vertices => vertices).Except(rim.SelectMany(edge => new[] { edge.Item1, edge.Item2 }))];
        Narrow = twoSided
            .Where(quad =>
                !quad.Any(doubled.Contains)
                || Edges(quad).Any(edge => !rim.Contains(edge) && !doubled.Contains(edge.Item1) && !doubled.Contains(edge.Item2))
            )
            .Select(quad => (Vec?)(0.5 * (mesh.Vertices[quad[0]] + mesh.Vertices[quad[3]])))
            .FirstOrDefault();
    }

    /// <summary>The materials that have faces.</summary>
    public IEnumerable<int> Materials => quads.Select(quad => quad.Material).Distinct();

    /// <summary>A place where the sheet is one element wide, and so cannot part the fluid; null if there is none.</summary>
    public Vec? Narrow { get; }

    /// <summary>Whether some of it lies between the fluid and an absorbing layer, which it cannot.</summary>
    public bool CoversLayer =>
        fluid.Layers?.Faces.Any(face =>
            fluid.Boundaries[face.Boundary] == BoundaryCondition.Layer && covered.Contains((face.Element, face.Side))
        ) == true;

    /// <summary>The slit fluid, with its sheet.</summary>
    /// <param name="edges">The condition on the rim of each material.</param>
    public WaveModel Apply(IReadOnlyList<Material> materials, IReadOnlyList<BoundaryCondition> edges, int degree)
    {
        var mesh = fluid.Mesh;
        var copies = doubled.Order().Index().ToDictionary(pair => pair.Item, pair => mesh.Vertices.Length + pair.Index);
        var precision = materials[0].Typical is Plate ? Precision.Double : fluid.Precision;
        var slit = mesh with
        {
            Vertices = [.. mesh.Vertices, .. doubled.Order().Select(vertex => mesh.Vertices[vertex])],
            Corners =
            [
                .. mesh.Corners.Select(
                    (vertex, corner) =>
                        copies.TryGetValue(vertex, out var copy) && mesh.CentroidOf(corner >> 3)[axis] > level ? copy : vertex
                ),
            ],
            BoundaryFaces = Array.ConvertAll(mesh.BoundaryFaces, face =>
                covered.Contains((face.Element, face.Side)) ? face with { Boundary = fluid.Boundaries.Count } : face
            ),
            BoundaryNames = [.. mesh.BoundaryNames, materials[0].Name],
        };
        return fluid with
        {
            Mesh = slit,
            Boundaries = [.. fluid.Boundaries, BoundaryCondition.Rigid],
            Immersed = new ImmersedSheet(
                new WaveModel(SheetMesh(materials), materials, edges, degree, precision),
                axis,
                level,
                faces
            ),
        };
    }

    /// <summary>The reference position in a fluid's element of one in the sheet's element on it.</summary>
    internal static Vec InFluid(WetFace face, Vec xi) =>
        face
            .Corners.Index()
            .Aggregate(default(Vec), (sum, corner) =>
                sum
                + (1 + xi.X * End(corner.Index, 0))
                    * (1 + xi.Y * End(corner.Index, 1))
                    / 4
                    * new Vec(End(corner.Item, 0), End(corner.Item, 1), End(corner.Item, 2))
            );

    private static int End(int corner, int along) => (corner >> along & 1) * 2 - 1;

    /// <summary>In the order of a 2D element's sides.</summary>
    private static (int, int)[] Edges(int[] quad)
    {
        (int, int) Edge(int from, int to) => (Math.Min(quad[from], quad[to]), Math.Max(quad[from], quad[to]));
        return [Edge(0, 2), Edge(1, 3), Edge(0, 1), Edge(2, 3)];
    }

    private void FindFaces(Func<Vec, int> materialAt)
    {
        var (mesh, known) = (fluid.Mesh, new Dictionary<UInt128, int>(VertexKey.Comparer));
        var rounding = 1e-9 * mesh.Bounds().Size.Length;
        bool InPlane(int vertex) => Math.Abs(mesh.Vertices[vertex][axis] - level) <= rounding;
        foreach (
            var element in Enumerable
                .Range(0, fluid.InteriorElements)
                .Where(element =>
                    mesh.BoundsOf(element) is var box && box.Min[axis] <= level + rounding && box.Max[axis] >= level - rounding
                )
        )
        {
            foreach (var side in Enumerable.Range(0, 6).Where(side => mesh.VerticesOf(element, side).All(InPlane)))
            {
                if (materialAt(mesh.Face(element, side).Centre.With(axis, level)) is not (>= 0 and var material))
                {
                    continue;
                }

                var vertices = mesh.VerticesOf(element, side);
                var key = VertexKey.Of([.. vertices]);
                if (known.TryAdd(key, quads.Count))
                {
                    var shape = new ElementShape(
                        2,
                        Array.ConvertAll(vertices, vertex => ImmersedSheet.Flatten(mesh.Vertices[vertex], axis))
                    );
                    quads.Add(
                        (
                            shape.Jacobian(default).Determinant > 0
                                ? vertices
                                : [vertices[0], vertices[2], vertices[1], vertices[3]],
                            material
                        )
                    );
                }

                var corners = Array.ConvertAll(quads[known[key]].Vertices, vertex => mesh.CornersOf(element).IndexOf(vertex));
                faces.Add(new WetFace(known[key], element, corners, mesh.CentroidOf(element)[axis] < level ? 1 : -1));
                covered.Add((element, side));
            }
        }
    }

    private Mesh SheetMesh(IReadOnlyList<Material> materials)
    {
        var used = quads.SelectMany(quad => quad.Vertices).Distinct().ToList();
        var numbers = used.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        var flat = new Mesh
        {
            Dimension = 2,
            Vertices = [.. used.Select(vertex => ImmersedSheet.Flatten(fluid.Mesh.Vertices[vertex], axis))],
            Corners = [.. quads.SelectMany(quad => quad.Vertices).Select(vertex => numbers[vertex])],
            Materials = [.. quads.Select(quad => quad.Material)],
            BoundaryFaces =
            [
                .. from quad in quads.Index()
                from edge in Edges(quad.Item.Vertices).Index()
                where edgeUses[edge.Item] == 1
                select new BoundaryFace(quad.Index, edge.Index, quad.Item.Material),
            ],
            BoundaryNames = [.. materials.Select(material => material.Name)],
        };
        Vec[]? NodesOf(WetFace face) =>
            flat.IfCurved(
                face.SheetElement,
                Array.ConvertAll(ReferenceElement.Quadratic(2).Points, xi =>
                    ImmersedSheet.Flatten(fluid.Mesh.ShapeOf(face.Element).Position(InFluid(face, xi)), axis)
                )
            );
        return fluid.Mesh.CurvedNodes is null
            ? flat
            : flat with
            {
                CurvedNodes = [.. faces.DistinctBy(face => face.SheetElement).Select(NodesOf)],
            };
    }
}
