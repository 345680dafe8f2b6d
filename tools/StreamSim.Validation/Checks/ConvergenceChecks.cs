using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;
using StreamSim.Validation.Exact;

namespace StreamSim.Validation.Checks;

/// <summary>Orders of convergence, for a Gaussian source in a unit cube before any echo arrives.</summary>
internal static class ConvergenceChecks
{
    private const string Green = "full-space Green's function";
    private const double Width = 0.025;

    public static IEnumerable<Check> All =>
        [
            .. new[] { (1, 96), (2, 48), (3, 32), (4, 24), (6, 16) }.Select(pair =>
                InSpace(2, false, pair.Item1, pair.Item2, curved: false)
            ),
            InSpace(2, true, 3, 32, curved: false),
            InSpace(2, true, 4, 28, curved: true),
            InSpace(3, false, 3, 14, curved: true),
            InSpace(3, true, 3, 14, curved: false),
            .. new[] { TimeScheme.Leapfrog, TimeScheme.FourthOrder }.Select(scheme => new Check(
                $"convergence in time, {scheme.Name}",
                "changes as the step is halved",
                () => InTime(scheme)
            )
            {
                IsCrossCheck = true,
            }),
        ];

    /// <summary>The misfit over a ring of receivers, on a mesh of the unit cube.</summary>
    public static double Misfit(Mesh mesh, bool isSolid, int degree, double frequency)
    {
        var dimension = mesh.Dimension;
        var model = SampleMeshes.Model(
            mesh,
            isSolid ? new IsotropicSolid(1, 1, 0.7) : new Fluid(1, 1),
            BoundaryCondition.Rigid,
            degree
        );
        var centre = new Vec(0.503, 0.496, dimension == 3 ? 0.507 : 0);
        var offsets = Enumerable
            .Range(0, 96)
            .Select(i => new Vec(Math.Cos(i), Math.Sin(i), dimension == 3 ? Math.Sin(2.4 * i) : 0))
            .Select(direction => 0.16 / direction.Length * direction)
            .ToArray();
        var discretisation = Recording.Discretise(model);

        // The first echo must travel 0.83.
        var grid = TimeGrid.Fit(0.7, 0.005, 0.9 * TimeScheme.FourthOrder.StableStep(discretisation.LargestEigenvalue));
        var experiment = new Experiment(
            [
                new Source(
                    "s",
                    isSolid ? new Force(Vec.Unit(0)) : new Monopole(),
                    centre,
                    1,
                    Wavelet.Ricker(frequency, 1.5 / frequency),
                    Width
                ),
            ],
            [
                .. offsets.Select(
                    (offset, i) => new Receiver($"r{i}", centre + offset, [isSolid ? Quantity.Displacement : Quantity.Pressure])
                ),
            ],
            TimeScheme.FourthOrder,
            grid
        );
        var space = new FullSpace(dimension, Width);
        var exact = Synthesis.Histories(Synthesis.Wavelet("ricker", frequency), grid, omega =>
            [
                .. offsets.SelectMany(offset =>
                    isSolid ? space.Force(omega, 1, 1, 0.7, Vec.Unit(0), offset) : [space.Scalar(omega, offset)]
                ),
            ]
        );
        return Outcome.Misfit(exact, new Recording(discretisation.Start(experiment, new PointLocator(mesh)))["r"]);
    }

    /// <summary>High degrees get shorter waves, or their error would be below that of the reference.</summary>
    private static Check InSpace(int dimension, bool isSolid, int degree, int elements, bool curved) =>
        new(
            $"convergence on a {(curved ? "curved" : "distorted")} mesh, {(isSolid ? "solid" : "fluid")}, degree {degree}, {dimension}D",
            Green,
            () =>
                Outcome.Order(
                    degree + 1,
                    Misfit(SampleMeshes.Warped(dimension, elements, 1, curved), isSolid, degree, degree > 4 ? 12 : 6),
                    Misfit(SampleMeshes.Warped(dimension, 2 * elements, 1, curved), isSolid, degree, degree > 4 ? 12 : 6)
                )
        )
        {
            IsLong = dimension == 3,
        };

    /// <summary>The mesh's own error would hide the step's, so the steps are compared with each other.</summary>
    private static Outcome InTime(TimeScheme scheme)
    {
        var traces = new[] { 0.002, 0.001, 0.0005 }
            .Select(step =>
                Recording.Of(
                    $$"""
                    precision = double
                    mesh.box { min = [0, 0], max = [1000, 1000], elements = [12, 12] }
                    materials.rock { type = elastic, density = 2500, vp = 3000, vs = 1700 }
                    sources.s { type = force, position = [400, 450], direction = [1, 1], width = 60, wavelet { type = ricker, frequency = 8 } }
                    receivers.r { position = [700, 900], record = velocity }
                    time { end = 1, step = {{step}}, scheme = {{scheme.Name}} }
                    output.interval = 0.004
                    """
                )["r"]
            )
            .ToList();
        return Outcome.Order(scheme.Order, Outcome.Misfit(traces[1], traces[0]), Outcome.Misfit(traces[2], traces[1]));
    }
}
