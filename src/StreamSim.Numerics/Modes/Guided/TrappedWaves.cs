using System.Collections.Concurrent;
using System.Numerics;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Modes.Guided;

/// <summary>One point of a dispersion curve.</summary>
/// <param name="Branch">Its place, from 0, among the frequencies that the profile has at this wavenumber.</param>
/// <param name="Group">The group speed, which is negative for a backward wave.</param>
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

/// <summary>The waves at one frequency, or at one phase speed.</summary>
/// <param name="IsComplete">False if the search could not rule out further waves.</param>
internal sealed record WaveSet(List<TrappedWave> Waves, bool IsComplete);

/// <summary>
/// The Love or Rayleigh waves that a profile traps (after Gulley and others 2017). Losses are taken to first order.
/// </summary>
/// <remarks>
/// A Love wave's group speed lies between zero and its phase speed, so each branch meets a frequency or a phase speed once, and a
/// count brackets it. A Rayleigh branch can turn back and meet either several times, so its roots take the full <see
/// cref="CrossingSearch"/>.
/// </remarks>
public sealed class TrappedWaves(Profile profile)
{
    /// <summary>The most radians of the shortest wave across the profile.</summary>
    public const double MostPhase = 20_000;

    /// <summary>So near the limit, a wave reaches out for thousands of wavelengths, and is taken as cut off.</summary>
    private const double Margin = 1e-9;

    /// <summary>The search for slow waves ends at a millionth of the slowest rock's speed.</summary>
    private const int MostDoublings = 20;

    private readonly ConcurrentDictionary<(int Level, int EdgeLevel), ProfileElements> meshes = [];

    /// <summary>The size of the largest mesh that has been used.</summary>
    internal int Unknowns => meshes.Values.Select(mesh => mesh.Size).DefaultIfEmpty().Max();

    public double PhaseAt(double hertz) => 2 * Math.PI * hertz * (profile.Cuts[^1] - profile.Cuts[0]) / profile.Slowest;

    /// <summary>Every wave of the lowest branches at an angular frequency.</summary>
    internal WaveSet AtFrequency(double omega, int branches)
    {
        var highest = omega / Math.Min(profile.Slowest, profile.Fastest);
        if (MeshFor(omega, highest).IsLostInRounding(omega))
        {
            return new WaveSet([], IsComplete: false);
        }

        // A bending wave can be far slower than any rock, so the wavenumber is doubled until no wave is beyond it.
        var doublings = 0;
        for (; doublings < MostDoublings && MeshFor(omega, highest).PivotsAt(highest, omega).Count > 0; doublings++)
        {
            highest *= 2;
        }

        // The search runs over √(k² − limit²), in which the half-space's stiffness has no branch point.
        var mesh = MeshFor(omega, highest);
        var limit = omega / profile.Fastest;
        var lowest = limit / (1 - Margin);
        double Unfolded(double k) => Math.Sqrt((k - limit) * (k + limit));
        var search = new CrossingSearch(x => mesh.PivotsAt(double.Hypot(limit, x), omega));
        var crossings = profile.IsLove
            ? search.Monotone(Unfolded(lowest), Unfolded(2 * highest), branches)
            : search.All(Unfolded(FirstWavenumber(mesh, omega, lowest, branches)), Unfolded(2 * highest), parts: 12);
        var roots = crossings
            .Where(crossing => crossing.Branch < branches)
            .Select(crossing => new Root(mesh, crossing.Branch, double.Hypot(limit, crossing.X), omega));
        return new WaveSet(WavesOf(roots, slope: 0), search.IsComplete && doublings < MostDoublings);
    }

    /// <summary>
    /// The waves of the lowest branches that reach a phase speed, which lies between the slowest rock's and the limit. The search
    /// goes up by octaves, and ends a whole octave after the last of those branches has become slower.
    /// </summary>
    internal WaveSet AtSpeed(double speed, int branches)
    {
        int CountAt(double omega) => MeshFor(omega, omega / speed).PivotsAt(omega / speed, omega).Count;
        var oneRadian = 2 * Math.PI / PhaseAt(1);
        var low = Math.ScaleB(oneRadian, -12);

        // At low enough frequencies every Love wave is faster, while a Rayleigh wave may stay slower.
        while (profile.IsLove && CountAt(low) > 0 && low > Math.ScaleB(oneRadian, -24))
        {
            low /= 2;
        }

        var wanted = CountAt(low) + branches;
        var roots = new List<Root>();
        var isComplete = true;
        for (; 2 * low < MostPhase * oneRadian; low *= 2)
        {
            var mesh = MeshFor(2 * low, 2 * low / speed);
            var search = new CrossingSearch(omega => mesh.PivotsAt(omega / speed, omega));
            var crossings = profile.IsLove ? search.Monotone(low, 2 * low, wanted) : search.All(low, 2 * low, parts: 4);
            crossings.RemoveAll(crossing => crossing.Branch >= wanted);
            roots.AddRange(crossings.Select(crossing => new Root(mesh, crossing.Branch, crossing.X / speed, crossing.X)));
            isComplete &= search.IsComplete;
            if (crossings.Count == 0 && CountAt(low) >= wanted)
            {
                return new WaveSet(WavesOf(roots, speed), isComplete);
            }
        }

        return new WaveSet(WavesOf(roots, speed), isComplete && CountAt(low) >= wanted);
    }

