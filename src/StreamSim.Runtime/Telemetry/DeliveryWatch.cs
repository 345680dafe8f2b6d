using System.Diagnostics.Tracing;
using System.Text.RegularExpressions;

namespace StreamSim.Runtime.Telemetry;

/// <summary>
/// Turns lost telemetry into warnings. The OpenTelemetry library throws nothing when an export fails: it only writes an event
/// to one of its event sources, to which this class listens.
/// </summary>
internal sealed partial class DeliveryWatch(Action<string> warn) : EventListener
{
    private const string ExporterSource = "OpenTelemetry-Exporter-OpenTelemetryProtocol";
    private const string SdkSource = "OpenTelemetry-Sdk";
    private const string QueueOverflow = "ExistsDroppedExportProcessorItems";
    private const string InvalidSetting = "InvalidConfigurationValue";

    /// <summary>Each cause is reported once, and a collector whose answers keep changing cannot fill the terminal.</summary>
    private const int MostWarnings = 5;

    private const int LongestCause = 300;

    private readonly HashSet<string> causes = [];
    private volatile bool hasDelivered;

    /// <summary>Whether the collector has accepted any export.</summary>
    public bool HasDelivered => hasDelivered;

    /// <summary>Reports that the process is ending while an export still waits for its answer.</summary>
    public void ReportUnanswered() =>
        warn("telemetry may be lost, since the collector did not answer in time for the last export to be confirmed");

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == ExporterSource)
        {
            EnableEvents(eventSource, EventLevel.Informational);
        }
        else if (eventSource.Name == SdkSource)
        {
            EnableEvents(eventSource, EventLevel.Warning);
        }
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        if (eventData.EventName == "ExportSuccess")
        {
            hasDelivered = true;
        }
        else if (IsFailure(eventData))
        {
            Report(eventData);
        }
    }

    /// <summary>The SDK also warns of what is harmless, such as each instrument of a meter that was not asked for.</summary>
    private static bool IsFailure(EventWrittenEventArgs written)
    {
        if (written.Level == EventLevel.Warning)
        {
            return written.EventSource.Name == ExporterSource || written.EventName is QueueOverflow or InvalidSetting;
        }

        return written.Level is EventLevel.Error or EventLevel.Critical;
    }

    /// <summary>An exception's text reduced to its message, or a gRPC status to its code and detail.</summary>
    private static string Gist(string text)
    {
        if (GrpcStatus().Match(text) is { Success: true } status)
        {
            return $"gRPC status {status.Groups["code"]} {status.Groups["detail"]}".TrimEnd();
        }

        var firstLine = ExceptionName().Replace(text.Split('\n')[0], "").Trim().TrimEnd('.');
        return firstLine.Length > LongestCause ? firstLine[..LongestCause] : firstLine;
    }

    [GeneratedRegex(@"^[\w.]+Exception[^:]*: ")]
    private static partial Regex ExceptionName();

    [GeneratedRegex("""^Status\(StatusCode="(?<code>\w+)", Detail="(?<detail>[^"]{0,200})""")]
    private static partial Regex GrpcStatus();

    [GeneratedRegex(@"\b(40[13] \(|Unauthenticated|PermissionDenied)")]
    private static partial Regex Refusal();

    private void Report(EventWrittenEventArgs failure)
    {
        string[] fields = [.. (failure.Payload ?? []).Select(field => $"{field}")];
        if (failure.EventName == QueueOverflow)
        {
            var count = fields[^1];
            WarnOnce(QueueOverflow, $"telemetry was lost: {count} spans found the queue full; raise OTEL_BSP_MAX_QUEUE_SIZE");
        }
        else if (failure.PayloadNames is ["endpoint" or "rawCollectorUri", ..])
        {
            // These events begin with the collector's address and end with the cause, if they know one.
            var cause = fields.Length > 1 ? Gist(fields[^1]) : "its answer is not OTLP";
            var advice = Refusal().IsMatch(cause) ? "; OTEL_EXPORTER_OTLP_HEADERS gives it credentials" : "";
            WarnOnce(cause, $"telemetry is being lost, since an export to {fields[0]} failed: {cause}{advice}");
        }
        else
        {
            var message = string.Format(null, failure.Message ?? $"{failure.EventName}", [.. fields.Select(Gist)]);
            WarnOnce(message, $"telemetry: {message}");
        }
    }

    private void WarnOnce(string cause, string warning)
    {
        lock (causes)
        {
            if (causes.Count < MostWarnings && causes.Add(cause))
            {
                warn(warning);
            }
        }
    }
}
