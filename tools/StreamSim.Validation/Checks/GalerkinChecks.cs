using System.Numerics;
using MathNet.Numerics.Integration;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Discontinuous;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;
using StreamSim.Validation.Exact;

namespace StreamSim.Validation.Checks;

/// <summary>Discontinuous Galerkin on triangles.</summary>
internal static class GalerkinChecks
{
    private const string Exact = "exact plane wave; the order is published";

    public static IEnumerable<Check> All =>
        [
            .. new[] { (1, 12), (2, 10), (3, 8), (4, 8) }.Select(pair => new Check(
                $"rkdg-modal-triangles: convergence, fluid, degree {pair.Item1}",
                Exact,
                () =>
                    Order(pair.Item1 + 1, pair.Item2, cells =>
                        Crossing(
                            cells,
                            pair.Item1,
                            "vp = 1, type = acoustic",
                            $"method = dg, time.step = {0.05 / cells / pair.Item1}"
                        )
                    )
            )),
            .. new[] { ("upwind", 4), ("centred", 3) }.Select(pair => new Check(
                $"elastic-dg-centred-upwind: convergence, {pair.Item1} flux, degree 3",
                Exact,
                () =>
                    Order(pair.Item2, 8, cells =>
                        Crossing(cells, 3, "vp = 1, vs = 0.5, type = elastic", $"method = dg, dg.flux = {pair.Item1}")
                    )
            )),
            .. new[] { (1, 20, 3.32e-1), (2, 20, 1.64e-2), (3, 20, 1.20e-3), (1, 40, 6.07e-2) }.Select(row => new Check(
                $"elastic-dg-centred-upwind: error of a steady P wave, {row.Item2}² squares, degree {row.Item1}",
                "computed, in the frequency domain",
                () => Outcome.Value(row.Item3, SteadyError(row.Item1, row.Item2), 0.05)
            )),
            .. new[] { ("rk3-local", 2), ("local", 3) }.Select(pair => new Check(
                $"rk-local-time-stepping: convergence, RK{pair.Item2 + 1}, degree {pair.Item2}",
                Exact,
                () =>
                    Order(pair.Item2 + 1, 12, cells =>
                        Crossing(
                            cells,
                            pair.Item2,
                            "vp = 1, type = acoustic",
                            $"method = dg, time {{ scheme = {pair.Item1}, step = {0.05 / cells} }}",
                            isGraded: true
                        )
                    )
            )),
            .. new[] { ("rk3", 3), ("rk4", 4), ("rk3-local", 3), ("local", 4) }.Select(pair => new Check(
                $"convergence in time, dg, {pair.Item1}",
                "changes as the step is halved",
                () => InTime(pair.Item1, pair.Item2)
            )
            {
                IsCrossCheck = true,
            }),
            new("rk4-strong-stability: the largest rise of energy over two steps at the limit", "published: none", TwoSteps),
            new("dg, a force, solid", "full-space Green's function", () =>
                InFullSpace("type = force, direction = [1, 2]", (space, omega, at) =>
                    space.Force(omega, 2, 1000, 600, new Vec(1, 2) / Math.Sqrt(5), at)
                )
            ),
            new("dg, a moment that stays, solid", "full-space Green's function", () =>
                InFullSpace("type = moment, tensor { xx = 1, xz = 2 }, wavelet.type = step", (space, omega, at) =>
                    space.Moment(omega, 2, 1000, 600, new Matrix3(new Vec(1, 2), new Vec(2, 0), default), at)
                )
            ),
        ];

    private static Outcome Order(int expected, int cells, Func<int, double> misfit) =>
        Outcome.Order(expected, misfit(cells), misfit(2 * cells));

