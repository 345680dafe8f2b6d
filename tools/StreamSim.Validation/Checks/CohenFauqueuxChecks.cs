using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Validation.Checks;

/// <summary>
/// The test of Cohen and Fauqueux (2000, §6) and leapfrog's stability limits. The paper gives its errors only as plots, so
/// the expected figures come from an independent computation.
/// </summary>
internal static class CohenFauqueuxChecks
{
    private const double Peak = 1 / 1.31,
        Delay = 1.35;

    /// <summary>c Δt / h in 1D for degrees 1 to 7; it falls as 1 / √dimension.</summary>
    private static readonly double[] Limits = [1, 0.40825, 0.23201, 0.14770, 0.10102, 0.07305, 0.05516];

    public static IEnumerable<Check> All =>
        [
            .. new[] { 2, 3 }.SelectMany(dimension =>
                Limits.Select(
                    (limit, index) =>
                        new Check($"stability limit, degree {index + 1}, {dimension}D", "periodic analysis (computed)", () =>
                            Outcome.Value(
                                limit / Math.Sqrt(dimension),
                                Courant(SampleMeshes.Cube(dimension, 4, 4), index + 1, BoundaryCondition.Rigid),
                                5e-4
                            )
                        )
                )
            ),
            .. new[] { (3, 0.85, 0.15470), (3, 0.7, 0.11622), (5, 0.85, 0.06704), (5, 0.7, 0.04734) }.Select(row => new Check(
                $"stability limit, degree {row.Item1}, distortion {row.Item2}",
                "periodic analysis (computed)",
                () => Outcome.Value(row.Item3, Courant(Distorted(12, row.Item2), row.Item1, BoundaryCondition.Free), 2e-3)
            )),
            .. new[]
            {
                (3, 34, 1, 0.028, 0.059),
                (3, 46, 1, 0.021, 0.035),
                (5, 16, 1, 0.026, 0.053),
                (5, 22, 1, 0.019, 0.029),
                (5, 16, 0.7, 0.017, 0.025),
            }.Select(row => new Check(
                $"Cohen-Fauqueux error, degree {row.Item1}, {row.Item2}², distortion {row.Item3}",
                "another solver against the modal sum (computed)",
                () => ErrorOf(row.Item1, Distorted(row.Item2, row.Item3), row.Item4, row.Item5)
            )),
            new("Cohen-Fauqueux trace, degree 6, 24², fourth order", "modal sum", () =>
            {
                var run = Run(6, Distorted(24, 0.85), TimeScheme.FourthOrder, 0.02);
                return Outcome.Traces(ModalSum(run.Time), run["r"], 5e-4);
            }),
        ];

    private static double Courant(Mesh mesh, int degree, BoundaryCondition sides) =>
        TimeScheme.Leapfrog.StableStep(
            Recording.Discretise(SampleMeshes.Model(mesh, new Fluid(1, 1), sides, degree)).LargestEigenvalue
        );

    /// <summary>Each block of 2×2 cells has its middle vertex moved to (ε, (3ε − 1) / 2) cells from its corner.</summary>
    private static Mesh Distorted(int cells, double epsilon)
    {
        var mesh = SampleMeshes.Cube(2, cells, 12);
        var shift = 12.0 / cells * new Vec(epsilon - 1, 1.5 * (epsilon - 1));
        return mesh with
        {
            Vertices = [.. mesh.Vertices.Select((x, i) => i % (cells + 1) % 2 == 1 && i / (cells + 1) % 2 == 1 ? x + shift : x)],
        };
    }

    private static Outcome ErrorOf(int degree, Mesh mesh, double step, double expected)
    {
        var run = Run(degree, mesh, TimeScheme.Leapfrog, step);
        return Outcome.Value(expected, Outcome.Misfit(ModalSum(run.Time), run["r"]), 0.05);
    }

    /// <summary>The load g(t) exp(−7r²) is −2γ times a Ricker wavelet, on a Gaussian of width 1/√14 and integral π/7.</summary>
    private static Recording Run(int degree, Mesh mesh, TimeScheme scheme, double step) =>
        Recording.Of(
            SampleMeshes.Model(mesh, new Fluid(1, 1), BoundaryCondition.Free, degree),
            new Experiment(
                [
                    new Source(
                        "s",
                        new Monopole(),
                        new Vec(6, 6),
                        -2 * Math.Pow(Math.PI * Peak, 2) * Math.PI / 7,
                        Wavelet.Ricker(Peak, Delay),
                        1 / Math.Sqrt(14)
                    ),
                ],
                [new Receiver("r", new Vec(6, 6), [Quantity.Pressure])],
                scheme,
                TimeGrid.Fit(50, step, step)
            )
        );

    /// <summary>
    /// u(6, 6, t) = Σ (π/252) exp(−ω²/28) (1/ω) ∫ sin ω(t − s) g(s) ds over odd m and n, with ω = π √(m² + n²) / 12.
    /// </summary>
    private static double[] ModalSum(TimeGrid time)
    {
        var (gamma, sum) = (Math.Pow(Math.PI * Peak, 2), new double[time.Samples]);
        double Load(double t) => 2 * gamma * (2 * gamma * Math.Pow(t - Delay, 2) - 1) * Math.Exp(-gamma * Math.Pow(t - Delay, 2));
        var odd = Enumerable.Range(0, 45).Select(i => 2 * i + 1).ToList();
        foreach (
            var omega in odd.SelectMany(m => odd.Select(n => Math.PI * Math.Sqrt(m * m + n * n) / 12))
                .Where(omega => omega * omega < 500)
        )
        {
            var (cosine, sine, h) = (0.0, 0.0, time.Interval);
            for (var n = 1; n < sum.Length; n++)
            {
                var t = n * h;
                for (var node = 0; node < 3 && t < 4; node++)
                {
                    var s = t - node * h / 2;
                    var weight = (node == 1 ? 4 : 1) * h / 6 * Load(s);
                    (cosine, sine) = (cosine + weight * Math.Cos(omega * s), sine + weight * Math.Sin(omega * s));
                }

                sum[n] +=
                    Math.PI
                    / 252
                    * Math.Exp(-omega * omega / 28)
                    / omega
                    * (Math.Sin(omega * t) * cosine - Math.Cos(omega * t) * sine);
            }
        }

        return sum;
    }
}
