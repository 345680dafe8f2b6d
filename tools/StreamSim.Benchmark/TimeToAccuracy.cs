using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Validation;
using StreamSim.Validation.Exact;

namespace StreamSim.Benchmark;

/// <summary>
/// The time to a misfit of 0.1% after 50 wavelengths: a 20 Hz Ricker wavelet travels 7500 m along a channel with free sides,
/// against the sum of its image sources. Each choice of degree and scheme gets its cheapest mesh and step.
/// </summary>
internal sealed class TimeToAccuracy(Runner runner, Peer peer)
{
    private const double Goal = 0.001,
        Length = 8400,
        Height = 1200,
        End = 2.75,
        Interval = 0.005;

    private static readonly Vec Source = new(450, 500),
        Receiver = new(7950, 650);

    public void Print()
    {
        var theirs = peer.Measure("accuracy").Loop;
        Sections.Header("Solver", "Elements", "Step, ms", "Misfit", "Loop, s", "Times the peer");
        Sections.Row("peer", "", "", "", $"{theirs:F1}", "");
        foreach (var degree in new[] { 4, 8 })
        {
            var (text, misfit) = Cheapest(degree);
            var run = Enumerable.Range(0, 3).Select(_ => runner.Run(text)).MinBy(measured => measured.Loop)!;
            Sections.Row(
                $"fourth order, degree {degree}",
                $"{run.Elements:N0}",
                $"{1000 * End / run.Steps:F3}",
                $"{100 * misfit:F3}%",
                $"{run.Loop:F2}",
                $"{theirs / run.Loop:F0}"
            );
        }
    }

    /// <summary>Tries meshes and steps in order of their cost.</summary>
    private static (string Text, double Misfit) Cheapest(int degree)
    {
        double[]? exact = null;
        var candidates =
            from rows in Enumerable.Range(1, 8).Select(n => (degree == 4 ? 24 : 8) + n * (degree == 4 ? 2 : 1))
            from perSample in Enumerable.Range(4, 6)
            orderby rows * rows * perSample
            select Case(degree, rows, perSample);
        foreach (var text in candidates)
        {
            if (
                Recording.Load(text, new StreamSim.Cases.Diagnostics()) is { } stable
                && new Recording(stable.Solver) is var run
                && Outcome.Misfit(exact ??= Exact(run), run["r"]) is <= Goal and var misfit
            )
            {
                return (text, misfit);
            }
        }

        throw new InvalidOperationException($"no candidate at degree {degree} reaches the goal");
    }

    private static string Case(int degree, int rows, int stepsPerSample) =>
        $$"""
            mesh { box { min = [0, 0], max = [{{Length}}, {{Height}}], elements = [{{7
                * rows}}, {{rows}}] }, degree = {{degree}} }
            materials.m { type = acoustic, density = 2700, vp = 3000 }
            sources.s { type = monopole, position = {{Source.Describe(2)}}, wavelet { type = ricker, frequency = 20 } }
            receivers.r.position = {{Receiver.Describe(2)}}
            time { end = {{End}}, step = {{Interval / stepsPerSample}}, scheme = fourth-order }
            output.interval = {{Interval}}
            """;

    /// <summary>The echoes of the channel's ends arrive after the run is over.</summary>
    private static double[] Exact(Recording run) =>
        Synthesis.Histories(Synthesis.Wavelet("ricker", 20), run.Time, omega =>
            [
                (
                    from n in Enumerable.Range(-3, 7)
                    from side in new[] { 1, -1 }
                    select side
                        * new FullSpace(2).Scalar(omega / 3000, Receiver - Source with { Y = 2 * n * Height + side * Source.Y })
                ).Aggregate(Complex.Add),
            ]
        );
}
