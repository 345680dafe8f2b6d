using System.Buffers.Binary;
using System.Text.Json;
using DuckDB.NET.Data;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Commands;

/// <summary>Every export, read back by programs that we did not write.</summary>
public sealed class ExportTests : IDisposable
{
    private const string Python = "/usr/bin/python3",
        Modules = "/usr/lib/python3/dist-packages/";

    /// <summary>Its checkpoints cut it into several parts, so that the writers have to join them.</summary>
    private const string Survey =
        Samples.Tank
        + """
            time.end = 6
            checkpoint.every = 5 ms
            receivers = null
            receivers { "CI.PAS".position = [450, 210], a-long-name { position = [120.25, 60], record = velocity } }

            """;

    private const string Ultrasound = """
        mesh.box { min = [0, 0], max = [6 mm, 3 mm], elements = [12, 6] }
        materials.water { type = acoustic, density = 1000, vp = 1500 }
        sources.s { type = monopole, position = [2 mm, 1 mm], wavelet { type = ricker, frequency = 1 MHz } }
        receivers.R1.position = [4 mm, 2 mm]
        time.end = 12 us
        output.interval = 10 ns

        """;

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [TheoryNeeding("/usr/bin/mseed2sac", "/usr/bin/sac2mseed")]
    [InlineData("mseed")]
    [InlineData("sac")]
    public void Libmseed_reads_the_seismograms(string format)
    {
        var id = box.Simulate(Survey);
        var said = box.Run("export", id, "--format", format, "--output", "out", "--from", "0.1").Errors;
        Assert.Contains("\"a-long-name\", so it is written as 00001", said);
        if (format == "sac")
        {
            Assert.Equal(
                ["CI.PAS.p.sac", "a-long-name.vx.sac", "a-long-name.vz.sac"],
                Directory.GetFiles(box.PathOf("out")).Select(Path.GetFileName).Order(StringComparer.Ordinal)
            );
            Outside("sac2mseed", ["-e", "4", "-o", "converted", .. Directory.GetFiles(box.PathOf("out"))]);
        }

        Outside("mseed2sac", "-f", "1", format == "sac" ? "converted" : "out");
        foreach (
            var (code, expected) in new[] { "CI.PAS..CDH", "XX.00001..CHE", "XX.00001..CHZ" }.Zip(
                Columns(id, "--from", "0.1").Skip(1)
            )
        )
        {
            var (header, values) = ReadText(Assert.Single(Directory.GetFiles(box.Folder, $"{code}.*.1970.001.000000.SACA")));
            Assert.Equal((0.002, 100), (header[0], header[75]));
            Assert.InRange(Outcome.Misfit(expected, values), 0, 1e-6);
        }
    }

    [TheoryNeeding("/usr/bin/mseed2sac")]
    [InlineData(Ultrasound, 1e-8)]
    [InlineData(Samples.Tank + "receivers.b = null\noutput.interval = 0.0024\ntime.end = 3", 0.0024)]
    [InlineData(Samples.Tank + "receivers.b = null\noutput.interval = 0.00123457\ntime.end = 3", 0.00123457)]
    public void MiniSeed_keeps_odd_rates_in_one_piece(string text, double interval)
    {
        var id = box.Simulate(text);
        box.Run("export", id, "--output", "out.mseed");
        Outside("mseed2sac", "-f", "1", "out.mseed");
        var (header, values) = ReadText(Assert.Single(Directory.GetFiles(box.Folder, "*.SACA")));
        Assert.Equal(interval, header[0], 1e-6 * interval);
        Assert.InRange(Outcome.Misfit(Columns(id)[1], values), 0, 1e-6);
    }

    [FactNeeding(Modules + "segyio")]
    public void Segyio_reads_the_traces_and_their_geometry()
    {
        var id = box.Simulate(Survey);
        box.Run("export", id, "--output", "out.sgy", "--from", "100ms");
        var read = Script(
            """
            import segyio
            from segyio import TraceField as F
            f = segyio.open("out.sgy", ignore_geometry=True)
            keys = [F.TraceIdentificationCode, F.SourceGroupScalar, F.SourceX, F.GroupX, F.ReceiverGroupElevation, F.offset, F.TRACE_SAMPLE_INTERVAL]
            result = dict(text=bytes(f.text[0]).decode(), times=f.samples[:2].tolist(), traces=f.trace.raw[:].tolist(), header=[f.header[2][key] for key in keys])
            """
        );
        Assert.StartsWith($"C 1 STREAMSIM RUN {id}: tank", read.GetProperty("text").GetString());
        Assert.Equal([100, 102], Numbers(read.GetProperty("times")));
        Assert.Equal([12, -10_000, 3_000_000, 1_202_500, 600_000, -180, 2000], Numbers(read.GetProperty("header")));
        Assert.Equal(Columns(id, "--from", "0.1")[1..], read.GetProperty("traces").EnumerateArray().Select(Numbers), (a, b) =>
            Outcome.Misfit(a, b) < 1e-12
        );
    }

