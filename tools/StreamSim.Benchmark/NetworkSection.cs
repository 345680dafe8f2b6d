namespace StreamSim.Benchmark;

/// <summary>The cost of a network against its size: random trees of ducts, with a loop at every tenth node.</summary>
internal sealed class NetworkSection(Runner runner)
{
    public void Print()
    {
        Sections.Header("Edges", "Elements", "Set-up, µs per edge", "Loop, ns per edge and step", "Peak memory, MB");
        foreach (var edges in new[] { 10_000, 30_000, 100_000 })
        {
            var random = new Random(1);
            var rows = Enumerable
                .Range(1, edges)
                .Select(edge => (Edge: edge, Node: edge - edge / 10))
                .Select(row =>
                    $"e{row.Edge},n{Math.Max(0, row.Node - 1 - random.Next(20)) / 10 * 10},n{row.Node},{0.1 + 0.05 * random.NextDouble():F4},0.02"
                );
            File.WriteAllLines(Path.Combine(runner.Folder, "edges.csv"), rows.Prepend("name,from,to,length,diameter"));
            var run = runner.Run(
                """
                mesh { network { file = edges.csv, element-size = 0.2 }, degree = 4 }
                materials.air { type = acoustic, density = 1.2, vp = 343 }
                sources.s { type = monopole, node = n0, wavelet { type = ricker, frequency = 300 } }
                receivers.r.node = n50
                time { end = 0.02, step = 2e-5 }
                """
            );
            Sections.Row(
                $"{edges:N0}",
                $"{run.Elements:N0}",
                $"{1e6 * run.Setup / edges:F0}",
                $"{1e9 * run.Loop / run.Steps / edges:F0}",
                $"{run.PeakBytes / 1e6:N0}"
            );
        }
    }
}
