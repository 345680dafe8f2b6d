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
    private readonly Stopwatch age = Stopwatch.StartNew();
    private readonly TextWriter results = Console.Out;
    private readonly Meter meter;
    private readonly OpenTelemetrySdk? console;
    private readonly OpenTelemetrySdk? collector;

    /// <summary>Whether the collector took a first export, which is made at once.</summary>
    private readonly Task<bool>? answered;

    private Exporters(Metrics metrics, Signals toConsole, Signals toCollector)
    {
        meter = metrics.Publish();
        collector = toCollector.Any ? Create(toCollector, builder => builder.UseOtlpExporter()) : null;
        answered = toCollector.Metrics ? OnOwnThread(() => collector!.MeterProvider.ForceFlush()) : null;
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
        try
        {
            return toConsole.Any || toCollector.Any ? new Exporters(metrics, toConsole, toCollector) : null;
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            warn($"telemetry is off, since its OTEL_ settings cannot be used: {fault.Message}");
            return null;
        }
    }

    /// <summary>Makes a last export. Only a collector that is known to answer is waited for, and not for long.</summary>
    public async ValueTask DisposeAsync()
    {
        if (collector is not null)
        {
            var flushed = Task.WhenAll(
                OnOwnThread(() => collector.TracerProvider.ForceFlush()),
                OnOwnThread(() => collector.MeterProvider.Shutdown())
            );
            await Task.WhenAny(
                flushed,
                Task.Delay(answered is null ? 1000 : (int)Math.Clamp(1000 - age.ElapsedMilliseconds, 20, 1000))
            );
            await Task.WhenAny(flushed, Task.Delay(answered is { IsCompletedSuccessfully: true, Result: true } ? 3000 : 0));
        }

        console?.Dispose();
        meter.Dispose();
        Console.SetOut(results);
    }

    private static Task<bool> OnOwnThread(Func<bool> export) =>
        Task.Factory.StartNew(export, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static string Variable(string name) => Environment.GetEnvironmentVariable(name)?.Trim() ?? "";

    private static bool Names(string signal, string exporter) =>
        Variable($"OTEL_{signal}_EXPORTER")
            .Split(',', StringSplitOptions.TrimEntries)
            .Contains(exporter, StringComparer.OrdinalIgnoreCase);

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
