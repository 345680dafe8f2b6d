using System.Text.Json;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Commands;

/// <summary>The exports and the store, read by ObsPy and pyarrow as a user would read them.</summary>
public sealed class PythonReaderTests : IDisposable
{
    /// <summary>A Python that has both libraries. .ci/run puts a script of this name on the PATH.</summary>
    private const string Python = "streamsim-python";

    /// <summary>The source is at x = 300, between the two receivers. The checkpoints cut the run into several parts.</summary>
    private const string Survey =
        Samples.Tank
        + """
            time.end = 3
            checkpoint.every = 5 ms
            output.snapshots.interval = 0.2
            receivers = null
            receivers { "CI.PAS".position = [450, 200], WEST { position = [120.25, 60], record = velocity } }

            """;

    private const string Ultrasound = """
        mesh.box { min = [0, 0], max = [6 mm, 3 mm], elements = [12, 6] }
        materials.water { type = acoustic, density = 1000, vp = 1500 }
        sources.s { type = monopole, position = [2 mm, 1 mm], wavelet { type = ricker, frequency = 1 MHz } }
        receivers.R1.position = [4 mm, 2 mm]
        time.end = 30 us
        output.interval = 25 ns

        """;

    private const string Prelude = """
        import glob, json
        def describe(stream):
            return [dict(id=t.id, delta=t.stats.delta, start=t.stats.starttime.ns * 1e-9, data=t.data.tolist()) for t in stream]

        """;

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [FactNeeding(Python)]
    public async Task ObsPy_reads_the_values_and_headers_of_every_seismic_format()
    {
        var id = box.Simulate(Survey);
        box.Run("export", id, "--from", "0.1", "--output", "out.mseed");
        box.Run("export", id, "--from", "0.1", "--output", "out.sgy");
        Assert.DoesNotContain("warning", box.Run("export", id, "--from", "0.1", "--format", "sac", "--output", "sac").Errors);
        var read = Script(
            """
            import obspy
            mseed, sac, segy = obspy.read("out.mseed"), obspy.read("sac/*.sac"), obspy.read("out.sgy", unpack_trace_headers=True)
            sac_keys = ["b", "dist", "user0", "user1", "user2", "cmpaz", "cmpinc"]
            segy_keys = [
                "distance_from_center_of_the_source_point_to_the_center_of_the_receiver_group", "trace_identification_code",
                "scalar_to_be_applied_to_all_coordinates", "source_coordinate_x", "group_coordinate_x",
                "receiver_group_elevation", "delay_recording_time", "trace_value_measurement_unit"]
            result = dict(
                mseed=describe(mseed), sac=describe(sac), segy=describe(segy),
                encodings=[t.stats.mseed.encoding for t in mseed], units=[t.stats.sac.kuser0 for t in sac],
                sac_header=[float(sac[1].stats.sac[key]) for key in sac_keys],
                segy_headers=[[t.stats.segy.trace_header[key] for key in segy_keys] for t in segy],
                text=segy.stats.textual_file_header.decode())
            """
        );

        double[][] expected = [.. (await TraceReader.Of(Open(id)).ReadWholeAsync()).Select(trace => trace[50..])];
        foreach (var format in new[] { "mseed", "sac", "segy" })
        {
            JsonElement[] traces = [.. read.GetProperty(format).EnumerateArray()];
            Assert.All(traces, trace => Assert.Equal(0.002, trace.GetProperty("delta").GetDouble(), 1e-15));
            Assert.Equal(expected, traces.Select(trace => Numbers(trace, "data")), (a, b) => Outcome.Misfit(a, b) < 1e-12);

            // SEG-Y has no names, and keeps its start in the delay of the trace header.
            if (format != "segy")
            {
                Assert.Equal(
                    ["CI.PAS..CDH", "XX.WEST..CHE", "XX.WEST..CHZ"],
                    traces.Select(trace => trace.GetProperty("id").GetString())
                );
                Assert.All(traces, trace => Assert.Equal(0.1, trace.GetProperty("start").GetDouble(), 1e-8));
            }
        }

        Assert.Equal(["FLOAT64", "FLOAT64", "FLOAT64"], Field<string[]>(read, "encodings"));
        Assert.Equal(["Pa", "m/s", "m/s"], Field<string[]>(read, "units"));
        Assert.Equal([0.1, 0.17975, 120.25, 0, 60, 90, 90], Numbers(read, "sac_header"), (a, b) => Math.Abs(a - b) < 1e-7);
        Assert.Equal(
            [
                [150, 11, -10_000, 3_000_000, 4_500_000, 2_000_000, 100, 1],
                [-180, 14, -10_000, 3_000_000, 1_202_500, 600_000, 100, 6],
                [-180, 12, -10_000, 3_000_000, 1_202_500, 600_000, 100, 6],
            ],
            Field<int[][]>(read, "segy_headers")
        );
        Assert.StartsWith($"C 1 STREAMSIM RUN {id}: tank", Field<string>(read, "text"));
    }