    /// <summary>The source is at [300, 300]. A line that runs mostly along y has negative offsets towards −y.</summary>
    [Theory]
    [InlineData("[0, 700], to = [600, -100]", new[] { 500, 0, -500 })]
    [InlineData("[0, 0], to = [0, 600]", new[] { -424, 300, 424 })]
    [InlineData("[600, 200], to = [0, 400]", new[] { 316, 0, -316 })]
    public void The_sign_of_an_offset_follows_the_line_of_receivers(string ends, int[] expected)
    {
        var id = box.Simulate(
            $$"""
            mesh { box { min = [0, -100, 0], max = [600, 700, 200], elements = [3, 4, 1] }, degree = 2 }
            materials.water { type = acoustic, density = 1000, vp = 1500 }
            sources.s { type = monopole, position = [300, 300, 100], wavelet { type = ricker, frequency = 2 } }
            receivers.r.line { from = {{ends.Replace("]", ", 50]")}}, count = 3 }
            time.end = 0.9
            output.interval = 0.1
            """
        );
        int[] Offsets(params string[] options)
        {
            box.Run(["export", id, "--output", "out.sgy", "--interval", "25ms", .. options]);
            var traces = File.ReadAllBytes(box.PathOf("out.sgy")).Skip(3600).Chunk(240 + 4 * 37);
            return [.. traces.Select(trace => BinaryPrimitives.ReadInt32BigEndian(trace.AsSpan(36)))];
        }

        Assert.Equal(expected, Offsets());
        Assert.Equal([expected[2]], Offsets("--receiver", "r-3"));
    }

    [FactNeeding("/usr/bin/sox")]
    public void Sox_reads_the_sound_and_writes_wavelets_that_we_read()
    {
        var id = box.Simulate(Survey);
        var said = box.Run("export", id, "--output", "out.wav", "--channel", "v*").Errors;
        var lines = Outside("sox", "out.wav", "-t", "dat", "-")
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        Assert.Equal(["; Sample Rate 500", "; Channels 2"], lines[..2]);
        var fullScale = double.Parse(said.Split("full scale is ")[1].Split(' ')[0]);
        double[] heard =
        [
            .. lines[2..].Select(line => fullScale * double.Parse(line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[2])),
        ];
        Assert.InRange(Outcome.Misfit(Columns(id)[3], heard), 0, 1e-6);

        foreach (
            var encoding in new[] { "-b 8", "-b 16", "-b 24", "-b 32", "-b 32 -e floating-point", "-b 64 -e floating-point" }
        )
        {
            Outside(
                "sox",
                [
                    "-D",
                    "-r",
                    "1000",
                    "-n",
                    .. encoding.Split(' '),
                    "-c",
                    "2",
                    "tone.wav",
                    "synth",
                    "0.2",
                    "sine",
                    "10",
                    "sine",
                    "25",
                    "vol",
                    "0.5",
                ]
            );
            var (text, file) = (
                Samples.Tank + "sources.shot.wavelet { type = file, frequency = null, file = tone.wav }\n",
                ("tone.wav", File.ReadAllBytes(box.PathOf("tone.wav")))
            );
            Assert.Equal(
                0.5 * double.SinPi(50 * 0.1125),
                Recording.Load(text + "sources.shot.wavelet.channel = 2", file).Experiment.Sources[0].Wavelet.At(0.1125),
                0.01
            );
            Assert.Contains("it has 2 channels", Samples.Errors(text, file));
            Assert.Contains("cut short", Samples.Errors(text, (file.Item1, file.Item2[..^40])));
        }
    }

