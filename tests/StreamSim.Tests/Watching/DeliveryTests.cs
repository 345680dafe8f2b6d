using System.Net;
using System.Net.Sockets;
using StreamSim.Tests.Support;

namespace StreamSim.Tests.Watching;

/// <summary>Telemetry either reaches its collector or is reported as lost, and the run succeeds in both cases.</summary>
public sealed class DeliveryTests : IDisposable
{
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Theory]
    [InlineData(false, 401, 0, "otlp", "401 (Unauthorized); OTEL_EXPORTER_OTLP_HEADERS")]
    [InlineData(false, 503, 0, "none", "503 (Service Unavailable)")]
    [InlineData(true, 401, 0, "none", "401 (Unauthorized); OTEL_EXPORTER_OTLP_HEADERS")]
    [InlineData(true, 200, 16, "otlp", "gRPC status Unauthenticated; OTEL_EXPORTER_OTLP_HEADERS")]
    public void A_collector_that_refuses_is_reported_once(bool isGrpc, int http, int grpc, string metrics, string cause)
    {
        using var collector = new Collector(isGrpc) { HttpStatus = http, GrpcStatus = grpc };
        box.Environment["OTEL_METRICS_EXPORTER"] = metrics;
        box.Environment["OTEL_EXPORTER_OTLP_HEADERS"] = "authorization=opensesame";
        var warning = Assert.Single(Warnings(collector.Address, isGrpc));
        Assert.Contains($"an export to {collector.Address}/", warning);
        Assert.Contains(cause, warning);
        Assert.DoesNotContain("opensesame", warning);
    }

    [Theory]
    [Trait("Duration", "Long")]
    [InlineData(false)]
    [InlineData(true)]
    public void A_collector_that_is_not_running_is_reported(bool isGrpc)
    {
        // The port is bound, so that no other program has it, but nothing listens.
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        Assert.Contains("refused", Assert.Single(Warnings($"http://{closed.LocalEndPoint}", isGrpc)));
    }

    [Theory]
    [InlineData(false, "none")]
    [InlineData(true, "none")]
    [InlineData(false, "otlp")]
    public void A_slow_collector_gets_the_last_spans(bool isGrpc, string metrics)
    {
        using var collector = new Collector(isGrpc) { Delay = TimeSpan.FromSeconds(1.5) };
        box.Environment["OTEL_METRICS_EXPORTER"] = metrics;
        Assert.Empty(Warnings(collector.Address, isGrpc));
        Assert.Contains(collector.Spans, span => span.Text(5) == "run");
    }

    [Fact]
    [Trait("Duration", "Long")]
    public void Spans_that_overflow_the_queue_are_counted()
    {
        using var collector = new Collector { Delay = TimeSpan.FromSeconds(0.5) };
        box.Environment["OTEL_BSP_MAX_QUEUE_SIZE"] = "1";
        box.Environment["OTEL_BSP_MAX_EXPORT_BATCH_SIZE"] = "1";
        var warnings = Warnings(collector.Address, isGrpc: false, "time.end = 4\ncheckpoint.every = 1 ms");
        Assert.Matches(@"was lost: \d+ spans found the queue", Assert.Single(warnings));
    }

    [Fact]
    [Trait("Duration", "Long")]
    public void An_exporter_or_protocol_that_is_not_known_is_reported()
    {
        using var collector = new Collector(isGrpc: true);
        box.Environment["OTEL_METRICS_EXPORTER"] = "prometheus";
        box.Environment["OTEL_EXPORTER_OTLP_TRACES_PROTOCOL"] = "http/json";
        Assert.Collection(
            Warnings(collector.Address, isGrpc: true),
            warning => Assert.Contains("OTEL_METRICS_EXPORTER names \"prometheus\"", warning),
            warning => Assert.Contains("http/json", warning)
        );
    }

    /// <summary>Runs a case, and returns the warnings that are not about the case itself.</summary>
    private string[] Warnings(string endpoint, bool isGrpc, string change = "")
    {
        box.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = endpoint;
        box.Environment["OTEL_EXPORTER_OTLP_PROTOCOL"] = isGrpc ? "grpc" : "http/protobuf";
        box.Write("case.conf", Samples.Tank + change);
        var lines = box.Run("run", "case.conf", "--threads", "1").Errors.Split('\n');
        return [.. lines.Where(line => line.StartsWith("warning:", StringComparison.Ordinal) && !line.Contains("case.conf"))];
    }
}
