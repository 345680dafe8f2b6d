using MathNet.Numerics.Integration;
using MathNet.Numerics.Random;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Splitting;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;
using StreamSim.Validation.Exact;

namespace StreamSim.Validation.Checks;

/// <summary>
/// The domain splitting of Buchholz and Hochbruck (2025), with the 1D test of their §9.1. Its published errors are those of the
/// authors' public material, github.com/tim-buchholz/dslp-acoustic-wave.
/// </summary>
internal static class SplittingChecks
{
    private const string Paper = "domain-splitting-crank-nicolson";

    public static IEnumerable<Check> All =>
        [
            .. new[] { (1, 916, 0.157278), (1, 5644, 0.00895894), (2, 1896, 0.0412088), (2, 3924, 0.0132312) }.Select(
                row => new Check(
                    $"{Paper}: error after {row.Item2} steps, random mesh, {(row.Item1 == 1 ? "plain" : "split")}",
                    "published",
                    () => Outcome.Value(row.Item3, Error(RandomNodes(), row.Item1, row.Item2), 1e-4)
                )
            ),
            .. new[] { (1318, 0.0788022), (2728, 0.0220649) }.Select(row => new Check(
                $"{Paper}: error after {row.Item1} steps, uniform mesh, split",
                "computed",
                () => Outcome.Value(row.Item2, Error(BoxMesher.Divide(0, 1, 1000), 2, row.Item1), 1e-4)
            )),
            new($"{Paper}: energy over 5,000 steps, plain", "conservation", () =>
                Outcome.AtMost(1e-11, EnergyChange(1, 20, 0.004))
            ),
            new($"{Paper}: change of energy by time 100 at the automatic step", "computed", () =>
                Outcome.Value(4.1e-5, EnergyChange(2, 100, 0.002), 0.05)
            ),
            new($"{Paper}: convergence on triangles, fluid, four subdomains", "full-space Green's function", () =>
                Outcome.Order(2, Misfit(48, isSolid: false), Misfit(96, isSolid: false))
            ),
            new($"{Paper}: convergence on triangles, solid, four subdomains", "full-space Green's function", () =>
                Outcome.Order(2, Misfit(48, isSolid: true), Misfit(96, isSolid: true))
            ),
        ];

    /// <summary>The bumps, or their slope, continued with period two.</summary>
    private static double Bumps(double x, bool isSlope)
    {
        double Bump(double middle)
        {
            var angle = Math.PI * (x - 2 * Math.Floor(x / 2) - middle + 0.2) / 0.4;
            return angle is <= 0 or >= Math.PI
                ? 0
                : Math.Pow(Math.Sin(angle), 2) * (isSlope ? 3 * Math.PI / 0.4 * Math.Cos(angle) : Math.Sin(angle));
        }

        return Bump(0.55) - Bump(0.45);
    }

    /// <summary>
    /// The authors draw these from NumPy's legacy generator, which makes each of two outputs of the Mersenne twister.
    /// </summary>
    private static double[] RandomNodes()
    {
        var twister = new MersenneTwister(0);
        uint Next() => (uint)Math.Round(twister.NextDouble() * 4294967296);
        return
        [
            .. BoxMesher
                .Divide(0, 1, 1000)
                .Select(x =>
                    x is 0 or 1 ? x : x + 0.0004 * (((Next() >> 5) * 67108864.0 + (Next() >> 6)) / 9007199254740992 - 0.5)
                ),
        ];
    }

    /// <summary>A unit bar, whose displacement and velocity are the paper's u and v.</summary>
    private static Recording Run(double[] nodes, int subdomains, TimeGrid time)
    {
        var model = SampleMeshes.Model(BoxMesher.FromLines([nodes]), new IsotropicSolid(1, 1, 0.5), BoundaryCondition.Rigid, 1);
        var experiment = new Experiment(
            [],
            [.. nodes.Select(x => new Receiver("r", new Vec(x, 0), [Quantity.Displacement, Quantity.Velocity]))],
            TimeScheme.Leapfrog,
            time
        )
        {
            InitialFields =
            [
                new InitialField(Phase.Solid, IsRate: false, at => new Vec(Bumps(at.X, false), 0), 1),
                new(Phase.Solid, IsRate: true, at => new Vec(-Bumps(at.X, true), 0), 1),
            ],
        };
        return new Recording(
            new SplitDiscretisation(model, subdomains, overlap: 8).Start(experiment, new PointLocator(model.Mesh))
        );
    }

    /// <summary>Relative, in the norm of H¹ × L² at time five.</summary>
    private static double Error(double[] nodes, int subdomains, int steps)
    {
        var (traces, gauss, error, norm) = (
            Run(nodes, subdomains, new TimeGrid(5, steps, 2)).Traces,
            new GaussLegendreRule(0, 1, 4),
            0.0,
            0.0
        );
        for (var cell = 0; cell < nodes.Length - 1; cell++)
        {
            var length = nodes[cell + 1] - nodes[cell];
            foreach (var (share, weight) in gauss.Abscissas.Zip(gauss.Weights))
            {
                var x = nodes[cell] + share * length;
                var (right, left) = (Bumps(x - 5, isSlope: true), Bumps(-x - 5, isSlope: true));
                var (slope, velocity) = (
                    (traces[2 * cell + 2][1] - traces[2 * cell][1]) / length,
                    double.Lerp(traces[2 * cell + 1][1], traces[2 * cell + 3][1], share)
                );
                error += weight * length * (Math.Pow(slope - right - left, 2) + Math.Pow(velocity + right - left, 2));
                norm += weight * length * 2 * (right * right + left * left);
            }
        }

        return Math.Sqrt(error / norm);
    }

    private static double EnergyChange(int subdomains, double end, double step)
    {
        var energies = Run(BoxMesher.Divide(0, 1, 1000), subdomains, TimeGrid.Fit(end, end, step))
            .Energies.Where(sample => sample.Key > 0)
            .Select(sample => sample.Value)
            .ToList();
        return Math.Abs(energies[^1] / energies[0] - 1);
    }

    /// <summary>The step is about twice the explicit limit.</summary>
    private static double Misfit(int cells, bool isSolid)
    {
        var run = Recording.Of(
            $$"""
            mesh.box { min = [0, 0], max = [1.2, 1.2], elements = [{{cells}}, {{cells}}] }
            materials.m { density = 1, vp = 1, {{(isSolid ? "type = elastic, vs = 0.7" : "type = acoustic")}} }
            sources.s { position = [0.55, 0.55], width = 0.025, wavelet { type = ricker, frequency = 2 }, {{(
                isSolid ? "type = force, direction = [1, 0]" : "type = monopole"
            )}} }
            receivers.r.position = [0.7, 0.65]
            time { end = 1.15, step = {{1.2 / cells}}, scheme = domain-splitting }
            output.interval = 0.025
            """
        );
        var (space, offset) = (new FullSpace(2, 0.025), new Vec(0.15, 0.1));
        return Outcome.Misfit(
            Synthesis.Histories(Synthesis.Wavelet("ricker", 2), run.Time, omega =>
                isSolid ? space.Force(omega, 1, 1, 0.7, Vec.Unit(0), offset) : [space.Scalar(omega, offset)]
            ),
            run[""]
        );
    }
}
