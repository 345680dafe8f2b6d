using System.Numerics;
using StreamSim.Cases;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;
using StreamSim.Validation;
using StreamSim.Validation.Exact;

namespace StreamSim.Benchmark;

/// <summary>
/// Which scheme reaches 1% soonest: a tank against the sum of its image sources, on a box and on triangles with a spot of small
/// ones. The case is too small to time through the tool, so the bare loop is timed, once it is compiled.
/// </summary>
internal static class SchemeChoice
{
    private const double Goal = 0.01;

    private static readonly Vec Tank = new(600, 300),
        Source = new(210, 140),
        Receiver = new(450, 210);

    public static void Print()
    {
        Sections.Header("Mesh", "Settings", "Elements", "Step, µs", "Misfit", "Loop, ms");
        string[] common = ["time.scheme = leapfrog", "time.scheme = fourth-order", "time.scheme = rk4", "time.scheme = rk3"];
        (string Mesh, string[] Settings, int[] Rows)[] groups =
        [
            ("even", [.. common, "method = dg, dg.flux = centred"], [.. Enumerable.Range(4, 16)]),
            (
                "even",
                ["method = dual-primal", "time.scheme = crank-nicolson", "time.scheme = domain-splitting"],
                [130, 150, 180, 220, 270]
            ),
            ("graded", [.. common[..3], "time.scheme = local", "method = dg, time.scheme = local"], [.. Enumerable.Range(4, 16)]),
        ];
        foreach (var (mesh, choices, rows) in groups)
        {
            foreach (var settings in choices)
            {
                var (loaded, misfit, seconds) = rows.SelectMany(count => Meeting(mesh == "graded", count, settings).Take(1))
                    .Take(count: rows[0] < 100 ? 4 : 1)
                    .MinBy(run => run.Seconds);
                Sections.Row(
                    mesh,
                    $"`{settings}`",
                    $"{loaded.Model.Mesh.ElementCount:N0}",
                    $"{1e6 * loaded.Experiment.Time.Step:F0}",
                    $"{100 * misfit:F2}%",
                    $"{1000 * seconds:N1}"
                );
            }
        }
    }

    /// <summary>The runs on one mesh that meet the goal, from the automatic step down.</summary>
    private static IEnumerable<(WaveCase Case, double Misfit, double Seconds)> Meeting(bool isGraded, int rows, string settings)
    {
        (string, byte[])[] files = isGraded ? [GradedMeshes.File(Graded(rows), asSimplices: true)] : [];
        var text = $$"""
            {{(
                isGraded
                    ? "mesh.file = cells.msh"
                    : $"mesh.box {{ min = [0, 0], max = {Tank.Describe(2)}, elements = [{2 * rows}, {rows}] }}"
            )}}
            materials.water { type = acoustic, density = 1000, vp = 1500 }
            boundaries.default = rigid
            sources.s { type = monopole, position = {{Source.Describe(2)}}, width = 8, wavelet { type = ricker, frequency = 12 } }
            receivers.r.position = {{Receiver.Describe(2)}}
            dual-primal.fine { xmin = 280, xmax = 320, zmin = 130, zmax = 170 }
            time.end = 0.8
            output.interval = 0.004
            {{settings}}

            """;
        var longest = Recording.Load(text, files).Experiment.Time;
        foreach (
            var steps in new[] { 1, 1.4, 2, 2.8, 4 }.Select(factor => Math.Ceiling(factor * longest.StepsPerSample)).Distinct()
        )
        {
            var loaded = Recording.Load(text + $"time.step = {longest.Interval / steps:R}", files);
            var run = new Recording(loaded.Solver);
            if (Outcome.Misfit(Exact(run), run["r"]) is <= Goal and var misfit)
            {
                yield return (
                    loaded,
                    misfit,
                    Enumerable.Range(0, rows < 100 ? 5 : 1).Min(_ => Runner.TimeBareLoop(loaded.Solver))
                );
            }
            else if (loaded.Experiment.Time.Step < 4e-4)
            {
                yield break;
            }
        }
    }

    /// <summary>The four cells round the middle are drawn in to a thirtieth of their size.</summary>
    private static Mesh Graded(int rows)
    {
        var (mesh, size) = (BoxMesher.Uniform(new Box(default, Tank), [2 * rows, rows]), Tank.Y / rows);
        var centre = mesh.Vertices.MinBy(vertex => (vertex - 0.5 * Tank).Length);
        return mesh with
        {
            Vertices = Array.ConvertAll(mesh.Vertices, vertex =>
                (vertex - centre).Length < 1.5 * size ? centre + (vertex - centre) / 30 : vertex
            ),
        };
    }

    private static double[] Exact(Recording run) =>
        Synthesis.Histories(Synthesis.Wavelet("ricker", 12), run.Time, omega =>
            [
                (
                    from i in Enumerable.Range(-1, 3)
                    from j in Enumerable.Range(-2, 5)
                    from x in new[] { 1, -1 }
                    from z in new[] { 1, -1 }
                    select new FullSpace(2, 8).Scalar(
                        omega / 1500,
                        Receiver - new Vec(2 * i * Tank.X + x * Source.X, 2 * j * Tank.Y + z * Source.Y)
                    )
                ).Aggregate(Complex.Add),
            ]
        );
}
