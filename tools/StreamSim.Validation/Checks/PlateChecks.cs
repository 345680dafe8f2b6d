using StreamSim.Numerics.Geometry;
using StreamSim.Validation.Exact;

namespace StreamSim.Validation.Checks;

/// <summary>Plates and membranes by themselves.</summary>
internal static class PlateChecks
{
    private const string Paper = "reissner-mindlin-plate-spectral";
    private const string Aluminium = "type = plate, density = 2700, young = 74 GPa, poisson = 0.34, thickness = 0.1";

    private static readonly (int Degree, int Elements, double Step)[] Steps =
    [
        (2, 100, 0.604e-5),
        (3, 36, 0.882e-5),
        (4, 22, 0.908e-5),
        (5, 14, 0.961e-5),
        (6, 10, 0.971e-5),
        (7, 8, 0.93e-5),
    ];

    public static IEnumerable<Check> All =>
        [
            .. Steps.Select(row => new Check(
                $"{Paper}: the stable step at degree {row.Degree}, {row.Elements}² elements",
                "published",
                () =>
                    Outcome.Value(
                        row.Step,
                        Recording
                            .Load(
                                $"{Examples.Text(Paper)}mesh {{ degree = {row.Degree}, box.elements = [{row.Elements}, {row.Elements}] }}"
                            )
                            .StableStep,
                        0.002
                    )
            )),
            new($"{Paper}: a simply supported square, in a box that sizes itself", "modal sum", () =>
                Struck(Aluminium, null, "", 0.01)
            ),
            new($"{Paper}: the same on a warped mesh, turned by 30°", "modal sum", () =>
                Struck(Aluminium, 30, "mesh.degree = 6\ntime.step = 2e-6", 0.001)
            ),
            new($"{Paper}: the same at fourth order in time", "modal sum", () =>
                Struck(Aluminium, 30, "mesh.degree = 7\ntime.scheme = fourth-order", 0.0001)
            ),
            new($"{Paper}: the acceleration of a plate a thousand times as wide as it is thick", "modal sum", Thin),
            new("a membrane on the warped mesh", "modal sum", () =>
                Struck(
                    "type = membrane, density = 1000, thickness = 1 mm, tension = 1e6",
                    30,
                    "mesh.degree = 6\ntime.scheme = fourth-order",
                    0.001
                )
            ),
            new(
                $"{Paper}: the steady deflection of a clamped square of two densities",
                "thin-plate theory: 0.001265 q L⁴ / D",
                Clamped
            ),
        ];

    /// <param name="degrees">By which a mesh file is turned; null for a box.</param>
    private static Outcome Struck(string material, double? degrees, string settings, double tolerance)
    {
        var (sine, cosine) = Math.SinCos(double.DegreesToRadians(degrees ?? 0));
        Vec Turned(Vec at) => new(cosine * at.X - sine * at.Y, sine * at.X + cosine * at.Y);
        var (source, receiver, mesh) = (
            new Vec(2.7, 3.4),
            new Vec(4.6, 1.3),
            SampleMeshes.Scrambled(SampleMeshes.Warped(2, 10, 6, curved: false), 3)
        );
        var run = Recording.Of(
            $$"""
            mesh { {{(degrees is null ? "box { min = [0, 0], max = [6, 6] }" : "file = cells.msh")}} }
            materials.sheet { {{material}} }
            boundaries.default = simply-supported
            sources.s { type = force, position = {{Turned(source).Describe(
                2
            )}}, width = 0.3, wavelet { type = ricker, frequency = 400 } }
            receivers.r.position = {{Turned(receiver).Describe(2)}}
            time.end = 20 ms
            output.interval = 0.1 ms
            {{settings}}
            """,
            GradedMeshes.File(mesh with { Vertices = Array.ConvertAll(mesh.Vertices, Turned) })
        );
        var stiffness = material == Aluminium ? Sheets.Mindlin(2700, 74e9, 0.34, 0.1) : Sheets.Membrane(1, 1e6);
        return Outcome.Traces(
            Synthesis.Histories(Synthesis.Wavelet("ricker", 400), run.Time, Sheets.Square(stiffness, 6, source, 0.3, receiver)),
            run["r"],
            tolerance
        );
    }

    private static Outcome Thin()
    {
        var run = Recording.Of(
            """
            mesh { box { min = [0, 0], max = [1, 1], elements = [5, 5] }, degree = 7 }
            materials.a { type = plate, density = 2700, young = 74 GPa, poisson = 0.3, thickness = 1 mm }
            boundaries.default = simply-supported
            sources.s { type = force, position = [0.4, 0.3], width = 0.05, wavelet { type = gaussian, frequency = 100 } }
            receivers.r { position = [0.5, 0.5], record = acceleration }
            time.end = 0.03
            """
        );
        var response = Sheets.Square(Sheets.Mindlin(2700, 74e9, 0.3, 0.001), 1, new Vec(0.4, 0.3), 0.05, new Vec(0.5, 0.5));
        return Outcome.Traces(
            Synthesis.Histories(Synthesis.Wavelet("gaussian", 100), run.Time, Synthesis.Differentiated(response, 2)),
            run["r"],
            0.01
        );
    }

    /// <summary>A load that rises over many periods leaves a thin plate at rest.</summary>
    private static Outcome Clamped()
    {
        var run = Recording.Of(
            """
            mesh { box { min = [0, 0], max = [1, 1], elements = [4, 4] }, degree = 6 }
            materials.a { type = plate, density = 2700, young = 74 GPa, poisson = 0.3, thickness = 0.01 }
            materials.b { type = plate, density = 900, young = 74 GPa, poisson = 0.3, thickness = 0.01, region.xmin = 0.5 }
            boundaries.default = clamped
            sources.s { type = force, position = [0.5, 0.5], width = 100, wavelet { type = step, frequency = 30 } }
            receivers.r.position = [0.5, 0.5]
            time.end = 0.1
            """
        );
        return Outcome.Value(0.001265 / (74e3 / (12 * 0.91)), run["r"][^1], 0.005);
    }
}
