using System.Diagnostics;
using System.Diagnostics.Metrics;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace StreamSim.Runtime.Telemetry;

/// <summary>Sends a host's metrics and spans to the console, to an OTLP collector, or both.</summary>
public sealed class Exporters : IAsyncDisposable
{
    /// <summary>A collector has this long to answer for the first time before the process may end without it.</summary>
    private static readonly TimeSpan FirstAnswerPatience = TimeSpan.FromSeconds(4);

    /// <summary>A collector that has answered gets this much longer for the last export. It is OTLP's default timeout.</summary>
    private static readonly TimeSpan LastExportPatience = TimeSpan.FromSeconds(10);

    private readonly Stopwatch age = Stopwatch.StartNew();
    private readonly TextWriter results = Console.Out;
    private readonly Meter meter;
    private readonly DeliveryWatch delivery;
    private readonly OpenTelemetrySdk? console;
    private readonly OpenTelemetrySdk? collector;

    /// <summary>
    /// Metrics are exported once at the start, which tries the collector while the run goes on. The result tells whether that
    /// export ended promptly, in success or in failure. This is null if metrics are off.
    /// </summary>
    private readonly Task<bool>? firstExport;

    private Exporters(Metrics metrics, Signals toConsole, Signals toCollector, DeliveryWatch delivery)
    {
        this.delivery = delivery;
        meter = metrics.Publish();
        collector = toCollector.Any ? Create(toCollector, builder => builder.UseOtlpExporter()) : null;
        if (toCollector.Metrics)
        {
            firstExport = OnOwnThread(() =>
            {
                collector!.MeterProvider.ForceFlush();
                return age.Elapsed < FirstAnswerPatience;
            });
        }

        if (toConsole.Any)
        {
            // That exporter knows only standard output, which is for results.
            Console.SetOut(Console.Error);
            console = Create(toConsole, builder =>
                builder
                    .WithTracing(tracing => tracing.AddConsoleExporter())
                    .WithMetrics(measuring => measuring.AddConsoleExporter())
            );
        }
    }

    /// <summary>Null if nothing asks for telemetry. A setting that cannot be used is reported, and stops nothing.</summary>
    public static Exporters? Start(Metrics metrics, bool isToConsole, Action<string> warn)
    {
        var toConsole = new Signals(isToConsole || Names("TRACES", "console"), isToConsole || Names("METRICS", "console"));
        var toCollector = new Signals(IsCollected("TRACES"), IsCollected("METRICS"));
        WarnOfUnknownExporters("TRACES", warn);
        WarnOfUnknownExporters("METRICS", warn);
        if (!toConsole.Any && !toCollector.Any)
        {
            return null;
        }

        var delivery = new DeliveryWatch(warn);
        try
        {
            return new Exporters(metrics, toConsole, toCollector, delivery);
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            delivery.Dispose();
            warn($"telemetry is off, since its OTEL_ settings cannot be used: {fault.Message}");
            return null;
        }
    }

    /// <summary>Makes a last export, and warns if the collector has not taken it after a limited wait.</summary>
    public async ValueTask DisposeAsync()
    {
        if (collector is not null)
        {
            var exported = Task.WhenAll(
                OnOwnThread(() => collector.TracerProvider.Shutdown()),
                OnOwnThread(() => collector.MeterProvider.Shutdown())
            );

            // A collector that has been silent since the start has used up that much of its time.
            var isSilent = firstExport is not null && !(firstExport.IsCompletedSuccessfully && firstExport.Result);
            var patience = isSilent ? FirstAnswerPatience - age.Elapsed : FirstAnswerPatience;
            await Task.WhenAny(exported, Task.Delay((int)Math.Max(20, patience.TotalMilliseconds)));
            if (delivery.HasDelivered)
            {
                await Task.WhenAny(exported, Task.Delay(LastExportPatience));
            }

            if (!exported.IsCompleted)
            {
                delivery.ReportUnanswered();
            }
        }

        delivery.Dispose();
        console?.Dispose();
        meter.Dispose();
        Console.SetOut(results);
    }

    private static Task<bool> OnOwnThread(Func<bool> export) =>
        Task.Factory.StartNew(export, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static string Variable(string name) => Environment.GetEnvironmentVariable(name)?.Trim() ?? "";

    private static string[] ExportersOf(string signal) =>
        Variable($"OTEL_{signal}_EXPORTER")
            .ToLowerInvariant()
            .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static bool Names(string signal, string exporter) => ExportersOf(signal).Contains(exporter);

    private static void WarnOfUnknownExporters(string signal, Action<string> warn)
    {
        foreach (var name in ExportersOf(signal).Except(["otlp", "console", "none"]))
        {
            warn($"OTEL_{signal}_EXPORTER names \"{name}\", to which nothing is sent; the choices are otlp, console and none");
        }
    }

    private static bool IsCollected(string signal) =>
        Variable($"OTEL_{signal}_EXPORTER").Length > 0
            ? Names(signal, "otlp")
            : Variable("OTEL_EXPORTER_OTLP_ENDPOINT").Length + Variable($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT").Length > 0;

    private static OpenTelemetrySdk Create(Signals signals, Action<IOpenTelemetryBuilder> addExporter) =>
        OpenTelemetrySdk.Create(builder =>
            addExporter(
                builder
                    .ConfigureResource(resource =>
                        resource
                            .AddService("streamsim", serviceVersion: RunMember.ProductVersion)
                            .AddEnvironmentVariableDetector()
                    )
                    .WithTracing(tracing => tracing.AddSource(signals.Traces ? [Spans.Scope] : []))
                    .WithMetrics(measuring => measuring.AddMeter(signals.Metrics ? [Spans.Scope] : []))
            )
        );

    private sealed record Signals(bool Traces, bool Metrics)
    {
        public bool Any => Traces || Metrics;
    }
}
