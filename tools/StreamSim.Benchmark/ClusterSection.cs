using System.Diagnostics;
using static StreamSim.Benchmark.BenchmarkCases;
using static StreamSim.Benchmark.Sections;

namespace StreamSim.Benchmark;

/// <summary>
/// Two nodes on loopback, each held on one core, beside one process on both. The submitter shares those cores too.
/// </summary>
internal sealed class ClusterSection(Runner runner, string tool)
{
    public void Print()
    {
        var address = $"127.0.0.1:{Runner.FreePort()}";
        Process[] nodes =
        [
            Runner.Start([tool, "node", "--listen", address, "--threads", "1"], cores: 1),
            Runner.Start([tool, "node", "--join", address, "--threads", "1"], cores: 1, core: 1),
        ];
        try
        {
            (Measurement Local, Measurement Spread) Both(string text) =>
                (runner.Run(text, cores: 2), runner.Run(text, cores: 2, options: ["--cluster", address, "--nodes", "2"]));

            void Compare(string name, string text)
            {
                var rounds = Enumerable.Range(0, 2).Select(_ => Both(text)).ToList();
                var (local, spread) = (
                    rounds.Min(round => round.Local.Loop / round.Local.Steps),
                    rounds.Min(round => round.Spread.Loop / round.Spread.Steps)
                );
                Row(name, $"{1000 * local:F2}", $"{1000 * spread:F2}", $"{100 * local / spread:F0}%");
            }

            // Nodes serve many runs, so their code is compiled before any is measured.
            var bar =
                Cube(true, steps: 8000)
                + "mesh.box.elements = [64, 1, 1]\noutput.interval = 0.1\nsources.s.wavelet.frequency = 0.1\n";
            Both(bar);
            Header("3D elastic", "One process, ms a step", "Two nodes, ms a step", "Nodes' speed over the process's");
            foreach (var (elements, steps) in new[] { (32, 600), (64, 150) })
            {
                Compare(
                    $"{elements}³ elements, fluxes of {12 * Math.Pow(4 * elements + 1, 2) / 1000:F0} kB",
                    Cube(true, elements, steps)
                );
            }

            // With next to nothing to compute, a step takes as long as its message.
            Compare("A bar of 64 elements, fluxes of 300 B", bar);
        }
        finally
        {
            Array.ForEach(nodes, node => node.Kill());
            Array.ForEach(nodes, node => node.Dispose());
        }
    }
}
