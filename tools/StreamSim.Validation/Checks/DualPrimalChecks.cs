using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.DualPrimal;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;
using StreamSim.Validation.Exact;

namespace StreamSim.Validation.Checks;

/// <summary>The dual-primal coupling of Bécache, Joly and Rodríguez, whose paper has no experiment.</summary>
internal static class DualPrimalChecks
{
    private const string Paper = "dual-primal-local-time-step";

    public static IEnumerable<Check> All =>
        [
            .. new[] { (100, 0.8, 2.3460e-3), (200, 0.8, 5.8442e-4), (400, 0.8, 1.4593e-4), (200, 1.0, 0.316) }.Select(
                row => new Check(
                    $"{Paper}: error of a pulse, {row.Item1} coarse cells, Courant number {row.Item2}",
                    "computed",
                    () => Outcome.Value(row.Item3, PulseError(row.Item1, row.Item2), 0.002)
                )
            ),
            new($"{Paper}: the echo of an impedance three times as high, 1D", "(Z₂ − Z₁) / (Z₂ + Z₁)", Echo),
            new($"{Paper}: convergence, 2D, cells cut in three", "full-space Green's function; the paper proves order 1.5", () =>
                Outcome.Order(2, Misfit(60), Misfit(120))
            ),
            new($"{Paper}: energy over 10,000 steps at Courant number 0.99, 1D", "conservation", () =>
                Drift("min = [-1], max = [1], elements = [100]", "xmin = 0", "[-0.5]", 0.0198)
            ),
            new($"{Paper}: energy over 10,000 steps, 2D", "conservation", () =>
                Drift("min = [-1, 0], max = [1, 1], elements = [30, 15]", "xmin = 0, xmax = 0.4, zmin = 0.4", "[-0.5, 0.6]", 0.04)
            ),
        ];

    /// <summary>
    /// The reference starts each field exactly at its own first time level, and measures the coarse pressure half a step late.
    /// The solver holds all fields at one instant, so both are moved by its own half step.
    /// </summary>
    private static double PulseError(int cells, double courant)
    {
        static double Pulse(double x) => Math.Exp(-Math.Pow((x + 0.5) / 0.08, 2));
        var (size, dt) = (1.0 / cells, courant / (2 * cells));
        var mesh = new FineRegion(Box.Everywhere with { Min = default }, 2).Cut(
            BoxMesher.FromLines([BoxMesher.Divide(-1, 1, 2 * cells)])
        );
        double Behind(double x, double time, double width) =>
            Pulse(x - time) + time * (Pulse(x + width / 2) - Pulse(x - width / 2)) / width;
        double[] centres = [.. Enumerable.Range(0, cells).Select(cell => (cell + 0.5) * size - 1)],
            nodes = BoxMesher.Divide(0, 1, 2 * cells);
        Receiver[] Listening(string name, IEnumerable<double> places, Quantity quantity) =>
            [.. places.Select(x => new Receiver(name, new Vec(x, 0), [quantity]))];
        var experiment = new Experiment(
            [],
            [
                .. Listening("cell", centres, Quantity.Pressure),
                .. Listening("face", BoxMesher.Divide(-1, 0, cells), Quantity.Velocity),
                .. Listening("node", nodes.Select(x => Math.Max(x, 1e-5 * size)), Quantity.Pressure),
            ],
            TimeScheme.Leapfrog,
            TimeGrid.Fit(1, 1, 2 * dt)
        )
        {
            InitialFields =
            [
                new(Phase.Fluid, IsRate: false, at => new Vec(at.X < 0 ? Behind(at.X, dt, size) : Pulse(at.X), 0), 1),
                new(Phase.Solid, IsRate: true, at => new Vec(at.X > 0 ? Behind(at.X, dt / 2, size / 2) : Pulse(at.X), 0), 1),
            ],
        };
        var run = new Recording(
            new DualPrimalDiscretisation(SampleMeshes.Model(mesh, new Fluid(1, 1), BoundaryCondition.Rigid, 1)).Start(
                experiment,
                new PointLocator(mesh)
            )
        );
        double[] AtEnd(string name) => [.. run[name].Where((_, index) => index % 2 == 1)];
        var (pressures, velocities) = (AtEnd("cell"), AtEnd("face"));
        var coarse = centres.Select(
            (x, cell) =>
                size * Math.Pow(pressures[cell] - dt * (velocities[cell + 1] - velocities[cell]) / size - Pulse(x - 1 - dt), 2)
        );
        var fine = nodes.Zip(AtEnd("node"), (x, pressure) => size / (x is 0 or 1 ? 4 : 2) * Math.Pow(pressure - Pulse(x - 1), 2));
        return Math.Sqrt(coarse.Sum() + fine.Sum());
    }

    private static Outcome Echo()
    {
        var trace = Recording.Of(
            """
            method = dual-primal
            mesh.box { min = [-1], max = [1], elements = [800] }
            dual-primal.fine.xmin = 0
            materials { a { type = acoustic, density = 1, vp = 1 }, b { type = acoustic, density = 6, vp = 0.5, region.xmin = 0 } }
            boundaries { xmin { type = pressure, wavelet { type = gaussian, frequency = 4 } }, xmax = absorbing }
            receivers.r.position = [-0.5]
            time.end = 2.3
            output.interval = 0.001
            """
        )["r"];
        return Outcome.Value(0.5, trace[1400..].Max(), 0.001);
    }

    /// <summary>
    /// The source and one receiver are in the coarse grid, with the fine region and another receiver between them.
    /// </summary>
    private static double Misfit(int cells)
    {
        var run = Recording.Of(
            $$"""
            method = dual-primal
            mesh.box { min = [0, 0], max = [1.2, 1.2], elements = [{{cells}}, {{cells}}] }
            dual-primal { fine { xmin = 0.56, xmax = 0.66, zmin = 0.5, zmax = 0.7 }, refine = 3 }
            materials.m { type = acoustic, density = 1, vp = 1 }
            sources.s { type = monopole, position = [0.45, 0.58], width = 0.02, wavelet { type = ricker, frequency = 3 } }
            receivers { a.position = [0.613, 0.607], b.position = [0.751, 0.633] }
            time { end = 1.05, step = {{0.5 / cells}} }
            output.interval = 0.025
            """
        );
        var space = new FullSpace(2, 0.02);
        return Outcome.Misfit(
            Synthesis.Histories(Synthesis.Wavelet("ricker", 3), run.Time, omega =>
                [space.Scalar(omega, new Vec(0.163, 0.027)), space.Scalar(omega, new Vec(0.301, 0.053))]
            ),
            run[""]
        );
    }

    private static Outcome Drift(string box, string fine, string position, double step)
    {
        var run = Recording.Of(
            $$"""
            method = dual-primal
            mesh.box { {{box}} }
            dual-primal.fine { {{fine}} }
            materials.m { type = acoustic, density = 1, vp = 1 }
            boundaries.xmin = rigid
            initial.bump { quantity = pressure, position = {{position}}, width = 0.1 }
            receivers.r.position = {{position}}
            time { step = {{step}}, end = {{10_000 * step}} }
            """
        );
        return Outcome.AtMost(1e-11, run.EnergyDrift(after: 0));
    }
}
