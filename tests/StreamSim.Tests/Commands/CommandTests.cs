using Parquet;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Commands;

public sealed class CommandTests : IDisposable
{
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void A_newcomer_gets_from_an_example_to_a_picture()
    {
        Assert.Contains("Lamb's problem", box.Run("new").Output);
        box.Run("new", "lamb");
        box.Refuses("already exists", "new", "lamb");
        box.Refuses("did you mean \"lamb\"?", "new", "lamp");
        var check = box.Run("check", "lamb.conf").Output;
        Assert.All(
            ["mesh quality", "resolved frequency", "time step", "estimated memory", "estimated disk", "estimated time"],
            row => Assert.Contains(row, check)
        );
        Assert.False(Directory.Exists(box.PathOf("results")));

        var said = box.Run("run", "lamb.conf").Output.Split('\n').Select(line => line.Trim()).ToList();
        Assert.Equal(
            "PNG"u8,
            File.ReadAllBytes(box.PathOf(said.Single(line => line.StartsWith("picture", StringComparison.Ordinal))[9..]))
                .AsSpan(1, 3)
        );
        var next = said.FindAll(line => line.StartsWith("streamsim ", StringComparison.Ordinal));
        Assert.Equal(3, next.Count);
        next.ForEach(line => box.Run(line.Split(' ')[1..]));
    }

    [Fact]
    public void Runs_are_listed_newest_first_and_found_by_prefix()
    {
        Assert.Equal(0, box.Run("runs", "--json").Json.GetArrayLength());
        string[] ids =
        [
            box.Simulate(Samples.Tank, "--partitions", "3"),
            box.Simulate(Samples.Tank, "--set", "name=second", "--set", "time.end=0.1"),
        ];
        var runs = box.Run("runs", "--json").Json.EnumerateArray().ToList();
        Assert.Equal(ids.Reverse(), runs.Select(run => run.GetProperty("id").GetString()));
        Assert.Equal(
            ["tank", "completed", "288", "400", "0.001", "3"],
            new[] { "name", "status", "elements", "steps", "time_step", "partitions" }.Select(key =>
                runs[1].GetProperty(key).ToString()
            )
        );
        Assert.True(
            runs[1].GetProperty("loop_seconds").GetDouble() > 0 && Directory.Exists(runs[1].GetProperty("path").GetString())
        );
        Assert.Equal("second", box.Run("show", "latest", "--json").Json.GetProperty("name").GetString());
        Assert.Contains("b at [120, 60]: p vx vz", box.Run("show", ids[0][..7]).Output);
        Assert.True(File.Exists(box.PathOf("results/index.db")));
        box.Refuses("there is no run \"../runs\"", "show", "../runs");
        box.Refuses($"the latest run of that name is {ids[1]}", "show", "second");
    }

    [Fact]
    public async Task The_csv_holds_the_parquet_values_and_the_solvers()
    {
        var id = box.Simulate(Samples.Tank + "precision = double");
        var lines = box.Csv(id).TrimEnd().Split('\n');
        Assert.Equal("time,a.p,b.p,b.vx,b.vz", lines[0]);
        Assert.StartsWith("0.018,", lines[10]);
        double[] exported =
        [
            .. Enumerable.Range(1, 4).SelectMany(column => lines.Skip(1).Select(line => double.Parse(line.Split(',')[column]))),
        ];
        Assert.Equal(Recording.Of(Samples.Tank + "precision = double")[""], exported);

        await using var reader = await ParquetReader.CreateAsync(
            Directory.GetFiles(box.PathOf($"results/runs/{id}/traces")).Single()
        );
        Assert.Equal(["receiver", "channel", "time", "value"], reader.Schema.DataFields.Select(field => field.Name));
        var (channels, values) = (new string[exported.Length], new double[exported.Length]);
        using var group = reader.OpenRowGroupReader(0);
        await group.ReadAsync(reader.Schema.DataFields[1], channels.AsMemory()!);
        await group.ReadAsync(reader.Schema.DataFields[3], values.AsMemory());
        Assert.Equal(exported, values);
        Assert.Equal(("p", "vx"), (channels[401], channels[402]));
        Assert.Equal(
            $"time,b.vz\n0.2,{lines[101].Split(',')[4]}\n",
            box.Csv(id, "--receiver", "b", "--channel", "*z", "--from", "0.2", "--to", "0.201")
        );
    }

