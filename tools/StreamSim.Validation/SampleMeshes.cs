using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;

namespace StreamSim.Validation;

public static class SampleMeshes
{
    public static Mesh Cube(int dimension, int elements, double side) =>
        BoxMesher.Uniform(new Box(default, new Vec(side, side, side)), [.. Enumerable.Repeat(elements, dimension)]);

    /// <summary>The cube with its inside pushed about smoothly; its sides stay where they are.</summary>
    public static Mesh Warped(int dimension, int elements, double side, bool curved)
    {
        var (cube, nodes) = (Cube(dimension, elements, side), new ReferenceElement(dimension, 2).Points);
        return cube with
        {
            Vertices = [.. cube.Vertices.Select(Warp)],
            CurvedNodes = curved
                ?
                [
                    .. Enumerable
                        .Range(0, cube.ElementCount)
                        .Select(element => nodes.Select(xi => Warp(cube.ShapeOf(element).Position(xi))).ToArray()),
                ]
                : null,
        };

        Vec Warp(Vec x)
        {
            var bump = x.ToArray(dimension).Aggregate(side, (product, along) => product * Math.Sin(2 * Math.PI * along / side));
            return x + bump * new Vec(0.05, -0.04, dimension == 3 ? 0.03 : 0);
        }
    }

    /// <summary>The vertices of the triangles or tetrahedra that share each cell's main diagonal.</summary>
    public static IEnumerable<int[]> Simplices(Mesh cube)
    {
        int[][] paths =
            cube.Dimension == 2
                ?
                [
                    [0, 1, 3],
                    [0, 2, 3],
                ]
                :
                [
                    [0, 1, 3, 7],
                    [0, 1, 5, 7],
                    [0, 2, 3, 7],
                    [0, 2, 6, 7],
                    [0, 4, 5, 7],
                    [0, 4, 6, 7],
                ];
        return Enumerable
            .Range(0, cube.ElementCount)
            .SelectMany(cell => paths.Select(path => Array.ConvertAll(path, corner => cube.CornersOf(cell)[corner])));
    }

    /// <summary>The same cells with each one's reference axes turned at random, as a mesh generator would leave them.</summary>
    public static Mesh Scrambled(Mesh mesh, int seed)
    {
        var (random, dimension) = (new Random(seed), mesh.Dimension);
        var (corners, faces) = ((int[])mesh.Corners.Clone(), mesh.BoundaryFaces.ToArray());
        for (var element = 0; element < mesh.ElementCount; element++)
        {
            for (var turn = random.Next(6); turn > 0; turn--)
            {
                // A quarter turn: the new axis a is the old b, and the new b is the old a reversed.
                var a = random.Next(dimension);
                var b = (a + 1) % dimension;
                var old = corners.AsSpan(element << dimension, 1 << dimension).ToArray();
                for (var corner = 0; corner < old.Length; corner++)
                {
                    corners[(element << dimension) + corner] = old[
                        corner & ~(1 << a | 1 << b) | (corner >> a & 1) << b | (~corner >> b & 1) << a
                    ];
                }

                faces = Array.ConvertAll(faces, face => face.Element != element
                        ? face
                        : face with
                        {
                            Side =
                                face.Side / 2 == b ? 2 * a + face.Side % 2
                                : face.Side / 2 == a ? 2 * b + 1 - face.Side % 2
                                : face.Side,
                        });
            }
        }

        return mesh with
        {
            Corners = corners,
            BoundaryFaces = faces,
        };
    }

    public static WaveModel Model(Mesh mesh, Medium medium, BoundaryCondition sides, int degree) =>
        new(mesh, [new Material("medium", medium)], [.. mesh.BoundaryNames.Select(_ => sides)], degree, Precision.Double);
}
