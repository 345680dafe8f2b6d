using StreamSim.Store.Runs;
using StreamSim.Tests.Clustering;
using StreamSim.Tests.Support;

namespace StreamSim.Tests.Harmonics;

public sealed class HarmonicCommandTests : IDisposable
{
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void Responses_are_exported_queried_and_compared_and_kept_apart_from_histories()
    {
        var (run, histories) = (box.Simulate(HarmonicSamples.Room), box.Simulate(HarmonicSamples.ByName["histories"]));
        var rows = box.Csv(run, "--channel", "p").Trim().Split('\n');
        Assert.Equal(("frequency,r.p.re,r.p.im", 8), (rows[0], rows.Length));
        double[] Numbers(string row) => [.. row.Split(',').Select(double.Parse)];
        string Query(string sql) => box.Run("query", sql, "--format", "csv").Output.Trim().Split('\n')[^1].Trim();
        Assert.Equal(
            Numbers(rows[^1]),
            Numbers(Query("SELECT frequency, re, im FROM responses WHERE channel = 'p' AND source IS NULL ORDER BY frequency"))
        );
        Assert.Equal(
            histories,
            Query("SELECT string_agg(DISTINCT run_id) FROM (SELECT run_id FROM traces UNION SELECT run_id FROM peaks)")
        );
        var louder = box.Simulate(HarmonicSamples.Room + "sources.shot.amplitude = 1.5");
        Assert.Equal(0.5, box.Run("compare", louder, run, "--json").Json.GetProperty("misfit").GetDouble(), 1e-12);
        box.Refuses("holds frequency responses", "export", run, "--output", "a.wav");
        box.Refuses("holds frequency responses", "export", run, "--rate", "10");
        box.Refuses("extends a transient run", "resume", run, "--end", "20");
        box.Refuses("has no frequency responses", "plot", histories, "--kind", "field", "--output", "a.svg");
    }

    [Fact]
    public void A_scatterer_s_model_directivity_and_field_are_drawn()
    {
        var run = box.Simulate(HarmonicSamples.Scatterer + "receivers.map.grid { from = [-3, -3], to = [3, 3], count = [8, 8] }");
        foreach (
            var (kind, receivers, label) in new[]
            {
                ("response", "*", "phase"),
                ("directivity", "r-*", "330°"),
                ("field", "*", "real part"),
                ("model", "*", "receivers"),
            }
        )
        {
            box.Run("plot", run, "--kind", kind, "--receiver", receivers, "--output", "a.svg");
            Assert.Contains(label, box.Read("a.svg"));
        }

        box.Refuses("these are not on one", "plot", run, "--kind", "directivity", "--output", "a.svg");
    }

    [Fact]
    public void A_sweep_s_members_have_their_own_responses()
    {
        box.Write(
            "case.conf",
            HarmonicSamples.Room + "sweep.parameters.strength { path = sources.shot.amplitude, values = [1, 3] }"
        );
        var campaign = box.Run("sweep", "case.conf", "--json").Json.GetProperty("id").GetString()!;
        Assert.EndsWith(
            "\n3.0",
            box.Run(
                    "query",
                    "SELECT round(max(magnitude) / min(magnitude), 9) FROM responses WHERE frequency = 20",
                    "--format",
                    "csv"
                )
                .Output.Trim()
        );
        box.Run("plot", campaign, "--output", "a.svg");
        Assert.Contains("strength", box.Read("a.svg"));
    }

    [Fact]
    public void A_stored_run_stands_for_microphones_and_is_not_needed_again()
    {
        var heard = box.Simulate(
            HarmonicSamples.Scatterer
                + "sources = null\nboundaries.default { type = velocity, amplitude = 2 }\nreceivers.r.arc { radius = 1.2, count = 40 }\nharmonic.frequencies = 100"
        );
        var found = box.Simulate(
            $"{HarmonicSamples.Inverse}mesh.circle.elements = 60\nreconstruction.microphones = \"run:{heard}\"\nreceivers.wall.position = [0, 1]"
        );
        box.Run("delete", heard);
        Assert.Equal(2, double.Parse(box.Csv(found, "--channel", "vn.re").Trim().Split(',')[^1]), 0.01);
        box.Run("plot", found, "--kind", "model", "--output", "a.svg");
    }

    [Theory]
    [InlineData("room", "harmonic.frequencies.count = 150")]
    [InlineData("histories", "time.end = 0.5")]
    [Trait("Duration", "Long")]
    public void A_killed_run_goes_on_from_its_last_frequencies_to_the_same_bits(string sample, string setting)
    {
        var text = $"{HarmonicSamples.ByName[sample]}{setting}\nmesh.box.elements = [16, 12]\n";
        var expected = box.Csv(box.Simulate(text));
        box.Run("delete", "latest");
        box.Write("case.conf", text + "checkpoint.every = 100 ms");
        using var process = box.Start("run", "case.conf", "--threads", "1");
        Sandbox.WaitUntil(() => new RunStore(box.PathOf("results"), _ => { }).List() is [var run] && run.CheckpointsWritten > 1);
        process.Kill();
        process.WaitForExit();
        Assert.Contains("its last checkpoint is at step", box.Run("resume", "latest", "--partitions", "3").Errors);
        Assert.Equal(expected, box.Csv("latest"));
    }

    [Fact]
    [Trait("Duration", "Long")]
    public void Nodes_share_the_frequencies()
    {
        using var first = new Node();
        using var second = new Node(first);
        var spread = box.Simulate(HarmonicSamples.Scatterer, "--cluster", first.Address, "--nodes", "2");
        Assert.Equal(2, box.Run("show", spread, "--json").Json.GetProperty("nodes").GetArrayLength());
        Assert.Equal(box.Csv(box.Simulate(HarmonicSamples.Scatterer)), box.Csv(spread));
    }
}
