using System.Collections.Concurrent;
using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Numerics.Modes.Guided;

/// <summary>One point of a dispersion curve.</summary>
/// <param name="Branch">From 0.</param>
/// <param name="Flux">∂(xᵀ T x)/∂k, which is 4kcU I₁ in the usual notation.</param>
/// <param name="Loss">What constant Q adds to xᵀ T x.</param>
/// <param name="FieldAt">(r₁, r₂) and its slope at a height.</param>
internal sealed record TrappedWave(
    int Branch,
    double K,
    double Omega,
    double Group,
    double Flux,
    Complex Loss,
    double Residual,
    Func<double, (Vec Value, Vec Slope)> FieldAt
);

/// <summary>
/// The Love or Rayleigh waves that a profile traps (after Gulley and others 2017). Each is found by bisection on the count of slower
/// ones, so none is missed and none is spurious. Losses are taken to first order.
/// </summary>
public sealed class TrappedWaves(Profile profile)
{
    /// <summary>So near the limit, a wave reaches out for thousands of wavelengths, and is taken as cut off.</summary>
    private const double Margin = 1e-9;

    /// <summary>The most radians of the shortest wave across the profile.</summary>
    public const double MostPhase = 20_000;

    private readonly ConcurrentDictionary<int, ProfileElements> meshes = [];

    /// <summary>No wave is slower, not even one on a free surface.</summary>
    private double Floor => 0.5 * profile.Slowest;

    public double PhaseAt(double hertz) => 2 * Math.PI * hertz * (profile.Cuts[^1] - profile.Cuts[0]) / profile.Slowest;

    /// <summary>The lowest few branches, at some frequencies in Hz, wherever they exist there.</summary>
    public ModeProblem AtFrequencies(IReadOnlyList<double> hertz, int branches) =>
        Curves([
            .. hertz
                .Select(frequency => 2 * Math.PI * frequency)
                .Select(omega => (Math.Min(branches, Trapped(omega)), (Func<List<TrappedWave>>)(() => At(omega, branches)))),
        ]);

    /// <summary>The lowest few branches that reach each of some phase speeds, which are all below the limit.</summary>
    public ModeProblem AtSpeeds(IReadOnlyList<double> speeds, int branches) =>
        Curves([.. speeds.Select(speed => (branches, (Func<List<TrappedWave>>)(() => WithSpeed(speed, branches))))]);

    internal List<TrappedWave> At(double omega, int branches)
    {
        var mesh = MeshFor(omega);
        return Waves(0, Math.Min(branches, Trapped(omega)), branch =>
            (
                mesh,
                omega / Bisect(Floor, (1 - Margin) * profile.Fastest, speed => mesh.Count(omega / speed, omega) > branch),
                omega
            )
        );
    }

    private static double Bisect(double low, double high, Func<double, bool> isPast) =>
        Halving.Narrow(low, high, isPast, 48).After;

    private int Trapped(double omega) => MeshFor(omega).Count(omega / ((1 - Margin) * profile.Fastest), omega);

    private ProfileElements MeshFor(double omega) =>
        meshes.GetOrAdd((int)Math.Ceiling(Math.Log2(omega / profile.Slowest)), level =>
            new ProfileElements(profile, Math.Pow(2, level))
        );

    private List<TrappedWave> WithSpeed(double speed, int branches)
    {
        int Count(double omega) => MeshFor(omega).Count(omega / speed, omega);
        var omegas = Enumerable
            .Range(-12, 100)
            .Select(power => 2 * Math.PI / PhaseAt(1) * Math.Pow(2, power))
            .TakeWhile(omega => PhaseAt(omega / (2 * Math.PI)) < MostPhase)
            .ToList();
        var first = Count(omegas[0]);
        var tops = Enumerable
            .Range(first, branches)
            .Select(branch => omegas.Find(omega => Count(omega) > branch))
            .TakeWhile(top => top > 0)
            .ToList();
        return Waves(first, tops.Count, branch =>
        {
            var (top, mesh) = (tops[branch - first], MeshFor(tops[branch - first]));
            var omega = Bisect(0.49 * top, 1.01 * top, tried => mesh.Count(tried / speed, tried) > branch);
            return (mesh, omega / speed, omega);
        });
    }

    private List<TrappedWave> Waves(int first, int count, Func<int, (ProfileElements Mesh, double K, double Omega)> rootOf)
    {
        var (waves, modes) = (new List<TrappedWave>(), new List<double[]>());
        foreach (var branch in Enumerable.Range(first, count))
        {
            var (mesh, k, omega) = rootOf(branch);
            var mode = mesh.ModeAt(
                k,
                omega,
                [.. modes.Where((twin, index) => twin.Length == mesh.Size && Math.Abs(waves[index].K / k - 1) < 1e-9)]
            );
            var (value, byK, byOmega) = mesh.Energy(mode, k, omega);
            double Loss(bool isReal) =>
                profile.HasLosses ? mesh.Change(mode, k, omega, z => Moduli.LossOf(profile.MediumAt(z), omega, isReal)) : 0;
            modes.Add(mode);
            waves.Add(
                new TrappedWave(
                    branch,
                    k,
                    omega,
                    -byK / byOmega,
                    byK,
                    new Complex(Loss(true), Loss(false)),
                    Math.Abs(value / (omega * byOmega)),
                    z => mesh.Field(mode, k, omega, z)
                )
            );
        }

        return waves;
    }

    /// <summary>The shapes span the model's box, and are finer within the profile's own intervals.</summary>
    private ModeProblem Curves(List<(int Count, Func<List<TrappedWave>> Solve)> points)
    {
        double[] ends = [profile.Bounds.Min.Y, profile.Cuts[0], profile.Cuts[^1], profile.Bounds.Max.Y];
        var line = BoxMesher.FromLines([
            [
                .. ends.Zip(ends.Skip(1))
                    .Where(span => span.Second > span.First)
                    .SelectMany(span => BoxMesher.Divide(span.First, span.Second, 8))
                    .Distinct(),
            ],
        ]);
        var grid = ShapeGrid.On(line, 17, [Material.Structure with { Name = "profile" }], profile.IsLove ? "y" : "xz") with
        {
            Axes = "z",
        };
        Mode ModeOf(TrappedWave wave) =>
            new(new Complex(wave.Omega, wave.Loss.Imaginary * wave.Group / wave.Flux), wave.Residual, () =>
                grid.Sample((cell, point, component) => wave.FieldAt(grid.PositionOf(cell, point).X).Value[component])
            )
            {
                Wave = (wave.Branch + 1, wave.Omega / wave.K, wave.Group),
            };
        return new ModeProblem(
            meshes.Values.Select(mesh => mesh.Size).DefaultIfEmpty().Max(),
            0,
            () => grid,
            parallel =>
            {
                var waves = new List<TrappedWave>[points.Count];
                Parallel.For(0, points.Count, parallel, point => waves[point] = points[point].Solve());
                return new ModeSet(
                    [.. waves.SelectMany(found => found).OrderBy(wave => wave.Branch).ThenBy(wave => wave.Omega).Select(ModeOf)],
                    0,
                    "some branches do not reach the lowest of the speeds; raise it, or give modes.frequencies"
                );
            }
        )
        {
            CurvePoints = points.Sum(point => point.Count),
        };
    }
}
