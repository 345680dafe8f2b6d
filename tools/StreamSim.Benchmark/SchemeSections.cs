using System.Numerics;
using System.Text.RegularExpressions;
using StreamSim.Cases;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;
using StreamSim.Validation;
using StreamSim.Validation.Exact;

namespace StreamSim.Benchmark;

/// <summary>What local steps gain, and which scheme reaches an accuracy soonest.</summary>
internal sealed partial class SchemeSections(Runner runner)
{
    private const double Goal = 0.01;

    private static readonly Vec Tank = new(600, 300),
        Source = new(210, 140),
        Receiver = new(450, 210);

    /// <param name="extra">A case file to add to the table, if any.</param>
    public void LocalGain(string? extra)
    {
        Sections.Header("Case", "Elements", "Cores", "Predicted gain", "Leapfrog, s", "Local, s", "Gain", "Of the predicted");
        foreach (var (dimension, isSolid) in new[] { (2, false), (2, true), (3, false), (3, true) })
        {
            var (cells, radius) = dimension == 2 ? (240, 300) : (40, 1000);
            var centre = new Vec(2000, 2000, dimension == 3 ? 2000 : 0);
            Write(GradedMeshes.File(GradedMeshes.Spot(SampleMeshes.Cube(dimension, cells, 4000), centre, radius, 30)));
            Compare(
                $"{dimension}D {(isSolid ? "elastic" : "acoustic")}",
                $$"""
                mesh.file = cells.msh
                materials.m { density = 2700, vp = 3000, {{(isSolid ? "type = elastic, vs = 1732" : "type = acoustic")}} }
                sources.s { type = force, position = {{(0.9 * centre).Describe(dimension)}}, direction = {{Vec.Unit(0).Describe(
                    dimension
                )}} }
                sources.s.wavelet { type = ricker, frequency = {{(dimension == 2 ? 15 : 3)}} }
                receivers.r.position = {{(1.1 * centre).Describe(dimension)}}
                time.end = {{(dimension == 2 ? 0.2 : 0.1)}}

                """
            );
        }

        if (extra is not null)
        {
            Compare(Path.GetFileName(Path.GetDirectoryName(extra))!, $"include \"{extra}\"\n");
        }
    }

    /// <summary>
    /// A tank against the sum of its image sources, once on a box and once on triangles with a spot of small ones. Each scheme
    /// gets the coarsest of a series of meshes, and the longest of a series of steps, that meets the goal.
    /// </summary>
    public void Choice()
    {
        Sections.Header("Mesh", "Settings", "Elements", "Step, µs", "Misfit", "Loop, s", "Set-up, s");
        string[] common =
        [
            "time.scheme = leapfrog",
            "time.scheme = fourth-order",
            "method = dg, time.scheme = rk4",
            "method = dg, time.scheme = rk3",
        ];
        string[] lowOrder = ["time.scheme = crank-nicolson", "time.scheme = domain-splitting"];
        foreach (
            var settings in common
                .Append("method = dg, dg.flux = centred")
                .Append("method = dual-primal, dual-primal.fine { xmin = 280, xmax = 320, zmin = 130, zmax = 170 }")
                .Concat(lowOrder)
        )
        {
            Print("even", settings, rows =>
                ($"mesh.box {{ min = [0, 0], max = {Tank.Describe(2)}, elements = [{2 * rows}, {rows}] }}\n", default)
            );
        }

        foreach (
            var settings in common[..3].Append("time.scheme = local").Append("method = dg, time.scheme = local").Concat(lowOrder)
        )
        {
            Print("graded", settings, rows => ("mesh.file = cells.msh\n", GradedMeshes.File(Graded(rows), asSimplices: true)));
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

    [GeneratedRegex(@"predicted gain +([\d.]+)")]
    private static partial Regex PredictedGain();

    private void Write((string Name, byte[] Contents) file) =>
        File.WriteAllBytes(Path.Combine(runner.Folder, file.Name), file.Contents);

    private void Compare(string name, string text)
    {
        var predicted = double.Parse(
            PredictedGain()
                .Match(runner.Command("none", 2, ["check", runner.Write(text + "time.scheme = local")]))
                .Groups[1]
                .Value
        );
        foreach (var cores in new[] { 1, 2 })
        {
            var rounds = Enumerable
                .Range(0, 2)
                .Select(_ =>
                    (
                        Plain: runner.Run(text + "time.scheme = leapfrog", cores),
                        Local: runner.Run(text + "time.scheme = local", cores)
                    )
                )
                .ToList();
            var (plain, local) = (rounds.Min(round => round.Plain.Loop), rounds.Min(round => round.Local.Loop));
            Sections.Row(
                name,
                $"{rounds[0].Local.Elements:N0}",
                $"{cores}",
                $"{predicted:F2}",
                $"{plain:F2}",
                $"{local:F2}",
                $"{plain / local:F2}",
                $"{100 * plain / local / predicted:F0}%"
            );
        }
    }

    private void Print(string label, string settings, Func<int, (string Text, (string Name, byte[] Contents) File)> meshOf)
    {
        double[]? exact = null;
        var isLowOrder = settings.Contains("crank") || settings.Contains("splitting") || settings.Contains("dual");
        foreach (var rows in isLowOrder ? [80, 110, 150, 200, 270] : Enumerable.Range(4, 16))
        {
            var (mesh, file) = meshOf(rows);
            (string, byte[])[] files = file.Name is null ? [] : [file];
            var text = $$"""
                {{mesh}}
                materials.water { type = acoustic, density = 1000, vp = 1500 }
                boundaries.default = rigid
                sources.s { type = monopole, position = {{Source.Describe(
                    2
                )}}, width = 8, wavelet { type = ricker, frequency = 12 } }
                receivers.r.position = {{Receiver.Describe(2)}}
                time.end = 0.8
                output.interval = 0.004
                {{settings}}

                """;
            var longest = Recording.Load(text, files).Experiment.Time;
            foreach (
                var steps in new[] { 1, 1.5, 2.25, 3.4 }
                    .Select(factor => (long)Math.Ceiling(factor * longest.StepsPerSample))
                    .TakeWhile((_, index) => index == 0 || longest.Step > 3e-4)
            )
            {
                var fixedStep = text + $"time.step = {longest.Interval / steps:R}";
                if (
                    Recording.Load(fixedStep, new Diagnostics(), files) is { } loaded
                    && new Recording(loaded.Solver) is var run
                    && Outcome.Misfit(exact ??= Exact(run), run["r"]) is <= Goal and var misfit
                )
                {
                    Array.ForEach(files, Write);
                    var best = Enumerable.Range(0, 2).Select(_ => runner.Run(fixedStep)).MinBy(measured => measured.Loop)!;
                    Sections.Row(
                        label,
                        $"`{settings.Split(", dual-primal.")[0]}`",
                        $"{best.Elements:N0}",
                        $"{1e6 * run.Time.Step:F0}",
                        $"{100 * misfit:F2}%",
                        $"{best.Loop:F2}",
                        $"{best.Setup:F1}"
                    );
                    return;
                }
            }
        }

        Sections.Row(label, $"`{settings}`", "not reached", "", "", "", "");
    }
}
