using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Validation.Exact;

/// <summary>
/// SCEC's benchmark LOH.1, solved by wavenumber integration. Its parameters are written out again here, so that the case file
/// and its reader are under test too.
/// </summary>
internal static class Loh1
{
    /// <summary>The standard deviation of the Gaussian moment rate in the full case, in seconds.</summary>
    public const double PulseWidth = 0.06;

    /// <summary>The moment rate peaks this many standard deviations after time zero.</summary>
    public const double DelayInWidths = 6;

    private const double Moment = 1e18;
    private const double SourceDepth = 2000;

    private static readonly LayeredHalfSpace Ground = new(
        [new Layer(new Rock(Density: 2600, Vp: 4000, Vs: 2000), Thickness: 1000)],
        new Rock(Density: 2700, Vp: 6000, Vs: 3464)
    );

    public static IReadOnlyList<(string Name, Vec Place)> Stations { get; } =
    [.. Enumerable.Range(1, 10).Select(number => ($"station-{number:D2}", new Vec(600 * number, 800 * number)))];

    /// <summary>For each station, the histories of vx, vy and vz, end to end.</summary>
    /// <param name="refinement">See <see cref="WavenumberIntegral"/>.</param>
    public static double[][] Velocities(TimeGrid time, double pulseWidth, double refinement = 1)
    {
        var strikeSlip = new Matrix3(new Vec(0, Moment), new Vec(Moment, 0), default);
        Vec[] places = [.. Stations.Select(station => station.Place)];
        var integral = new WavenumberIntegral(Ground, strikeSlip, SourceDepth, places, time.Samples * time.Interval, refinement);

        // The velocity follows from the moment rate as the displacement does from the moment.
        double Rate(double t) =>
            Math.Exp(-Math.Pow(t / pulseWidth - DelayInWidths, 2) / 2) / (pulseWidth * Math.Sqrt(2 * Math.PI));
        return [.. Synthesis.Histories(Rate, time, integral.Displacements).Chunk(3 * (int)time.Samples)];
    }
}
