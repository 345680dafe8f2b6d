using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Meshes.Cells;
using StreamSim.Validation.Exact;

namespace StreamSim.Validation.Checks;

/// <summary>Meshes made of split simplices, and of layers under topography.</summary>
internal static class MeshChecks
{
    private const string Green = "full-space Green's function";

    public static IEnumerable<Check> All =>
        [
            new("convergence on split triangles, solid, degree 3", Green, () =>
                Outcome.Order(
                    4,
                    ConvergenceChecks.Misfit(Simplices(2, 16), true, 3, 6),
                    ConvergenceChecks.Misfit(Simplices(2, 32), true, 3, 6)
                )
            ),
            new("convergence on split tetrahedra, fluid, degree 2", Green, () =>
                Outcome.Order(
                    3,
                    ConvergenceChecks.Misfit(Simplices(3, 8), false, 2, 3),
                    ConvergenceChecks.Misfit(Simplices(3, 16), false, 2, 3)
                )
            )
            {
                IsLong = true,
            },
            new("a dipping free surface over a curved interface", "source and image", Dipping),
        ];

    private static Mesh Simplices(int dimension, int cells)
    {
        var (cube, type) = (SampleMeshes.Cube(dimension, cells, 1), CellType.FromGmsh(dimension == 2 ? 2 : 4)!);
        Cell[] simplices = [.. SampleMeshes.Simplices(cube).Select((nodes, id) => new Cell(id, type, nodes, 0))];
        return new CellConverter(dimension, cube.Vertices, simplices, []).Mesh with { BoundaryNames = ["all"] };
    }

    /// <summary>The two layers are of one material, so their interface only bends the mesh.</summary>
    private static Outcome Dipping()
    {
        var table = string.Concat(Enumerable.Range(0, 201).Select(i => $"{-1000 + 10 * i} {-450 + 80 * Math.Sin(i / 15.0)}\n"));
        var run = Recording.Of(
            """
            mesh { box { min = [-1000, -1200], max = [1000, 0] }, topography { through = [0, 0], dip = 10 } }
            materials.upper { type = acoustic, density = 1000, vp = 1500, region.zmin.file = floor.txt }
            materials.lower { type = acoustic, density = 1000, vp = 1500 }
            sources.s { type = monopole, position = [-200], depth = 500, wavelet { type = ricker, frequency = 10 } }
            receivers.r { position = [250], depth = 100 }
            time { end = 0.9, scheme = fourth-order }
            """,
            ("floor.txt", System.Text.Encoding.UTF8.GetBytes(table))
        );
        var (slope, normal) = (Math.Tan(Math.PI / 18), new Vec(Math.Sin(Math.PI / 18), Math.Cos(Math.PI / 18)));
        var (source, receiver, space) = (new Vec(-200, 200 * slope - 500), new Vec(250, -250 * slope - 100), new FullSpace(2));
        Complex[] Response(Complex omega) =>
            [
                space.Scalar(omega / 1500, receiver - source)
                    - space.Scalar(omega / 1500, receiver - source + 2 * source.Dot(normal) * normal),
            ];
        return Outcome.Traces(Synthesis.Histories(Synthesis.Wavelet("ricker", 10), run.Time, Response), run["r"], 0.003);
    }
}
