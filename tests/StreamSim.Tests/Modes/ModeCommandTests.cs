using StreamSim.Tests.Clustering;
using StreamSim.Tests.Support;

namespace StreamSim.Tests.Modes;

public sealed class ModeCommandTests : IDisposable
{
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void Modes_and_their_shapes_are_exported_queried_drawn_and_compared()
    {
        var (run, lined) = (box.Simulate(ModeSamples.Room), box.Simulate(ModeSamples.Lined));
        var rows = box.Csv(run).Trim().Split('\n');
        Assert.Equal(("mode,frequency,decay,residual", 5), (rows[0], rows.Length));
        Assert.Equal(1, box.Run("show", run, "--json").Json.GetProperty("zero_modes").GetInt32());
        Assert.Contains($"{run}/modes.png", box.Run("show", run).Output);
        Assert.Equal(
            "85.0,0.0,0",
            Query(
                $"SELECT round(frequency, 2), decay, (SELECT count(*) FROM traces) + (SELECT count(*) FROM peaks) FROM modes WHERE run_id = '{run}' AND mode = 4"
            )
        );
        Assert.Equal(
            "true,0,true",
            Query(
                $"SELECT max(abs(abs(p) - abs(cos(pi() * z / 3)))) < 1e-4, count(p_im), (SELECT max(abs(p_im)) > 0.01 FROM shapes) FROM shapes WHERE run_id = '{run}' AND mode = 2"
            )
        );
        Assert.Equal(
            85 * Math.Atanh(0.1),
            double.Parse(Query($"SELECT decay FROM modes WHERE run_id = '{lined}' AND mode = 1")),
            1e-4
        );
        Assert.Equal(
            Math.Atanh(0.1) / Math.PI,
            box.Run("compare", lined, run, "--json").Json.GetProperty("traces")[0].GetProperty("misfit").GetDouble(),
            1e-5
        );
        box.Run("plot", run, "--mode", "3", "--output", "a.svg");
        Assert.Contains("3: 70.83 Hz, p", box.Read("a.svg"));
        box.Refuses("there is no mode 9", "plot", run, "--mode", "9", "--output", "a.svg");
        box.Refuses("holds modes", "export", run, "--output", "a.wav");
        box.Refuses("extends a transient run", "resume", run, "--end", "20");
    }

    /// <summary>The third mode is cos(πz / 2.5), which is flat on the slice across the shortest axis.</summary>
    [Fact]
    public void A_bulky_bodys_mode_is_sliced_where_it_varies()
    {
        var run = box.Simulate(ModeSamples.Room + "mesh.box { min = [0, 0, 0], max = [4, 3, 2.5], elements = [2, 2, 2] }");
        box.Run("plot", run, "--mode", "3", "--output", "a.svg");
        Assert.Contains("z (m) against", box.Read("a.svg"));
    }

    [Fact]
    public void A_sweep_gives_frequency_against_a_parameter()
    {
        box.Write(
            "case.conf",
            ModeSamples.Room + "modes.shapes = false\nsweep.parameters.speed { path = materials.air.vp, values = [320, 360] }"
        );
        var campaign = box.Run("sweep", "case.conf", "--json").Json.GetProperty("id").GetString()!;
        Assert.Equal(
            "40.0 45.0",
            Query(
                "SELECT string_agg(round(frequency, 3), ' ' ORDER BY value) FROM parameters JOIN modes USING (run_id) WHERE mode = 1"
            )
        );
        box.Run("plot", campaign, "--output", "a.svg");
        Assert.Contains("frequency against speed", box.Read("a.svg"));
        box.Refuses("holds modes", "plot", campaign, "--measure", "peak", "--output", "a.svg");
    }

    [Fact]
    public void A_mode_that_has_not_converged_is_not_stored_and_fails_the_run()
    {
        box.Write("case.conf", ModeSamples.Room + "modes.tolerance = 1e-20");
        var exit = box.Try("run", "case.conf", "--json");
        Assert.Equal(
            (1, "failed", 0),
            (exit.Code, exit.Json.GetProperty("status").GetString(), exit.Json.GetProperty("stored_samples").GetInt32())
        );
        Assert.Contains("mode 1 has not converged", exit.Json.GetProperty("error").GetString());
    }