    private static (string, byte[]) Triangles(int cells, bool isGraded)
    {
        // The graded mesh has the same cells in a strip that is a quarter as wide, so that refining it keeps the ratio.
        var square = SampleMeshes.Warped(2, cells, 1, curved: false);
        static double Squeezed(double x) =>
            (Math.Min(x, 0.5) + Math.Clamp(x - 0.5, 0, 0.25) / 4 + Math.Max(0, x - 0.75)) / 0.8125;
        return GradedMeshes.File(
            isGraded
                ? square with
                {
                    Vertices = Array.ConvertAll(SampleMeshes.Cube(2, cells, 1).Vertices, x => x with { X = Squeezed(x.X) }),
                }
                : square,
            asSimplices: true
        );
    }

    private static Recording PlaneWave(int cells, int degree, string material, string settings, bool isGraded) =>
        Recording.Of(
            $$"""
            precision = double
            mesh { file = cells.msh, degree = {{degree}} }
            materials.m { density = 1, {{material}} }
            boundaries.default = absorbing
            sources.s { type = plane-wave, direction = [4, 3], wavelet { type = gaussian, frequency = 1.25 } }
            receivers.r { grid { from = [0.0313, 0.0517], to = [0.9711, 0.9419], count = [13, 11] }, record = {{(
                material.Contains("elastic") ? "velocity" : "pressure"
            )}} }
            time.end = 2.5
            output.interval = 0.05
            {{settings}}
            """,
            Triangles(cells, isGraded)
        );

    /// <summary>The misfit of a pulse that crosses the unit square.</summary>
    private static double Crossing(int cells, int degree, string material, string settings, bool isGraded = false)
    {
        var run = PlaneWave(cells, degree, material, settings, isGraded);
        double[] exact =
        [
            .. run.Channels.SelectMany(channel =>
                Enumerable
                    .Range(0, (int)run.Time.Samples)
                    .Select(sample =>
                    {
                        var (direction, a) = (
                            new Vec(0.8, 0.6),
                            Math.PI
                                * (1.25 * (sample * run.Time.Interval - new Vec(0.8, 0.6).Dot(channel.Receiver.Position)) - 1.5)
                        );
                        return Math.Exp(-a * a)
                            * (channel.Quantity == Quantity.Pressure ? 1 : -2.5 * Math.PI * a * direction[channel.Component]);
                    })
            ),
        ];
        return Outcome.Misfit(exact, run[""]);
    }

    /// <summary>The local schemes keep their levels, as the steps that are compared all need the same substeps.</summary>
    private static Outcome InTime(string scheme, int order)
    {
        var loaded = Recording.Load(
            $$"""
            precision = double
            method = dg
            mesh { file = cells.msh, degree = 3 }
            materials.m { density = 1, vp = 1, type = acoustic }
            sources.s { type = monopole, position = [0.3, 0.4], width = 0.1, wavelet { type = ricker, frequency = 2 } }
            receivers.r.line { from = [0.1, 0.7], to = [0.9, 0.3], count = 9 }
            time { end = 2, scheme = {{scheme}}, step = {{(scheme.Contains("local") ? 0.005 : 0.002)}} }
            output.interval = 0.02
            """,
            Triangles(8, isGraded: true)
        );
        var time = loaded.Experiment.Time;
        var traces = Array.ConvertAll([1, 2, 4], parts =>
            new Recording(
                (
                    loaded.Placed with
                    {
                        Experiment = loaded.Experiment with { Time = time with { StepsPerSample = parts * time.StepsPerSample } },
                    }
                ).Start()
            )[""]
        );
        return ((TriangleDiscretisation)loaded.Discretisation).Fine.Ratio > 1 == scheme.Contains("local")
            ? Outcome.Order(order, Outcome.Misfit(traces[1], traces[0]), Outcome.Misfit(traces[2], traces[1]))
            : throw new InvalidOperationException("the local scheme has no fine level");
    }

