using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Numerics.Surfaces;

/// <summary>A closed surface of triangles and quadrilaterals, whose normals point out of what it encloses.</summary>
/// <param name="Faces">Each one's vertices, anticlockwise from outside.</param>
public sealed record SurfaceMesh(Vec[] Vertices, int[][] Faces)
{
    public Panel[] Panels { get; } =
        Array.ConvertAll(Faces, face => new Panel(Array.ConvertAll(face, vertex => Vertices[vertex])));

    /// <summary>How many separate bodies it encloses.</summary>
    public int Bodies { get; init; } = 1;

    public double Area => Panels.Sum(panel => panel.Area);

    public double Volume => Panels.Sum(panel => panel.Area * panel.Normal.Dot(panel.Centroid - Panels[0].Centroid)) / 3;

    /// <summary>The side of a square of the panels' mean area.</summary>
    public double Spacing => Math.Sqrt(Area / Panels.Length);

    public Box Bounds => Faces.SelectMany(face => face).Aggregate(Box.Empty, (box, vertex) => box.Including(Vertices[vertex]));

    /// <summary>Each once.</summary>
    public IEnumerable<(Vec From, Vec To)> Edges =>
        Faces
            .SelectMany(face => face.Zip([.. face[1..], face[0]]))
            .DistinctBy(edge => (Math.Min(edge.First, edge.Second), Math.Max(edge.First, edge.Second)))
            .Select(edge => (Vertices[edge.First], Vertices[edge.Second]));

    /// <summary>A box's sides, with so many panels along each axis.</summary>
    public static SurfaceMesh OfBox(Box box, IReadOnlyList<int> counts)
    {
        var (numbers, faces) = (new OrderedDictionary<Vec, bool>(), new List<int[]>());
        var lines = counts.Select((count, axis) => BoxMesher.Divide(box.Min[axis], box.Max[axis], count)).ToList();
        for (var side = 0; side < 6; side++)
        {
            var (axis, u, v) = (side / 2, (side / 2 + 2 - side % 2) % 3, (side / 2 + 1 + side % 2) % 3);
            int At(int i, int j)
            {
                numbers.TryAdd(
                    (side % 2 == 0 ? box.Min : box.Max).With(u, lines[u][i]).With(v, lines[v][j]),
                    true,
                    out var number
                );
                return number;
            }

            faces.AddRange(
                from i in Enumerable.Range(0, counts[u])
                from j in Enumerable.Range(0, counts[v])
                select new[] { At(i, j), At(i + 1, j), At(i + 1, j + 1), At(i, j + 1) }
            );
        }

        return new SurfaceMesh([.. numbers.Keys], [.. faces]);
    }

    /// <summary>A cube blown up onto a sphere, with its edges cut into equal angles.</summary>
    public static SurfaceMesh OfSphere(Vec centre, double radius, int perEdge)
    {
        var cube = OfBox(new Box(new Vec(-1, -1, -1), new Vec(1, 1, 1)), [perEdge, perEdge, perEdge]);
        var rays = Array.ConvertAll(cube.Vertices, vertex =>
            Vec.From(Array.ConvertAll(vertex.ToArray(3), x => Math.Tan(Math.PI / 4 * x)))
        );
        return new SurfaceMesh(Array.ConvertAll(rays, ray => centre + radius / ray.Length * ray), cube.Faces);
    }

    /// <summary>
    /// Each panel's mean curvature, ½ ∇·n, which is positive on a ball. The normals at the vertices have the weights of Max
    /// (1999), and so are exact on a sphere. A sharp edge's curvature is shared by the panels beside it.
    /// </summary>
    public double[] Curvatures()
    {
        var normals = new Dictionary<Vec, Vec>();
        foreach (var face in Faces)
        {
            foreach (var (corner, vertex) in face.Index())
            {
                Vec next = Vertices[face[(corner + 1) % face.Length]] - Vertices[vertex],
                    before = Vertices[face[(corner + face.Length - 1) % face.Length]] - Vertices[vertex];
                normals[Vertices[vertex]] =
                    normals.GetValueOrDefault(Vertices[vertex]) + next.Cross(before) / (next.Dot(next) * before.Dot(before));
            }
        }

        Vec NormalAt(int vertex) => normals[Vertices[vertex]] / normals[Vertices[vertex]].Length;
        return
        [
            .. Faces.Zip(Panels, (face, panel) =>
                face.Zip(
                        [.. face[1..], face[0]],
                        (from, to) => (NormalAt(from) + NormalAt(to)).Dot((Vertices[to] - Vertices[from]).Cross(panel.Normal))
                    )
                    .Sum() / (4 * panel.Area)
            ),
        ];
    }

    /// <summary>
    /// For each panel, the weights that give a field's gradient along it from its values on the panels round it, by least
    /// squares. They sum to zero.
    /// </summary>
    public (int Panel, Vec Weight)[][] Gradients()
    {
        var around = Faces
            .SelectMany((face, panel) => face.Select(vertex => (Vertices[vertex], panel)))
            .ToLookup(use => use.Item1, use => use.panel);
        return
        [
            .. Panels.Select(
                (panel, index) =>
                {
                    var others = Faces[index].SelectMany(vertex => around[Vertices[vertex]]).Distinct().Except([index]).ToList();
                    var offsets = others
                        .ConvertAll(other => Panels[other].Centroid - panel.Centroid)
                        .ConvertAll(offset => offset - offset.Dot(panel.Normal) * panel.Normal);
                    var spread = offsets.Aggregate(panel.Area * Matrix3.Outer(panel.Normal), (sum, offset) =>
                        sum + Matrix3.Outer(offset)
                    );
                    var weights = offsets.ConvertAll(spread.Solve);
                    return others.Zip(weights).Append((index, -1 * weights.Aggregate((a, b) => a + b))).ToArray();
                }
            ),
        ];
    }

    /// <summary>Each panel's outward displacement, as the mean of its corners', for each unknown that moves a vertex.</summary>
    public IEnumerable<(int Row, int Column, double Value)> NormalMotions(
        Func<int, IEnumerable<(int Index, Vec Motion)>> motions
    ) =>
        from face in Faces.Index()
        from vertex in face.Item
        from term in motions(vertex)
        select (face.Index, term.Index, term.Motion.Dot(Panels[face.Index].Normal) / face.Item.Length);

    /// <summary>The panels that are nearest a point, several at an edge or a vertex, with the weights of their corners.</summary>
    public List<(int Panel, double Distance, double[] Weights)> Nearest(Vec point)
    {
        var reach = Panels.Min(panel => (panel.Centroid - point).Length);
        var near = Panels
            .Index()
            .Where(pair =>
                (pair.Item.Centroid - point).Length
                <= reach + pair.Item.Corners.Max(corner => (corner - pair.Item.Centroid).Length)
            )
            .Select(pair => (pair.Index, Found: pair.Item.Nearest(point)))
            .ToList();
        var least = near.Min(panel => panel.Found.Distance);
        return
        [
            .. near.Where(panel => panel.Found.Distance <= least + 1e-6 * Math.Sqrt(Panels[panel.Index].Area))
                .Select(panel => (panel.Index, panel.Found.Distance, panel.Found.Weights)),
        ];
    }
}
