using System.Numerics;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Lines;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;
using StreamSim.Validation.Exact;

namespace StreamSim.Validation.Checks;

/// <summary>
/// Layered columns, in spectral elements and in Zemui's differences. The errors of the thesis's own tables are lost.
/// </summary>
internal static class ColumnChecks
{
    private const string Paper = "symmetric-fourth-order-fd";
    private const string Transfer = "exact transfer function";
    private const string Lossless = "materials.soil { qs = null, qp = null, reference-frequency = null }\n";

    public static IEnumerable<Check> All =>
        [
            new("a soil column's surface motion, Q = 25", Transfer, () => Site("", 25, 0.01)),
            new("a soil column's surface motion, no losses", Transfer, () => Site(Lossless + "accuracy = 0.001", null, 0.001)),
            new($"{Paper}: a soil column's surface motion", Transfer, () =>
                Site(Lossless + "accuracy = 0.001\nmethod = finite-differences", null, 0.001)
            ),
            new("convergence on a column, degree 3", Transfer, () => Outcome.Order(4, SiteMisfit(10), SiteMisfit(20))),
            .. new[] { (true, 10, 2.8308e-4), (true, 80, 5.7282e-8), (false, 10, 5.6040e-5), (false, 80, 1.4617e-9) }.Select(
                row => new Check($"{Paper}: error of a standing wave, {row.Item2} cells, {Mass(row.Item1)}", "computed", () =>
                    Outcome.Value(row.Item3, StandingError(row.Item1, row.Item2), 1e-3)
                )
            ),
            .. new[] { (20, 9.184e-4), (40, 6.154e-5) }.Select(row => new Check(
                $"{Paper}: error through an interface and absorbing ends, {row.Item1} cells a layer",
                "computed",
                () => Outcome.Value(row.Item2, TwoMediaError(row.Item1), 0.02)
            )),
            .. new[]
            {
                (true, "free", 1.573),
                (true, "rigid", 1.386),
                (true, "{ type = velocity, wavelet { type = ricker, frequency = 1 } }", 1.358),
                (false, "free", 1.057),
                (false, "rigid", 0.893),
            }.Select(row => new Check(
                $"{Paper}: Courant limit, {Mass(row.Item1)}, {(row.Item2[0] == '{' ? "driven" : row.Item2)} ends",
                "computed",
                () => Outcome.Value(row.Item3, Courant(row.Item1, row.Item2), 1e-3)
            )),
        ];

    private static string Mass(bool isLumped) => isLumped ? "lumped" : "consistent";

    /// <summary>
    /// 2 / (cos kH + i α sin kH) times the incident wave at the rock's top, with α the ratio of the impedances.
    /// </summary>
    private static double[] Surface(Recording run, double? quality) =>
        Synthesis.Histories(Synthesis.Wavelet("ricker", 4), run.Time, omega =>
        {
            var speed = quality is { } q ? Kjartansson.Speed(200, q, omega) : 200;
            return
            [
                0.02
                    * Complex.Exp(-Complex.ImaginaryOne * omega * 0.02)
                    / (
                        Complex.Cos(omega * 30 / speed)
                        + Complex.ImaginaryOne * 1800 * speed / 2.2e6 * Complex.Sin(omega * 30 / speed)
                    ),
            ];
        });

    private static Outcome Site(string settings, double? quality, double tolerance)
    {
        var run = Recording.Of($"{Examples.Text("soil")}\n{settings}");
        return Outcome.Traces(Surface(run, quality), run["surface"], tolerance);
    }

    private static double SiteMisfit(int cells)
    {
        var run = Recording.Of(
            $"{Examples.Text("soil")}\n{Lossless}mesh {{ box.elements = [{cells}], degree = 3 }}\ntime {{ step = 0.00005, end = 2 }}"
        );
        return Outcome.Misfit(Surface(run, null), run["surface"]);
    }

    private static double Courant(bool isLumped, string ends) =>
        80
        * Recording
            .Load(
                $$"""
                method = finite-differences
                differences.mass = {{Mass(isLumped)}}
                mesh.box { min = [0], max = [1], elements = [80] }
                materials.m { type = acoustic, density = 1, vp = 1 }
                boundaries.default = {{ends}}
                initial.p { quantity = pressure, position = [0.5], width = 0.1 }
                receivers.r.position = [0.5]
                time.end = 1
                """
            )
            .StableStep;

    /// <summary>The largest at any node at the end, for a run that starts from an exact solution of x and t.</summary>
    private static double NodalError(
        WaveModel model,
        bool isLumped,
        TimeGrid time,
        Func<double, double, Complex> exact,
        double omega,
        PlaneWave[] waves
    )
    {
        var experiment = new Experiment(
            [],
            [.. model.Mesh.Vertices.Select(at => new Receiver("r", at, [Quantity.Pressure]))],
            TimeScheme.FourthOrder,
            time
        )
        {
            PlaneWaves = waves,
            InitialFields =
            [
                new InitialField(Phase.Fluid, IsRate: false, at => new Vec(exact(at.X, 0).Real, 0), 1),
                new(Phase.Fluid, IsRate: true, at => new Vec(-omega * exact(at.X, 0).Imaginary, 0), 1),
            ],
        };
        var run = new Recording(
            LineDiscretisation.Differences(model, isLumped, order: 4).Start(experiment, new PointLocator(model.Mesh))
        );
        return model.Mesh.Vertices.Zip(run.Traces, (at, trace) => trace[^1] - exact(at.X, time.End).Real).LargestMagnitude();
    }

    private static double StandingError(bool isLumped, int cells) =>
        NodalError(
            SampleMeshes.Model(BoxMesher.FromLines([BoxMesher.Divide(0, 1, cells)]), new Fluid(1, 1), BoundaryCondition.Free, 3),
            isLumped,
            TimeGrid.Fit(0.5, 0.5, 0.5 / cells),
            (x, t) => Complex.FromPolarCoordinates(Math.Sin(Math.PI * x), Math.PI * t),
            Math.PI,
            []
        );

    /// <summary>sin 6(t − x) meets a medium of 2.6 times the impedance and twice the speed.</summary>
    private static double TwoMediaError(int cells)
    {
        static Complex Sine(double time) => Complex.FromPolarCoordinates(1, 6 * time - Math.PI / 2);
        var mesh = BoxMesher.FromLines([BoxMesher.Divide(-1, 1, 2 * cells)]) with
        {
            Materials = [.. Enumerable.Range(0, 2 * cells).Select(cell => cell / cells)],
        };
        var model = SampleMeshes.Model(mesh, new Fluid(1, 1), BoundaryCondition.Absorbing, 3) with
        {
            Materials = [new("first", new Fluid(1, 1)), new("second", new Fluid(1.3, 2))],
        };
        return NodalError(
            model,
            isLumped: true,
            TimeGrid.Fit(1.5, 1.5, 0.25 / cells),
            (x, t) => x < 0 ? Sine(t - x) + 4.0 / 9 * Sine(t + x) : 13.0 / 9 * Sine(t - x / 2),
            6,
            [new PlaneWave(Vec.Unit(0), Vec.Unit(0), default, new Formula(time => Sine(time).Real))]
        );
    }
}
