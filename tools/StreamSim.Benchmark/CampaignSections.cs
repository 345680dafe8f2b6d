using System.Diagnostics;
using System.Text.Json;
using static StreamSim.Benchmark.BenchmarkCases;
using static StreamSim.Benchmark.Sections;

namespace StreamSim.Benchmark;

/// <summary>The tables on sweeps and queries. Times are of whole processes unless they say otherwise.</summary>
internal sealed class CampaignSections(Runner runner, Peer peer)
{
    private const int Shots = 16;

    /// <summary>
    /// The peer's cost per element and step is from its own structured mesh, since it stores the same geometry for any.
    /// </summary>
    public void Survey()
    {
        Header(
            "16 shots, elastic",
            "Cores",
            "Single, ns",
            "Fused, ns",
            "Gain in the loop",
            "Gain over 16 whole runs",
            "Fused, times the peer"
        );
        foreach (
            var (name, dimension, peerCase, peerWork) in new[]
            {
                ("split triangles", 2, "2d-elastic", 200.0 * 200 * 1000),
                ("split tetrahedra", 3, "3d-elastic-deformed", 32.0 * 32 * 32 * 200),
            }
        )
        {
            var text = Unstructured(runner.Folder, dimension);
            var survey = text + $"sweep.parameters.x {{ path = sources.s.position.x, from = 400, to = 2800, count = {Shots} }}\n";
            var theirs = 1e9 * peer.Measure(peerCase).Loop / peerWork;
            foreach (var cores in new[] { 1, 2 })
            {
                var rounds = Enumerable
                    .Range(0, 2)
                    .Select(_ => (Single: runner.Run(text, cores), Fused: runner.Run(survey, cores, command: "sweep")))
                    .ToList();

                // With narrow vectors the shots make several batches, which run side by side on a core each.
                var (single, fused) = (
                    rounds.Min(round => round.Single.Nanoseconds),
                    rounds.Min(round => round.Fused.Nanoseconds * round.Fused.Threads / cores)
                );
                var whole = Shots * rounds.Min(round => round.Single.Process) / rounds.Min(round => round.Fused.Process);
                Row(
                    $"{name}, {rounds[0].Single.Elements:N0} elements",
                    $"{cores}",
                    $"{single:N0}",
                    $"{fused:N0}",
                    $"{single / fused:F2}",
                    $"{whole:F2}",
                    cores == 1 ? $"{theirs / fused:F1}" : ""
                );
            }
        }
    }

    public void Queries()
    {
        static string Grid(int speeds, int places) =>
            Tiny
            + $"sweep.parameters.vp {{ path = materials.m.vp, from = 1300, to = 1700, count = {speeds} }}\nsweep.parameters.x {{ path = sources.s.position.x, from = 10, to = 90, count = {places} }}\n";

        Header("Measure", "Result");
        var (few, many) = (Sweep("few", Grid(10, 1)), Sweep("many", Grid(100, 100)));
        Row("A tiny member, 10,000 in a sweep, fused", $"{many / 10:F1} ms");
        Row(
            "A tiny member, 500 in a sweep, each with its own model and not fused, on one core",
            $"{2 * Sweep("apart", Grid(500, 1) + "sweep.fuse = false", cores: 1):F1} ms"
        );
        Row("A sweep of 10 tiny members", $"{few:F2} s");
        Row("`runs --where` on 10,000 runs", $"{Best("many", "runs", "--where", "vp > 1600 and status = completed"):F2} s");
        Row(
            "`peaks` joined with `parameters` on 10,000 runs",
            $"{Best("many", "query", "SELECT p.value, max(peak) FROM peaks JOIN parameters p USING (run_id) WHERE name = 'vp' GROUP BY 1"):F2} s"
        );

        double OneRun(string store) =>
            Best(
                store,
                "query",
                $"FROM traces WHERE run_id = '{Path.GetFileName(Directory.EnumerateDirectories(Path.Combine(runner.Folder, store, "runs")).First())}'"
            );
        var rounds = Enumerable.Range(0, 3).Select(_ => (Few: OneRun("few"), Many: OneRun("many"))).ToList();
        Row(
            "One run's `traces`, among 10 runs and among 10,000",
            $"{rounds.Min(round => round.Few):F2} s and {rounds.Min(round => round.Many):F2} s"
        );

        Sweep(
            "long",
            Grid(10, 1)
                + "receivers = null\nreceivers.l.line { from = [5, 8], to = [95, 93], count = 100 }\ntime.end = 100\noutput.interval = 0.001"
        );
        var peak = 0L;
        var watch = Stopwatch.StartNew();
        var answer = runner.Command(
            "long",
            2,
            [
                "query",
                "SELECT count(*) AS n, max(abs(value)), avg(value * time), count(DISTINCT receiver) FROM traces",
                "--format",
                "json",
            ],
            process => peak = Math.Max(peak, process.PeakWorkingSet64)
        );
        Row(
            $"A scan of {JsonDocument.Parse(answer).RootElement[0].GetProperty("n").GetInt64():N0} samples",
            $"{watch.Elapsed.TotalSeconds:F2} s, {peak / 1e6:F0} MB"
        );
    }

    private double Sweep(string store, string text, int cores = 2) =>
        Seconds(store, cores, "sweep", runner.Write(text), "--threads", $"{cores}");

    private double Best(string store, params string[] arguments) => Enumerable.Range(0, 3).Min(_ => Seconds(store, 2, arguments));

    private double Seconds(string store, int cores, params string[] arguments)
    {
        var watch = Stopwatch.StartNew();
        runner.Command(store, cores, arguments);
        return watch.Elapsed.TotalSeconds;
    }
}
