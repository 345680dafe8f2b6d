using System.Net;
using System.Net.Sockets;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Watching;

public sealed class TelemetryTests : IDisposable
{
    private const string Long = Samples.Tank + "time.end = 30\ncheckpoint.every = 100 ms\n";

    private readonly Sandbox box = new() { Environment = { ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf" } };

    public void Dispose() => box.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_collector_receives_the_run_as_it_is_stored(bool isGrpc)
    {
        using var collector = new Collector(isGrpc);
        if (isGrpc)
        {
            // It is the default.
            box.Environment.Remove("OTEL_EXPORTER_OTLP_PROTOCOL");
        }

        (box.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"], box.Environment["OTEL_METRIC_EXPORT_INTERVAL"]) = (
            collector.Address,
            "100"
        );
        var run = new RunStore(box.PathOf("results"), Assert.Fail).Open(box.Simulate(Long, "--partitions", "2"));
        var (last, summary) = (collector.Exports[^1], run.Summary);
        double Value(string name, string unit, string label = "") =>
            last.Where(point =>
                    (point.Metric, point.Unit) == ($"streamsim.{name}", unit)
                    && point.Labels.Contains(summary.Id)
                    && (label == "" || point.Labels.Contains(label))
                )
                .Select(point => point.Value)
                .Aggregate((a, b) => a + b);

        Assert.Equal(
            (summary.Steps, 30, 0),
            (Value("run.step", "{step}"), Value("run.simulated_time", "s"), Value("run.time_left", "s"))
        );
        Assert.Equal(Recording.Of(Long).Energies.Last().Value, Value("run.energy", "J"), (a, b) => Math.Abs(a / b - 1) < 1e-9);
        Assert.Equal(
            (await TraceReader.Of(run).ReadWholeAsync())[..2].Max(trace => trace.Max(Math.Abs)),
            Value("run.peak.pressure", "Pa")
        );
        Assert.Equal(
            run.Manifest.Parts.Select(part => part.File)
                .Concat(run.Manifest.Checkpoints.Select(saved => saved.File))
                .Sum(file => file.Bytes),
            Value("store.usage", "By")
        );
        Assert.InRange(Value("partition.time", "s", "compute"), 1e-3, Value("partition.time", "s") - 1e-6);
        Assert.InRange(Value("partition.time", "s"), 0, 2 * summary.LoopSeconds);
        Assert.True(
            Value("run.rate", "{element_step}/s") > 0
                && Value("checkpoint.age", "s") > 0
                && Value("stream.backlog", "{block}") >= 0
        );

        // The partitions meet along one line of 12 elements of degree 4, and each sends at least a float per node of it.
        Assert.InRange(Value("partition.flux.io", "By") / summary.Steps, 2 * 49 * 4, 4 * 49 * 4);
        Assert.Contains(collector.Exports.SelectMany(export => export), point =>
            point.Metric == "streamsim.run.step" && point.Value > 0 && point.Value < summary.Steps
        );
        Assert.Equal(summary.CheckpointsWritten, collector.Spans.Count(span => span.Text(5) == "checkpoint"));
        Assert.Equal(
            summary.StoredSamples,
            collector
                .Spans.Where(span => span.Text(5) == "flush")
                .Sum(span => (long)span[9, 2].Single().Values<ulong>(3).Single())
        );
    }

    [Fact]
    public void Spans_nest_under_their_campaign_and_its_members_are_counted()
    {
        using var collector = new Collector();
        box.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Address;
        box.Write(
            "case.conf",
            Long + "checkpoint.every = 20 ms\nsweep.parameters.a { path = sources.shot.amplitude, values = [1, 2] }"
        );
        box.Run("sweep", "case.conf");
        var spans = collector.Spans.ToDictionary(span => span.Hex(2));
        string PathOf(Message span) => (span.Hex(4) is { Length: > 0 } parent ? PathOf(spans[parent]) + "/" : "") + span.Text(5);
        Assert.Superset(
            new HashSet<string>
            {
                "campaign",
                "campaign/run",
                "campaign/run/setup",
                "campaign/run/loop",
                "campaign/run/loop/checkpoint/flush",
            },
            spans.Values.Select(PathOf).ToHashSet()
        );
        Assert.Single(spans.Values.Select(span => span.Hex(1)).Distinct());
        Assert.Equal(
            2,
            collector
                .Exports[^1]
                .Single(point => point.Metric == "streamsim.campaign.member.count" && point.Labels.Contains("completed"))
                .Value
        );
    }

    [Fact]
    public void Only_the_signals_that_are_asked_for_are_sent()
    {
        using var collector = new Collector();
        (box.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"], box.Environment["OTEL_TRACES_EXPORTER"]) = (collector.Address, "none");
        box.Environment["OTEL_EXPORTER_OTLP_METRICS_ENDPOINT"] = collector.Address + "/elsewhere";
        box.Simulate(Samples.Tank);
        Assert.Equal(["/elsewhere"], collector.Paths);
    }

    /// <summary>The timeout is longer than a test may take, so the process ends only if it does not wait for it.</summary>
    [Fact]
    public void A_collector_that_never_answers_or_is_wrongly_named_is_reported_and_not_waited_for()
    {
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();
        box.Environment["OTEL_EXPORTER_OTLP_TIMEOUT"] = "600000";
        foreach (var endpoint in new[] { $"http://{silent.LocalEndpoint}", $"ftp://{silent.LocalEndpoint}" })
        {
            box.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = endpoint;
            box.Write("case.conf", Samples.Tank);
            Assert.Contains("warning: telemetry", box.Run("run", "case.conf").Errors);
        }

        Assert.True(silent.Pending());
    }

    [Fact]
    public void The_console_exporter_leaves_the_json_whole()
    {
        box.Write("case.conf", Samples.Tank);
        var exit = box.Run("run", "case.conf", "--json", "--telemetry", "console");
        Assert.Equal("completed", exit.Json.GetProperty("status").GetString());
        Assert.Matches(@"(?s)Activity\.DisplayName: +loop.*Metric Name: streamsim\.run\.step", exit.Errors);
        Assert.DoesNotContain("Metric Name", box.Run("run", "case.conf").Errors);
    }

    [FactNeeding("script")]
    public void Watch_follows_another_process_in_lines_or_on_a_terminal()
    {
        box.Write("case.conf", Samples.Tank + "time.end = 1e5\noutput.interval = 0.01");
        var run = box.Start("run", "case.conf", "--threads", "1");
        Sandbox.WaitUntil(() =>
            Directory.Exists(box.PathOf("results/runs"))
            && Directory.EnumerateFiles(box.PathOf("results/runs"), "live.samples", SearchOption.AllDirectories).Any()
        );
        box.Environment["TERM"] = "xterm";
        box.Environment["CI"] = box.Environment["GITHUB_ACTIONS"] = "";
        var terminal = box.StartProgram("script", "-qfec", $"stty cols 100 rows 20; '{Sandbox.Tool}' watch latest", "screen");
        Sandbox.WaitUntil(() => File.Exists(box.PathOf("screen")) && box.Read("screen").Contains('█'));
        var plain = box.Start("watch", "latest");
        Assert.StartsWith("Run ", plain.StandardError.ReadLine());
        Assert.Matches(
            @"^ +\d+%  step [\d,]+ of 70,000,000, .* left, t = .*element steps/s, energy .*J$",
            plain.StandardError.ReadLine()
        );

        box.Signal(run, "KILL");
        var exit = Sandbox.Finish(plain);
        Assert.Equal((1, 1), (exit.Code, Sandbox.Finish(terminal).Code));
        Assert.Contains("is interrupted", exit.Output);
        Assert.Matches("(?s) left.*rate .*element steps/s.*energy  [▁-█]+ ", box.Read("screen"));
    }
}