    [Fact]
    public void Stored_traces_are_the_same_bytes_on_any_partitions_and_threads()
    {
        var parts = new[] { "1 1", "2 2", "7 3" }
            .Select(counts => box.Simulate(Samples.Block, "--partitions", counts[..1], "--threads", counts[2..]))
            .Select(id => File.ReadAllBytes(box.PathOf($"results/runs/{id}/traces/part-000000.parquet")))
            .ToList();
        Assert.All(parts, part => Assert.Equal(parts[0], part));
    }

    [Fact]
    public void The_stored_case_runs_by_itself()
    {
        box.Write("my wavelet.csv", "0,0\n0.02,1\n0.04,-2\n0.06,1\n0.08,0\n");
        var id = box.Simulate(
            Samples.Tank + "sources.shot.wavelet { type = file, frequency = null, file = \"my wavelet.csv\" }",
            "--set",
            "mesh.degree=3"
        );
        File.Delete(box.PathOf("my wavelet.csv"));
        box.Run("run", $"results/runs/{id}/case.conf");
        Assert.Equal(box.Csv(id), box.Csv("latest"));
    }

    [Theory]
    [InlineData("traces", "time (ms)", "velocity (")]
    [InlineData("section", "time (ms)", "x (m)")]
    [InlineData("spectrum", "frequency (Hz)", "pressure (Pa/Hz)")]
    public void Plots_label_their_axes_with_units(string kind, string horizontal, string vertical)
    {
        box.Run("plot", box.Simulate(Samples.Tank), "--kind", kind, "--output", "figure.svg");
        var text = System.Xml.Linq.XDocument.Parse(box.Read("figure.svg")).Root!.Value;
        Assert.Contains(horizontal, text);
        Assert.Contains(vertical, text);
    }

    [Fact]
    public void A_slice_that_misses_the_fluid_shows_the_solid_alone()
    {
        box.Run("plot", box.Simulate(Samples.Lake), "--kind", "snapshot", "--slice", "z=50", "--output", "a.svg");
        Assert.Equal((true, false), (box.Read("a.svg").Contains("displacement uz"), box.Read("a.svg").Contains("pressure")));
    }

    [Fact]
    public void Bad_input_and_usage_exit_2_and_store_nothing()
    {
        box.Write("case.conf", Samples.Tank);
        box.Refuses("--set: time.step: 0.002 s is unstable", "run", "case.conf", "--json", "--set", "time.step=0.002");
        box.Refuses("KEY=VALUE", "check", "case.conf", "--set", "time.step");
        box.Refuses("missing.conf: there is no such file", "run", "missing.conf");
        box.Refuses("--partitions needs a whole number", "run", "case.conf", "--partitions", "0");
        box.Refuses("--store needs a folder", "run", "case.conf", "--store", "case.conf");
        box.Refuses("did you mean \"case.conf\"?", "run", "case");
        box.Refuses("\"rnu\" is not a command; did you mean \"run\"?", "rnu", "case.conf");
        box.Refuses("\"frobnicate\" is not a command; the choices are new, check, run", "frobnicate");
        box.Refuses("compare needs REFERENCE", "compare", "latest");
        box.Refuses("--format: \"mp3\" is not known; the choices are csv, mseed", "export", "latest", "--format", "mp3");
        box.Refuses("there are no runs", "export", "latest");
        box.Refuses(".png or .svg", "plot", "latest", "--output", "figure.pdf");
        Assert.False(Directory.Exists(box.PathOf("results")));
    }

    [Fact]
    public void Help_and_version_go_to_standard_output()
    {
        Assert.All(["run", "check", "new", "runs", "show", "export", "plot"], command =>
            Assert.Contains($"  {command} ", box.Run("--help").Output)
        );
        Assert.Matches(@"^\d+\.\d+\.\d+", box.Run("--version").Output);
    }
}