    [Fact]
    public void A_model_with_fewer_modes_than_were_asked_for_keeps_those_it_has()
    {
        box.Write("case.conf", ModeSamples.Room + "mesh { degree = 1, box.elements = [1, 1] }");
        var exit = box.Try("run", "case.conf");
        Assert.Equal(1, exit.Code);
        Assert.Contains("3 of 4 were found; the model has only 3 modes", exit.Errors);
        Assert.Equal("3,3", Query("SELECT count(*), (SELECT max(mode) FROM shapes) FROM modes"));
    }

    [Fact]
    public void A_panel_drawn_to_scale_has_each_label_once()
    {
        box.Write("case.conf", ModeSamples.Room);
        box.Run("check", "case.conf", "--output", "a.svg");
        Assert.Equal(1, box.Read("a.svg").AsSpan().Count("z (m)"));
    }

    [Fact]
    public void A_mode_that_rounding_spoils_is_warned_of()
    {
        box.Write(
            "case.conf",
            ModeSamples.Room
                + "mesh.box { max = [1, 0.001], elements = [20, 2] }\nmaterials.air { type = elastic, density = 2000, vs = 180 }\nboundaries { default = free, xmin = rigid }"
        );
        Assert.Contains("rounding may move its first mode", box.Run("run", "case.conf").Errors);
    }

    [TheoryNeeding("/usr/lib/python3/dist-packages/meshio")]
    [InlineData("lined", "quad pressure pressure_im", "4.0 0.0 3.0")]
    [InlineData("shell", "quad displacement", "2.0 2.0 2.0")]
    [InlineData("fault", "line displacement", "0.0 0.0 400.0")]
    public void Meshio_reads_the_shapes(string sample, string contents, string extents)
    {
        box.Run("export", box.Simulate(ModeSamples.ByName[sample]), "--format", "vtk", "--output", "out");
        box.Run("plot", "latest", "--kind", "shapes", "--output", "a.png");
        const string Script =
            "import meshio, numpy; m = meshio.read('out/modes-0001.vtu'); print(m.cells[0].type, *sorted(m.point_data), *numpy.ptp(m.points, axis=0).round(6))";
        Assert.Equal($"{contents} {extents}", Sandbox.Finish(box.StartProgram("/usr/bin/python3", "-c", Script)).Output.Trim());
    }

    [Fact]
    [Trait("Duration", "Long")]
    public void A_run_that_is_stopped_while_it_solves_keeps_its_work_and_has_the_same_bits_on_any_threads()
    {
        var text = ModeSamples.Room + "modes.count = 60\nmesh.box.elements = [40, 30]\n";
        var expected = box.Csv(box.Simulate(text));
        box.Run("delete", "latest");
        box.Write("case.conf", text);
        var process = box.Start("run", "case.conf", "--threads", "1");
        Sandbox.WaitUntil(() =>
            Directory.Exists(box.PathOf("results/runs"))
            && Directory.EnumerateFiles(box.PathOf("results/runs"), "live.json", SearchOption.AllDirectories).Any()
        );
        box.Signal(process, "TERM");
        Assert.Equal(143, Sandbox.Finish(process).Code);
        Assert.Contains("its last checkpoint is at step", box.Run("resume", "latest").Errors);
        Assert.Equal((expected, "60"), (box.Csv("latest"), Query("SELECT count(DISTINCT mode) FROM shapes")));
    }

    [Fact]
    [Trait("Duration", "Long")]
    public void A_node_finds_the_same_modes()
    {
        using var node = new Node();
        var remote = box.Simulate(ModeSamples.Lined, "--cluster", node.Address);
        Assert.Equal(box.Csv(box.Simulate(ModeSamples.Lined)), box.Csv(remote));
        Assert.Equal(
            "1,2",
            Query(
                "SELECT count(DISTINCT total), count(*) FROM (SELECT sum(abs(p)::DECIMAL(18, 9)) AS total FROM shapes GROUP BY run_id)"
            )
        );
    }

    private string Query(string sql) => box.Run("query", sql, "--format", "csv").Output.Trim().Split('\n')[^1].Trim();
}