    [TheoryNeeding(Modules + "meshio")]
    [InlineData(
        Samples.Sea
            + "receivers { h { position = [200, 350], record = pressure }, g { position = [300, 100], record = displacement } }",
        "quad",
        "[200, 0, 350]",
        "[300, 0, 100]",
        0.4
    )]
    [InlineData(
        Samples.Lake
            + "receivers { h { position = [100, 200, 200], record = pressure }, g { position = [200, 100, 0], record = displacement } }",
        "hexahedron",
        "[100, 200, 200]",
        "[200, 100, 0]",
        0.2
    )]
    public void Meshio_reads_the_snapshots(string text, string cell, string wet, string dry, double time)
    {
        var id = box.Simulate(text);
        box.Run("export", id, "--output", "series/wave.pvd");
        Assert.Contains("600 s is outside the run", box.Run("plot", id, "--time", "600", "--output", "snapshot.png").Errors);
        box.Run("check", "case.conf", "--output", "model.png");
        var read = Script(
            $$"""
            import meshio, numpy, xml.etree.ElementTree as xml
            frames = {float(entry.get("timestep")): entry.get("file") for entry in xml.parse("series/wave.pvd").iter("DataSet")}
            m = meshio.read("series/" + frames[{{time}}])
            at = lambda x: numpy.linalg.norm(m.points - x, axis=1).argmin()
            corners = m.points[m.cells[0].data]
            sides = [corners[:, k] - corners[:, 0] for k in (1, 3, 4)[:corners.shape[1] // 4 + 1]]
            size = numpy.linalg.det(numpy.stack(sides if len(sides) == 3 else [side[:, ::2] for side in sides], 1))
            result = dict(cell=m.cells[0].type, filled=float(size.sum() / numpy.prod([x for x in numpy.ptp(m.points, axis=0) if x])),
                          values=[float(m.point_data["pressure"][at({{wet}})]), *m.point_data["displacement"][at({{dry}})][::2].tolist()])
            """
        );
        Assert.Equal(cell, read.GetProperty("cell").GetString());
        Assert.Equal(1, read.GetProperty("filled").GetDouble(), 1e-9);
        double[] recorded =
        [
            .. new[] { "h p", "g ux", "g uz" }.Select(trace =>
                Columns(id, "--receiver", trace[..1], "--channel", trace[2..], "--from", $"{time}")[1][0]
            ),
        ];
        Assert.Equal(recorded, Numbers(read.GetProperty("values")), (a, b) => a != 0 && Math.Abs(b / a - 1) < 1e-5);
    }