    /// <summary>If a later ObsPy stops rounding, this test fails, and the warning can go.</summary>
    [FactNeeding(Python)]
    public async Task What_we_say_of_fine_intervals_is_what_ObsPy_does()
    {
        var id = box.Simulate(Ultrasound);
        box.Refuses("only whole microseconds up to 32767; use mseed or csv", "export", id, "--output", "out.sgy");
        box.Refuses("3.7E-08 s apart; use csv", "export", id, "--output", "odd.mseed", "--interval", "37ns");
        box.Run("export", id, "--output", "out.mseed");
        Assert.Contains("will read 2.5E-08 s as 0 s", box.Run("export", id, "--output", "out.sac").Errors);
        Assert.Contains("1.25E-06 s as 1E-06 s", box.Run("export", id, "--output", "thin.sac", "--interval", "1.25us").Errors);
        var read = Script(
            """
            import obspy
            result = dict(
                right=describe(obspy.read("out.mseed") + obspy.read("out.sac", round_sampling_interval=False)),
                rounded=[obspy.read(name)[0].stats.delta for name in ("out.sac", "thin.sac")])
            """
        );

        var expected = (await TraceReader.Of(Open(id)).ReadWholeAsync())[0];
        Assert.Equal([0, 1e-6], Numbers(read, "rounded"));
        Assert.Equal(2, read.GetProperty("right").GetArrayLength());
        foreach (var trace in read.GetProperty("right").EnumerateArray())
        {
            Assert.Equal(25e-9, trace.GetProperty("delta").GetDouble(), 1e-14);
            Assert.InRange(Outcome.Misfit(expected, Numbers(trace, "data")), 0, 1e-12);
        }
    }

    [FactNeeding(Python)]
    public async Task Pyarrow_reads_the_stores_files_and_a_querys_answer()
    {
        var id = box.Simulate(Survey);
        var harmonic = box.Simulate(Samples.Tank + "study = harmonic\nharmonic.frequencies = [3, 7]\nmesh.degree = 2");
        var modes = box.Simulate(Samples.Tank + "study = modes\nmodes.count = 3\nmesh.degree = 2");
        box.Run("query", "SELECT time, value FROM traces WHERE channel = 'vz' ORDER BY time", "--output", "answer.parquet");
        var read = Script(
            $$"""
            import pyarrow.parquet as pq
            files = dict(
                traces="results/runs/{{id}}/traces/*.parquet", peaks="results/runs/{{id}}/peaks.parquet", answer="answer.parquet",
                points="results/runs/{{id}}/snapshots/points.parquet", frame="results/runs/{{id}}/snapshots/frame-000001.parquet",
                responses="results/runs/{{harmonic}}/traces/*.parquet", modes="results/runs/{{modes}}/traces/*.parquet")
            tables = {name: pq.read_table(sorted(glob.glob(pattern))) for name, pattern in files.items()}
            for name, axis in (("traces", "time"), ("responses", "frequency")):
                tables[name] = tables[name].sort_by([(key, "ascending") for key in ("receiver", "channel", axis)])
            result = {name: dict(table.to_pydict(), schema=", ".join(f"{f.name} {f.type}" for f in table.schema))
                      for name, table in tables.items()}
            """
        );

        var expected = await TraceReader.Of(Open(id)).ReadWholeAsync();
        double[] times = [.. expected[0].Select((_, sample) => 2 * sample / 1000.0)];
        var traces = read.GetProperty("traces");
        Assert.Equal("receiver string, channel string, time double, value double", Field<string>(traces, "schema"));
        Assert.Equal(
            ["CI.PAS p", "WEST vx", "WEST vz"],
            Field<string[]>(traces, "receiver").Zip(Field<string[]>(traces, "channel"), (a, b) => $"{a} {b}").Distinct()
        );
        Assert.Equal([.. times, .. times, .. times], Numbers(traces, "time"));
        Assert.Equal(expected.SelectMany(trace => trace), Numbers(traces, "value"));
        Assert.Equal(expected.Select(trace => trace.Max(Math.Abs)), Numbers(read.GetProperty("peaks"), "peak"));
        Assert.Equal(times, Numbers(read.GetProperty("answer"), "time"));
        Assert.Equal(expected[2], Numbers(read.GetProperty("answer"), "value"));

        // The snapshot at 0.2 s has a point at the hydrophone, which is on a corner of the elements.
        var points = read.GetProperty("points");
        var distances = Numbers(points, "x").Zip(Numbers(points, "z"), (x, z) => double.Hypot(x - 450, z - 200)).ToList();
        var pressure = Numbers(read.GetProperty("frame"), "p")[distances.IndexOf(distances.Min())];
        Assert.Equal(expected[0][100], pressure, 1e-4 * Math.Abs(expected[0][100]));

        var responses = read.GetProperty("responses");
        var parts = await TraceReader.Of(Open(harmonic)).ReadWholeAsync();
        Assert.Equal([3, 7], Numbers(responses, "frequency")[..2]);
        Assert.Equal([parts[0], parts[1]], [Numbers(responses, "re")[..2], Numbers(responses, "im")[..2]]);

        // The tank's lowest mode is a quarter of a wave between its rigid floor and its free surface.
        Assert.Equal(1500 / (4 * 300.0), Numbers(read.GetProperty("modes"), "frequency")[0], 1e-4);
    }

    private static T Field<T>(JsonElement record, string name) => record.GetProperty(name).Deserialize<T>()!;

    private static double[] Numbers(JsonElement record, string name) => Field<double[]>(record, name);

    private StoredRun Open(string id) => new RunStore(box.PathOf("results"), Assert.Fail).Open(id);

    /// <summary>Runs Python that leaves its findings in a variable named result.</summary>
    private JsonElement Script(string code)
    {
        var done = Sandbox.Finish(box.StartProgram(Python, "-c", $"{Prelude}{code}\nprint(json.dumps(result))"));
        Assert.True(done.Code == 0, done.Errors);
        return done.Json;
    }
}
