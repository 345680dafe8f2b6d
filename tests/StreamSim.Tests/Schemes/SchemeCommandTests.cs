using StreamSim.Tests.Clustering;
using StreamSim.Tests.Support;

namespace StreamSim.Tests.Schemes;

public sealed class SchemeCommandTests : IDisposable
{
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void Check_shows_the_levels_and_the_gain()
    {
        box.Run("new", "thin-bed");
        var shown = box.Run("check", "thin-bed.conf").Output;
        Assert.Matches(@"levels +0: [\d,]+ elements, 1× a step\n +\d+: [\d,]+ elements, \d+× a step", shown);
        Assert.Matches(@"predicted gain +[2-9]\.\d\d times", shown);
    }

    [Fact]
    public void One_case_sweeps_over_methods_and_they_agree()
    {
        box.Write(
            "case.conf",
            Samples.Tank
                + """
                sources.shot { width = 10, wavelet.frequency = 8 }
                dual-primal.fine.xmin = 400
                mesh.refine = 2
                sweep.parameters.scheme { path = time.scheme, values = [leapfrog, local, rk4, dual-primal, crank-nicolson, domain-splitting] }
                """
        );
        box.Run("sweep", "case.conf");
        var rows = box.Run(
                "query",
                "SELECT method, peak FROM runs JOIN peaks USING (run_id) WHERE receiver = 'a' ORDER BY method DESC",
                "--format",
                "json"
            )
            .Json.EnumerateArray()
            .ToList();
        Assert.Equal(
            ["spectral-elements", "linear-elements", "dual-primal", "dg"],
            rows.Select(row => row.GetProperty("method").GetString()).Distinct()
        );
        Assert.All(rows, row =>
            Assert.InRange(row.GetProperty("peak").GetDouble() / rows[0].GetProperty("peak").GetDouble(), 0.95, 1.05)
        );
    }

    [Fact]
    [Trait("Duration", "Long")]
    public void Nodes_give_the_bits_of_a_local_run()
    {
        using var first = new Node();
        using var second = new Node(first);
        foreach (var name in new[] { "local", "dg, local", "dual-primal" })
        {
            var text = SchemeSamples.ByName[name] + "\ntime.end = 0.2";
            Assert.Equal(
                box.Csv(box.Simulate(text)),
                box.Csv(box.Simulate(text, "--cluster", first.Address, "--nodes", "2", "--partitions", "4"))
            );
        }
    }

    /// <summary>The growth that the method's bound allows, at twice the automatic step.</summary>
    [Fact]
    public void The_energy_guard_stops_domain_splitting_at_a_long_step()
    {
        var paper = Path.Combine(Sandbox.Repository, "configs", "papers", "domain-splitting-crank-nicolson.conf");
        var exit = box.Try(
            "run",
            paper,
            "--set",
            "time.step = 0.004",
            "--set",
            "output.interval = 0.02",
            "--set",
            "time.end = 150"
        );
        Assert.Equal(1, exit.Code);
        Assert.Contains("the energy has grown", exit.Errors);
        Assert.Contains("a larger splitting.overlap", exit.Errors);
    }

    [Fact]
    public void A_line_is_drawn_and_exported()
    {
        var paper = Path.Combine(Sandbox.Repository, "configs", "papers", "dual-primal-local-time-step.conf");
        box.Run("check", paper, "--output", "model.png");
        box.Run("run", paper);
        box.Run("export", "latest", "--format", "segy", "--output", "line.sgy");
        var rows = box.Csv("latest")
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Skip(1)
            .Select(row => Array.ConvertAll(row.Split(','), double.Parse))
            .ToList();
        Assert.Equal(0.75, rows.MaxBy(row => row[2])![0], 0.011);
        Assert.InRange(rows.Where(row => row[0] > 0.6).Max(row => Math.Abs(row[1])), 0, 1e-3);
    }
}