    [Fact]
    public void DuckDb_reads_the_parts_directly()
    {
        var id = box.Simulate(Survey);
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        using var query = connection.CreateCommand();
        query.CommandText =
            $"SELECT time, value FROM '{box.PathOf($"results/runs/{id}/traces/*.parquet")}' WHERE receiver = 'a-long-name' AND channel = 'vz' ORDER BY time";
        using var rows = query.ExecuteReader();
        var columns = Columns(id);
        Assert.Equal(
            columns[0].Zip(columns[3]),
            rows.Cast<System.Data.IDataRecord>().Select(row => (row.GetDouble(0), row.GetDouble(1)))
        );
    }

    [Fact]
    public void Resampling_gives_the_samples_of_a_finer_or_coarser_run()
    {
        var (coarse, fine) = (
            box.Simulate(Survey + "time.step = 0.0005"),
            box.Simulate(Survey + "time.step = 0.0005\noutput.interval = 0.0005")
        );
        Assert.Equal(Columns(fine)[0], Columns(coarse, "--rate", "2kHz")[0]);
        Assert.InRange(Outcome.Misfit(Columns(fine)[1], Columns(coarse, "--rate", "2kHz")[1]), 0, 1e-3);
        Assert.InRange(Outcome.Misfit(Columns(coarse)[1], Columns(fine, "--interval", "2ms")[1]), 0, 1e-3);
    }

    [Fact]
    public void The_band_pass_has_Butterworths_gain()
    {
        var id = box.Simulate(
            Samples.Tank
                + "boundaries { default = pml, zmax = pml }\ntime.end = 4\noutput.interval = 0.001\ncheckpoint.every = 5 ms"
        );
        var (plain, filtered) = (Columns(id)[1], Columns(id, "--bandpass", "15", "30")[1]);
        static double Size(double[] trace, double f) =>
            double.Hypot(
                trace.Select((x, n) => x * double.CosPi(0.002 * f * n)).Sum(),
                trace.Select((x, n) => x * double.SinPi(0.002 * f * n)).Sum()
            );
        Assert.All([8.0, 15, 21, 30, 40], f =>
            Assert.Equal(
                1 / Math.Sqrt((1 + Math.Pow(15 / f, 8)) * (1 + Math.Pow(f / 30, 8))),
                Size(filtered, f) / Size(plain, f),
                0.005
            )
        );
        Assert.Equal(filtered[100..], Columns(id, "--bandpass", "15", "30", "--from", "0.1")[1]);
        box.Refuses("half the run's sampling rate", "export", id, "--bandpass", "15", "500");
    }

    [Fact]
    public void What_a_format_cannot_hold_is_refused_or_mapped_with_a_message()
    {
        var id = box.Simulate(Ultrasound + "output.interval = 12 ns");
        box.Write("out.sgy", "precious");
        box.Refuses("SEG-Y cannot hold an interval of 1.2E-08 s", "export", id, "--output", "out.sgy");
        Assert.Equal("precious", box.Read("out.sgy"));
        Assert.Contains("is resampled to 83333334 Hz", box.Run("export", id, "--output", "out.wav").Errors);
        box.Refuses("has no snapshots", "export", id, "--format", "vtk", "--output", "vtk");
        box.Refuses(
            "SAC holds 32-bit values",
            "export",
            box.Simulate(Ultrasound + "sources.s.amplitude = 1e60"),
            "--format",
            "sac",
            "--output",
            "sac"
        );
        box.Refuses(
            "70,001 samples in a trace",
            "export",
            box.Simulate(Samples.Tank + "time.end = 70\noutput.interval = 0.001"),
            "--output",
            "long.sgy"
        );
        Assert.Equal(["case.conf", "out.sgy", "out.wav"], Directory.GetFiles(box.Folder).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void Names_stay_text()
    {
        string[] names = ["../x", "a,b", "=1+1", "say \\\"hi\\\"", "<svg>&", "A", "a"];
        var id = box.Simulate(
            Samples.Tank
                + "name = \"../[red]<b>\"\nreceivers = null\n"
                + string.Join('\n', names.Select(name => $"receivers.\"{name}\".position = [100, 100]"))
        );
        Assert.Equal("time,../x.p,\"a,b.p\",\"'=1+1.p\",\"say \"\"hi\"\".p\",<svg>&.p,A.p,a.p", box.Csv(id).Split('\n')[0]);
        box.Run("export", id, "--format", "sac", "--output", "deep/sac");
        Assert.Equal(names.Length, Directory.GetFiles(box.PathOf("deep/sac")).Length);
        Assert.Equal(names.Length, Directory.GetFiles(box.Folder, "*.sac", SearchOption.AllDirectories).Length);
        box.Run("plot", id, "--kind", "traces", "--output", "names.svg");
        Assert.Contains("<svg>&.p", System.Xml.Linq.XDocument.Parse(box.Read("names.svg")).Root!.Value);
        Assert.Contains("../[red]<b>", box.Run("runs").Output);
    }

    private static double[] Numbers(JsonElement array) => [.. array.EnumerateArray().Select(number => number.GetDouble())];

    /// <summary>Alphanumeric SAC: 22 lines of numbers, 8 of strings, and the samples.</summary>
    private static (double[] Header, double[] Values) ReadText(string path)
    {
        static double[] Parse(string[] lines) =>
            [.. lines.SelectMany(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Select(double.Parse)];
        var lines = File.ReadAllLines(path);
        return (Parse(lines[..22]), Parse(lines[30..]));
    }

    private double[][] Columns(string id, params string[] options)
    {
        var rows = box.Csv(id, options)
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Skip(1)
            .Select(line => line.Split(','))
            .ToList();
        return [.. rows[0].Select((_, column) => rows.Select(row => double.Parse(row[column])).ToArray())];
    }

    private string Outside(string program, params string[] arguments)
    {
        var done = Sandbox.Finish(box.StartProgram(program, arguments));
        Assert.True(done.Code == 0, done.Errors);
        return done.Output;
    }

    private JsonElement Script(string code) =>
        JsonDocument.Parse(Outside(Python, "-c", code + "\nimport json\nprint(json.dumps(result))")).RootElement;
}