    /// <summary>
    /// A wavenumber below which none of the lowest branches has the frequency, so that a thick profile's other roots need not be
    /// found. No group speed exceeds <see cref="ProfileElements.TopSpeed"/>, so branches that are all δ below ω stay below it for
    /// δ / that speed.
    /// </summary>
    private static double FirstWavenumber(ProfileElements mesh, double omega, double lowest, int branches)
    {
        var k = lowest;
        var gap = 0.9 * omega;

        // A root costs about as much as ten steps, so the march ends once the roots that are left cost less than it has.
        for (var steps = 0; gap > 1e-3 * omega && steps < 10.0 * (mesh.PivotsAt(k, omega).Count - (double)branches); steps++)
        {
            if (mesh.PivotsAt(k, omega - gap).Count >= branches)
            {
                k += gap / mesh.TopSpeed;
            }
            else
            {
                gap /= 2;
            }
        }

        return k;
    }

    /// <param name="wavenumber">The highest along the profile.</param>
    private ProfileElements MeshFor(double omega, double wavenumber)
    {
        var level = (int)Math.Ceiling(Math.Log2(omega / profile.Slowest));
        var edgeLevel = Math.Max(level, (int)Math.Ceiling(Math.Log2(wavenumber)));
        return meshes.GetOrAdd((level, edgeLevel), _ => new ProfileElements(profile, Math.Pow(2, level), Math.Pow(2, edgeLevel)));
    }

    /// <param name="slope">dω/dk along the line that was searched.</param>
    private List<TrappedWave> WavesOf(IEnumerable<Root> roots, double slope)
    {
        var found = new List<Solution>();
        foreach (var root in roots)
        {
            var twins = found.Where(other => other.Root.Mesh == root.Mesh && Math.Abs(other.Root.K / root.K - 1) < 1e-9);
            var solution = Polished(root, slope, [.. twins.Select(twin => twin.Mode)]);

            // Rounding can make the count flicker about a root. True neighbours on a branch cross the line in opposite
            // directions.
            var isRepeat =
                found.FindLast(other => other.Root.Branch == root.Branch) is { } last
                && Math.Abs(last.Root.K / solution.Root.K - 1) < 1e-3
                && (last.Group > slope) == (solution.Group > slope);
            if (!isRepeat)
            {
                found.Add(solution);
            }
        }

        return found.ConvertAll(WaveOf);
    }

    /// <summary>
    /// In a layer that is much thinner than the wavelength, the pivots lose digits that the energy keeps. Newton's steps on the
    /// energy win them back.
    /// </summary>
    private Solution Polished(Root root, double slope, List<double[]> twins)
    {
        Solution SolveAt(Root place)
        {
            var mode = place.Mesh.ModeAt(place.K, place.Omega, twins);
            var (value, byK, byOmega) = place.Mesh.Energy(mode, place.K, place.Omega);
            return new Solution(place, mode, value, byK, byOmega);
        }

        var best = SolveAt(root);
        for (var pass = 0; pass < 4 && best.Residual > 1e-10; pass++)
        {
            var step = -best.Value / (best.ByK + slope * best.ByOmega);
            var moved = best.Root with { K = best.Root.K + step, Omega = best.Root.Omega + slope * step };
            var isNear = Math.Abs(step) < 0.05 * moved.K && moved.Omega < profile.Fastest * moved.K;
            if (!isNear || SolveAt(moved) is var next && !(next.Residual < best.Residual))
            {
                break;
            }

            best = next;
        }

        return best;
    }

    private TrappedWave WaveOf(Solution solution)
    {
        var (mesh, branch, k, omega) = solution.Root;
        var mode = solution.Mode;
        double Loss(bool isReal) =>
            profile.HasLosses ? mesh.Change(mode, k, omega, z => Moduli.LossOf(profile.MediumAt(z), omega, isReal)) : 0;
        return new TrappedWave(
            branch,
            k,
            omega,
            solution.Group,
            solution.ByK,
            new Complex(Loss(true), Loss(false)),
            solution.Residual,
            z => mesh.Field(mode, k, omega, z)
        );
    }

    private sealed record Root(ProfileElements Mesh, int Branch, double K, double Omega);

    /// <summary>A root with its mode x, the energy xᵀ T x, and that energy's derivatives.</summary>
    private sealed record Solution(Root Root, double[] Mode, double Value, double ByK, double ByOmega)
    {
        public double Group => -ByK / ByOmega;

        public double Residual => Math.Abs(Value / (Root.Omega * ByOmega));
    }
}
