using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Surfaces;

/// <summary>
/// Makes a <see cref="SurfaceMesh"/> of a mesh generator's faces. It joins vertices that coincide and turns faces to point
/// outwards, and it names what it cannot mend. Vertices keep their numbers, so a structure's unknowns still fit them.
/// </summary>
public sealed class SurfaceMender
{
    private readonly Vec[] vertices;
    private readonly int[][] faces;
    private readonly IReadOnlyList<long> ids;

    /// <param name="ids">What a user calls each face.</param>
    public SurfaceMender(Vec[] vertices, IEnumerable<int[]> faces, IReadOnlyList<long> ids)
    {
        (this.vertices, this.faces, this.ids) = ([.. vertices], [.. faces], ids);
        var first = Join();
        foreach (var (index, face) in this.faces.Index())
        {
            this.faces[index] = [.. face.DistinctBy(vertex => first[vertex])];
            if (!HasArea(this.faces[index]))
            {
                Faults.Add($"{Describe(index)} has no area, or is folded");
            }
        }

        var edges = this
            .faces.SelectMany(
                (face, index) =>
                    face.Select(
                        (vertex, corner) => (Face: index, From: first[vertex], To: first[face[(corner + 1) % face.Length]])
                    )
            )
            .GroupBy(use => (Math.Min(use.From, use.To), Math.Max(use.From, use.To)))
            .Select(uses => uses.ToList())
            .ToList();
        foreach (var wrong in edges.Where(uses => uses.Count != 2 && Faults.Count == 0).GroupBy(uses => uses.Count == 1))
        {
            var use = wrong.First()[0];
            Faults.Add(
                (
                    wrong.Key
                        ? $"the surface is open: {wrong.Count():N0} edges have a face on one side only"
                        : $"the surface branches: {wrong.Count():N0} edges have more than two faces"
                ) + $", such as that of {Describe(use.Face)} from {vertices[use.From]} to {vertices[use.To]}"
            );
        }

        var bodies =
            Faults.Count > 0
                ? 0
                : Orient(
                    edges
                        .SelectMany(uses => new[] { (uses[0], uses[1]), (uses[1], uses[0]) })
                        .ToLookup(pair => pair.Item1.Face, pair => (pair.Item2.Face, pair.Item1.From == pair.Item2.From))
                );
        Mesh = Faults.Count > 0 ? null : new SurfaceMesh(this.vertices, this.faces) { Bodies = bodies };
    }

    /// <summary>Null if there are faults.</summary>
    public SurfaceMesh? Mesh { get; }

    public List<string> Faults { get; } = [];

    /// <summary>The vertices that lay on others.</summary>
    public int Joined { get; private set; }

    /// <summary>The faces that pointed inwards.</summary>
    public int Turned { get; private set; }

    private string Describe(int face) =>
        $"element {ids[face]} at {faces[face].Aggregate(default(Vec), (sum, vertex) => sum + vertices[vertex]) / faces[face].Length}";

    private bool HasArea(int[] face)
    {
        var panel = face.Length < 3 ? null : new Panel(Array.ConvertAll(face, vertex => vertices[vertex]));
        return panel is not null
            && panel
                .Fan(panel.Centroid)
                .All(piece =>
                    panel.Normal.Dot((piece.B - piece.A).Cross(piece.C - piece.A))
                    > 1e-9 * Math.Pow((piece.C - piece.B).Length, 2)
                );
    }

    /// <summary>
    /// Returns the first vertex at each one's place. Those that nearly coincide are close in any slanted order.
    /// </summary>
    private Dictionary<int, int> Join()
    {
        var slant = new Vec(0.48, 0.6, 0.64) + 0.01 * new Vec(Math.PI, Math.E, 1);
        var used = faces.SelectMany(face => face).Distinct().OrderBy(vertex => slant.Dot(vertices[vertex])).ToList();
        var gap = 1e-8 * used.Aggregate(Box.Empty, (box, vertex) => box.Including(vertices[vertex])).Size.Length;
        var first = new Dictionary<int, int>();
        foreach (var (place, vertex) in used.Index())
        {
            first[vertex] = vertex;
            for (var other = place - 1; other >= 0 && slant.Dot(vertices[vertex] - vertices[used[other]]) <= 3 * gap; other--)
            {
                if ((vertices[vertex] - vertices[used[other]]).Length <= gap)
                {
                    (first[vertex], vertices[vertex], Joined) = (first[used[other]], vertices[used[other]], Joined + 1);
                    break;
                }
            }
        }

        return first;
    }

    /// <summary>Returns the number of bodies.</summary>
    /// <param name="neighbours">
    /// Of each face, and whether the two run the same way along their edge, so that one must turn.
    /// </param>
    private int Orient(ILookup<int, (int Face, bool Disagrees)> neighbours)
    {
        var (turns, bodies) = (new bool?[faces.Length], new List<List<int>>());
        for (var seed = Array.IndexOf(turns, null); seed >= 0; seed = Array.IndexOf(turns, null, seed))
        {
            List<int> body = [seed];
            turns[seed] = false;
            for (var next = 0; next < body.Count; next++)
            {
                foreach (var (other, disagrees) in neighbours[body[next]])
                {
                    body.AddRange(turns[other] is null ? [other] : []);
                    if ((turns[other] ??= turns[body[next]] ^ disagrees) != (turns[body[next]] ^ disagrees))
                    {
                        Faults.Add(
                            $"the surface has only one side, as a Klein bottle has: it cannot be oriented at {Describe(other)}"
                        );
                        return 0;
                    }
                }
            }

            var isInsideOut =
                new SurfaceMesh(
                    vertices,
                    [.. body.Select(face => turns[face]!.Value ? [.. faces[face].Reverse()] : faces[face])]
                ).Volume < 0;
            foreach (var face in body.Where(face => turns[face] != isInsideOut))
            {
                (faces[face], Turned) = ([.. faces[face].Reverse()], Turned + 1);
            }

            bodies.Add(body);
        }

        var panels = new SurfaceMesh(vertices, faces).Panels;
        Faults.AddRange(
            bodies
                .Where(body =>
                    Enumerable
                        .Range(0, faces.Length)
                        .Except(body)
                        .Sum(face => panels[face].Potentials(panels[body[0]].Centroid).Angle) > Math.PI
                )
                .Select(body =>
                    $"the closed surface of {Describe(body[0])} lies inside another; choose the wetted one with mesh.physical"
                )
                .Take(1)
        );
        return bodies.Count;
    }
}
