using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Sources;

namespace StreamSim.Numerics.Harmonics;

/// <summary>
/// One thing that drives a model: a point source, some plane waves, or a boundary. Its time factor is exp(iωt).
/// </summary>
/// <param name="Wavelet">Its history, where responses are to become histories.</param>
public sealed record Cause(string Name, Wavelet Wavelet)
{
    public Source? Point { get; init; }

    /// <summary>Each is delayed by the time at which its own wavelet settles.</summary>
    public IReadOnlyList<PlaneWave> Waves { get; init; } = [];

    /// <summary>The index of a driven boundary; −1 if it is none.</summary>
    public int Boundary { get; init; } = -1;

    /// <summary>The angle by which its responses lead. Histories do not use this.</summary>
    public double PhaseDegrees { get; init; }

    /// <summary>exp(i · phase), which is exact at multiples of 90°.</summary>
    internal Complex PhaseFactor => new(double.CosPi(PhaseDegrees / 180), double.SinPi(PhaseDegrees / 180));

    internal static Complex PhaseOf(PlaneWave wave, Vec position, Complex omega) =>
        Complex.Exp(-Complex.ImaginaryOne * omega * (wave.Wavelet.Settles + wave.DelayAt(position)));
}

/// <param name="Values">For each mix, every output.</param>
public sealed record Response(Complex[][] Values, string? Warning = null);

/// <summary>
/// Solves at one angular frequency, which may lie below the real axis. Any number of threads may call it at once.
/// </summary>
/// <param name="mixes">For each right-hand side, the strength of every cause.</param>
public delegate Response FrequencySolve(Complex omega, Complex[][] mixes, ParallelOptions parallel);

/// <summary>A harmonic problem, set up by some method. This is all that the runtime knows of one.</summary>
/// <param name="Bytes">That each frequency takes while it is being solved.</param>
public sealed record FrequencyProblem(long Unknowns, double Bytes, FrequencySolve Solve)
{
    /// <summary>For a problem that takes only real frequencies, how long its response to a pulse lasts, in seconds.</summary>
    public double? Lasts { get; init; }
}
