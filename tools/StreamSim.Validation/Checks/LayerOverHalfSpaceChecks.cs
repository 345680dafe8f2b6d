using StreamSim.Validation.Exact;

namespace StreamSim.Validation.Checks;

/// <summary>
/// The case of LOH.1 with its pulse and its elements 2.5 times as long, which makes it over ten times cheaper.
/// <see cref="Loh1Command"/> checks a run of the full case.
/// </summary>
internal static class LayerOverHalfSpaceChecks
{
    private const double PulseWidth = 2.5 * Loh1.PulseWidth;

    public static IEnumerable<Check> All =>
        [
            new("LOH.1 with a longer pulse and elements of 500 m, worst of ten stations", "wavenumber integral", WorstStation)
            {
                IsLong = true,
            },
        ];

    private static Outcome WorstStation()
    {
        var run = Recording.Of(
            Examples.Text("papers/scec-loh1")
                + $$"""
                mesh.box { min = [-1000, -1000, -3000], max = [7000, 9000, 0], elements = [16, 20, 6] }
                sources.fault.wavelet.frequency = {{1 / (Math.PI * Math.Sqrt(2) * PulseWidth)}}
                sources.fault.wavelet.delay = {{Loh1.DelayInWidths * PulseWidth}}
                output.interval = 0.02
                """
        );
        var expected = Loh1.Velocities(run.Time, PulseWidth);
        double[][] computed = [.. Loh1.Stations.Select(station => run[station.Name])];
        var worst = expected.Zip(computed, Outcome.Misfit).Index().MaxBy(misfit => misfit.Item).Index;
        return Outcome.Traces(expected[worst], computed[worst], 0.005);
    }
}