    /// <summary>
    /// Bonnasse-Gahot's test (2015, §2.3): the relative L2 error of vx under a 2 Hz wave, here once it has been on for long.
    /// </summary>
    private static double SteadyError(int degree, int cells)
    {
        const double Omega = 4 * Math.PI;
        var model = SampleMeshes.Model(
            Triangulation.Of(SampleMeshes.Cube(2, cells, 10_000)),
            new IsotropicSolid(1, 4000, 2000),
            BoundaryCondition.Absorbing,
            degree
        ) with
        {
            Precision = Numerics.Models.Precision.Single,
        };
        var (space, gauss) = (
            TriangleDiscretisation.Of(model, Flux.Upwind, RungeKutta.Fourth),
            new GaussLegendreRule(-1, 1, degree + 2)
        );
        var points = (
            from shape in Enumerable.Range(0, model.Mesh.ElementCount).Select(model.Mesh.ShapeOf)
            from i in Enumerable.Range(0, gauss.Order)
            from j in Enumerable.Range(0, gauss.Order)
            let xi = new Vec(gauss.GetAbscissa(i), gauss.GetAbscissa(j))
            select (At: shape.Position(xi), Weight: gauss.GetWeight(i) * gauss.GetWeight(j) * shape.Jacobian(xi).Determinant)
        ).ToList();
        var time = TimeGrid.Fit(12, 0.125, 0.9 * space.StableStep);
        var run = new Recording(
            space.Start(
                new Experiment(
                    [],
                    [.. points.Select(point => new Receiver("r", point.At, [Quantity.Velocity]))],
                    TimeScheme.Leapfrog,
                    time
                )
                {
                    PlaneWaves =
                    [
                        new(
                            Vec.Unit(0),
                            Vec.Unit(0) / 4000,
                            default,
                            new Formula(t => Synthesis.Wavelet("step", 1)(t) * Math.Sin(Omega * t) / Omega)
                        ),
                    ],
                },
                new PointLocator(model.Mesh)
            )
        );

        // The last two samples are a quarter of a period apart, and so give the real and the imaginary part.
        return Math.Sqrt(
            points
                .Select(
                    (point, index) =>
                        point.Weight
                        * Math.Pow(
                            (
                                new Complex(run.Traces[2 * index][^1], run.Traces[2 * index][^2])
                                - Complex.FromPolarCoordinates(1, -Omega * point.At.X / 4000)
                            ).Magnitude,
                            2
                        )
                )
                .Sum() / points.Sum(point => point.Weight)
        );
    }

    private static Outcome TwoSteps()
    {
        var model = SampleMeshes.Model(
            Triangulation.Of(SampleMeshes.Warped(2, 8, 1, curved: false)),
            new IsotropicSolid(1, 1, 0.5),
            BoundaryCondition.Free,
            3
        );
        var (space, random) = (TriangleDiscretisation.Of(model, Flux.Upwind, RungeKutta.Fourth), new Random(1));
        var noise = new InitialField(
            Phase.Solid,
            IsRate: true,
            _ => new Vec(random.NextDouble() - 0.5, random.NextDouble() - 0.5),
            1
        );
        double[] energies =
        [
            .. new Recording(
                space.Start(
                    new Experiment([], [], TimeScheme.Leapfrog, new TimeGrid(space.StableStep, 1, 2000))
                    {
                        InitialFields = [noise],
                    },
                    new PointLocator(model.Mesh)
                )
            )
                .Energies
                .Values,
        ];
        static double Rise(double before, double after) => Finite.Require(after / before - 1, () => "the energy's rise");
        return Outcome.AtMost(0, energies.Zip(energies.Skip(1), Rise).Max());
    }

    private static Outcome InFullSpace(string source, Func<FullSpace, Complex, Vec, Complex[]> response)
    {
        var run = Recording.Of(
            $$"""
            method = dg
            mesh.box { min = [0, 0], max = [1200, 1200], elements = [24, 24] }
            materials.m { type = elastic, density = 2, vp = 1000, vs = 600 }
            sources.s { position = [585, 590], wavelet { type = ricker, frequency = 4 }, {{source}} }
            receivers.r.position = [745, 680]
            time.end = 1
            output.interval = 0.005
            """
        );
        return Outcome.Traces(
            Synthesis.Histories(Synthesis.Wavelet(source.Contains("step") ? "step" : "ricker", 4), run.Time, omega =>
                response(new FullSpace(2), omega, new Vec(160, 90))
            ),
            run["r"],
            0.005
        );
    }
}
