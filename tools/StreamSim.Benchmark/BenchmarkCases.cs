using StreamSim.Numerics.Geometry;
using StreamSim.Validation;

namespace StreamSim.Benchmark;

/// <summary>Uniform rock at degree 4 in single precision, from a quiet start, with a central source and two receivers.</summary>
internal static class BenchmarkCases
{
    /// <summary>The top is raised by 0.01 (x + y).</summary>
    public const string Deformed = "mesh.topography { through = [0, 0, 3200], dip = -0.8102306, azimuth = 45 }\n";

    public const string Tiny = """
        mesh.box { min = [0, 0], max = [100, 100], elements = [4, 4] }
        materials.m { type = acoustic, density = 1000, vp = 1500 }
        sources.s { type = monopole, position = [50, 50], wavelet { type = ricker, frequency = 20 } }
        receivers.r.position = [70, 60]
        time { end = 0.2, step = 0.001 }

        """;

    public static (string Name, string Text)[] Standard =>
        [
            ("2d-acoustic", Square(false)),
            ("2d-elastic", Square(true)),
            ("3d-acoustic", Cube(false)),
            ("3d-acoustic-deformed", Cube(false) + Deformed),
            ("3d-elastic", Cube(true)),
            ("3d-elastic-deformed", Cube(true) + Deformed),
        ];

    public static string Square(bool isSolid, int steps = 1000) => Case(2, isSolid, 200, 4000, 20, 0.0005, steps);

    public static string Cube(bool isSolid, int elements = 32, int steps = 200) =>
        Case(3, isSolid, elements, 100 * elements, 5, 0.002, steps);

    /// <summary>A square grid of receivers in place of the two.</summary>
    public static string Receivers(int dimension, int perSide) =>
        "receivers = null\nreceivers.g.grid { "
        + (
            dimension == 2
                ? $"from = [105, 105], to = [3905, 3905], count = [{perSide}, {perSide}] }}\n"
                : $"from = [55, 55, 2000], to = [3155, 3155, 2000], count = [{perSide}, {perSide}, 1] }}\n"
        );

    /// <summary>
    /// Writes a Gmsh mesh of jittered triangles or tetrahedra in random order, and returns its elastic case. They split into
    /// 40,344 quadrilaterals or 31,944 hexahedra.
    /// </summary>
    public static string Unstructured(string folder, int dimension)
    {
        var (cells, side) = dimension == 2 ? (82, 4000) : (11, 3200);
        var (cube, random) = (SampleMeshes.Cube(dimension, cells, side), new Random(1));
        Vec Jitter(Vec x) =>
            x
            + 0.1375
                * side
                / cells
                * Vec.From([.. x.ToArray(dimension).Select(along => along > 0 && along < side ? random.NextDouble() - 0.5 : 0)]);
        var simplices = SampleMeshes.Simplices(cube).ToArray();
        random.Shuffle(simplices);
        File.WriteAllBytes(
            Path.Combine(folder, "simplices.msh"),
            GradedMeshes.Gmsh(dimension, cube.Vertices.Select(Jitter).ToArray(), simplices)
        );
        var time =
            dimension == 2
                ? Square(true) + "time { step = 0.00025, end = 0.25 }\n"
                : Cube(true) + "time { step = 0.0005, end = 0.1 }\n";
        return time + "mesh { box = null, file = simplices.msh }\noutput.interval = 0.0005\n";
    }

    private static string Case(int dimension, bool isSolid, int elements, double side, double frequency, double step, int steps)
    {
        string At(double share, Vec offset = default) => (share * new Vec(side, side, side) + offset).Describe(dimension);
        return $$"""
            mesh.box { min = {{At(0)}}, max = {{At(1)}}, elements = {{new Vec(elements, elements, elements).Describe(
                dimension
            )}} }
            materials.m { density = 2700, vp = 3000, type = {{(isSolid ? "elastic, vs = 1732.05" : "acoustic")}} }
            boundaries.default = {{(isSolid ? "free" : "rigid")}}
            sources.s { position = {{At(0.5)}}, wavelet { type = ricker, frequency = {{frequency}} } }
            sources.s { type = {{(isSolid ? $"force, direction = {Vec.Unit(dimension - 1).Describe(dimension)}" : "monopole")}} }
            receivers { a.position = {{At(0.5, new Vec(200, 0))}}, b.position = {{At(0.5, new Vec(400, 300, 200))}} }
            time { end = {{steps * step}}, step = {{step}} }
            output.interval = {{step}}

            """;
    }
}
