using System.Numerics;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Numerics.Modes.Guided;

/// <summary>
/// A profile's trapped waves as the rows of a run. They are found during the set-up, because a run must know its number of rows,
/// and only the search can tell how often a branch meets a frequency.
/// </summary>
public sealed class DispersionCurves
{
    private readonly Profile profile;
    private readonly int unknowns;
    private readonly List<TrappedWave> points;
    private readonly List<string> warnings = [];

    /// <summary>The case's frequencies, by their angular frequencies.</summary>
    private readonly ILookup<double, double?> givenHertz;

    /// <param name="values">Frequencies in Hz, or phase speeds.</param>
    public DispersionCurves(Profile profile, IReadOnlyList<double> values, bool areSpeeds, ModeRequest request)
    {
        this.profile = profile;
        givenHertz = (areSpeeds ? [] : values).ToLookup(hertz => 2 * Math.PI * hertz, hertz => (double?)hertz);
        var waves = new TrappedWaves(profile);
        var sets = new WaveSet[values.Count];
        Parallel.For(0, sets.Length, new ParallelOptions { MaxDegreeOfParallelism = request.SetUpThreads }, index =>
            sets[index] = areSpeeds
                ? waves.AtSpeed(values[index], request.Count)
                : waves.AtFrequency(2 * Math.PI * values[index], request.Count)
        );
        unknowns = waves.Unknowns;

        // A branch has one frequency at each wavenumber, so this order follows it round its folds.
        points = [.. sets.SelectMany(set => set.Waves).OrderBy(wave => wave.Branch).ThenBy(wave => wave.K)];
        LeaveOutUnconverged(request.Tolerance);
        var unfinished = values.Where((_, index) => !sets[index].IsComplete).ToList();
        if (unfinished.Count > 0)
        {
            var where = $"{unfinished.Count} of the {values.Count}";
            warnings.Add(
                areSpeeds
                    ? $"some branches were not found at {where} speeds, the first being {unfinished[0]:G6} m/s; "
                        + "raise the lowest speed, or give modes.frequencies"
                    : $"rounding spoils the search at {where} frequencies, the first being {unfinished[0]:G6} Hz, "
                        + "so waves may be missing there"
            );
        }
    }

    public int Count => points.Count;

    /// <summary>What the user should know about points that are missing.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    public ModeProblem Problem()
    {
        var grid = Grid();
        Mode ModeOf(TrappedWave wave) =>
            new(new Complex(wave.Omega, wave.Loss.Imaginary * wave.Group / wave.Flux), wave.Residual, () =>
                grid.Sample((cell, point, component) => wave.FieldAt(grid.PositionOf(cell, point).X).Value[component])
            )
            {
                Wave = (wave.Branch + 1, wave.Omega / wave.K, wave.Group),
                GivenHertz = givenHertz[wave.Omega].FirstOrDefault(),
            };
        return new ModeProblem(unknowns, 0, () => grid, _ => new ModeSet(points.ConvertAll(ModeOf), 0)) { CurvePoints = Count };
    }

    /// <summary>If no point has converged, they all stay, and the run fails as any search does that finds nothing.</summary>
    private void LeaveOutUnconverged(double tolerance)
    {
        bool HasFailed(TrappedWave wave) => !(wave.Residual <= tolerance);
        var failed = points.FindAll(HasFailed);
        if (failed.Count == 0 || failed.Count == points.Count)
        {
            return;
        }

        var first = failed[0];
        warnings.Add(
            $"{failed.Count} of {points.Count} points have not converged, and are left out; "
                + $"the first is on branch {first.Branch + 1} at {first.Omega / (2 * Math.PI):G6} Hz "
                + $"and about {first.Omega / first.K:G4} m/s, "
                + $"where the residual is {first.Residual:0.#e0} and modes.tolerance is {tolerance:0.#e0}"
        );
        points.RemoveAll(HasFailed);
    }

    /// <summary>The shapes span the model's box, and are finer within the profile's own intervals.</summary>
    private ShapeGrid Grid()
    {
        double[] ends = [profile.Bounds.Min.Y, profile.Cuts[0], profile.Cuts[^1], profile.Bounds.Max.Y];
        var heights = ends.Zip(ends.Skip(1))
            .Where(span => span.Second > span.First)
            .SelectMany(span => BoxMesher.Divide(span.First, span.Second, 8))
            .Distinct();
        var line = BoxMesher.FromLines([
            [.. heights],
        ]);
        var grid = ShapeGrid.On(line, 17, [Material.Structure with { Name = "profile" }], profile.IsLove ? "y" : "xz");
        return grid with { Axes = "z" };
    }
}
