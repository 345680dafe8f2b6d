using System.Text;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Tests.Properties;

/// <summary>A random body about the origin, with straight sides or flat triangles, as a Gmsh file has them.</summary>
internal sealed class HarmonicBody
{
    private readonly HarmonicDraw draw;
    private readonly List<Vec> nodes = [];
    private readonly List<int[]> faces = [];
    private readonly Vec halfSides;
    private readonly Vec mirror;
    private readonly double lobes;
    private readonly bool isBlock;

    /// <param name="isBlock">Whether it is a box, rather than an ellipsoid with lobes.</param>
    /// <param name="divisions">Of each edge of the square or cube that is mapped onto it.</param>
    /// <param name="thinnest">The least of its half-sides, of which the first is 1.</param>
    public HarmonicBody(HarmonicDraw draw, bool isBlock, int divisions, double thinnest = 0.55)
    {
        this.draw = draw;
        this.isBlock = isBlock;
        halfSides = new Vec(1, thinnest, draw.Uniform(0.6, 1));
        mirror = draw.Direction();
        lobes = draw.Uniform(0, 0.15);
        for (var side = 0; side < 2 * draw.Dimension; side++)
        {
            AddSide(side / 2, 2 * (side % 2) - 1, divisions);
        }
    }

    /// <summary>The centre of each face in units of the size, and its outward unit normal.</summary>
    public List<(Vec Centre, Vec Normal, Vec[] Corners)> Faces =>
        faces.ConvertAll(face =>
        {
            var corners = Array.ConvertAll(face, node => nodes[node]);
            var centre = corners.Aggregate((a, b) => a + b) / face.Length;
            var normal = (corners[1] - corners[0]).Cross(face.Length == 3 ? corners[2] - corners[0] : Vec.Unit(2));
            return (centre, Math.Sign(normal.Dot(centre)) / normal.Length * normal, corners);
        });

    /// <summary>The file body.msh, in which face n is physical group n + 1. The faces point either way.</summary>
    public (string Name, byte[] Contents) File => Gmsh(nodes.ConvertAll(draw.Place), faces, draw.Dimension - 1, "body.msh");

    /// <summary>Segments, triangles, quadrilaterals or tetrahedra. Each has a physical group of its own.</summary>
    public static (string Name, byte[] Contents) Gmsh(List<Vec> nodes, List<int[]> cells, int dimension, string name)
    {
        var text = new StringBuilder($"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{nodes.Count}\n");
        foreach (var (index, node) in nodes.Index())
        {
            text.Append($"{index + 1} {node.X} {node.Y} {node.Z}\n");
        }

        text.Append($"$EndNodes\n$Elements\n{cells.Count}\n");
        foreach (var (index, cell) in cells.Index())
        {
            var type = dimension == 3 ? 4 : cell.Length - 1;
            text.Append($"{index + 1} {type} 2 {index + 1} 1 {string.Join(' ', cell.Select(node => node + 1))}\n");
        }

        return (name, Encoding.UTF8.GetBytes(text.Append("$EndElements\n").ToString()));
    }

    /// <summary>The same file with every node moved, in units of the size.</summary>
    public (string Name, byte[] Contents) Moved(Func<Vec, Vec> move, string name) =>
        Gmsh(nodes.ConvertAll(node => draw.Place(move(node))), faces, draw.Dimension - 1, name);

    /// <summary>The point of the body that a ray from the centre of the unit cube maps onto.</summary>
    public Vec Along(Vec ray)
    {
        var unit = isBlock ? ray / ray.ToArray(3).Max(Math.Abs) : ray / ray.Length;
        var bulge = isBlock ? 1 : 1 + lobes * Math.Cos(4 * unit.X + unit.Y);
        var point = bulge * new Vec(halfSides.X * unit.X, halfSides.Y * unit.Y, halfSides.Z * unit.Z);
        return point - 2 * point.Dot(mirror) * mirror;
    }

    private void AddSide(int axis, int sign, int divisions)
    {
        int Node(int i, int j)
        {
            var ray = (sign * Vec.Unit(axis)).With((axis + 1) % draw.Dimension, 2.0 * i / divisions - 1);
            var point = Along(draw.Dimension == 3 ? ray.With((axis + 2) % 3, 2.0 * j / divisions - 1) : ray);
            if (!nodes.Exists(node => (node - point).Length < 1e-9))
            {
                nodes.Add(point);
            }

            return nodes.FindIndex(node => (node - point).Length < 1e-9);
        }

        for (var i = 0; i < divisions; i++)
        {
            if (draw.Dimension == 2)
            {
                faces.Add([Node(i, 0), Node(i + 1, 0)]);
                continue;
            }

            for (var j = 0; j < divisions; j++)
            {
                int[] square = [Node(i, j), Node(i + 1, j), Node(i + 1, j + 1), Node(i, j + 1)];
                var first = draw.Whole(0, 1);
                faces.Add([square[first], square[first + 1], square[first + 2]]);
                faces.Add([square[first + 2], square[(first + 3) % 4], square[first]]);
            }
        }
    }
}
