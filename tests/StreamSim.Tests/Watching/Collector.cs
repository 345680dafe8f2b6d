using System.Collections.Concurrent;
using System.Net;
using Google.Protobuf;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.Hosting;

namespace StreamSim.Tests.Watching;

/// <summary>A protocol buffer without its schema. The tests know the field numbers of opentelemetry-proto.</summary>
public sealed class Message
{
    private readonly List<(int Field, object Value)> fields = [];

    public Message(byte[] bytes)
    {
        using var input = new CodedInputStream(bytes);
        while (input.ReadTag() is not 0 and var tag)
        {
            fields.Add(
                (
                    WireFormat.GetTagFieldNumber(tag),
                    WireFormat.GetTagWireType(tag) switch
                    {
                        WireFormat.WireType.Varint => input.ReadUInt64(),
                        WireFormat.WireType.Fixed64 => input.ReadFixed64(),
                        WireFormat.WireType.Fixed32 => input.ReadFixed32(),
                        _ => (object)input.ReadBytes(),
                    }
                )
            );
        }
    }

    /// <summary>The messages at a path of fields.</summary>
    public IEnumerable<Message> this[params int[] path] =>
        path.Length == 0 ? [this] : Values<ByteString>(path[0]).SelectMany(bytes => new Message(bytes.ToByteArray())[path[1..]]);

    public IEnumerable<T> Values<T>(int field) =>
        fields.Where(entry => entry.Field == field).Select(entry => entry.Value).OfType<T>();

    public string Text(int field) => Values<ByteString>(field).FirstOrDefault()?.ToStringUtf8() ?? "";

    public string Hex(int field) => Convert.ToHexString(Values<ByteString>(field).FirstOrDefault()?.ToByteArray() ?? []);
}

public sealed record Point(string Metric, string Unit, double Value, IReadOnlyList<string> Labels);

/// <summary>Receives OTLP on loopback, over HTTP or gRPC.</summary>
public sealed class Collector : IDisposable
{
    /// <summary>A gRPC message follows a flag for compression and its length in four bytes.</summary>
    private const int GrpcPrefixBytes = 5;

    private readonly WebApplication server;
    private readonly ConcurrentQueue<(string Path, Message Body)> received = [];

    public Collector(bool isGrpc = false)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
                kestrel.Listen(IPAddress.Loopback, 0, port => port.Protocols = isGrpc ? HttpProtocols.Http2 : HttpProtocols.Http1)
            );
        server = builder.Build();
        server.Run(async context =>
        {
            // An export counts as received only if its sender is still there when the collector turns to it.
            await Task.Delay(Delay, context.RequestAborted);
            using var body = new MemoryStream();
            await context.Request.Body.CopyToAsync(body);
            var path = context.Request.Path.Value switch
            {
                "/opentelemetry.proto.collector.trace.v1.TraceService/Export" => "/v1/traces",
                "/opentelemetry.proto.collector.metrics.v1.MetricsService/Export" => "/v1/metrics",
                var other => other ?? "",
            };
            context.Response.StatusCode = HttpStatus;
            received.Enqueue((path, new Message(body.ToArray()[(isGrpc ? GrpcPrefixBytes : 0)..])));
            if (isGrpc)
            {
                context.Response.ContentType = "application/grpc";
                context.Response.AppendTrailer("grpc-status", $"{GrpcStatus}");
                await context.Response.Body.WriteAsync(new byte[GrpcPrefixBytes]);
            }
        });
        server.Start();
    }

    /// <summary>How long each request waits before it is read.</summary>
    public TimeSpan Delay { get; init; }

    public int HttpStatus { get; init; } = StatusCodes.Status200OK;

    public int GrpcStatus { get; init; }

    public string Address => server.Urls.Single();

    public IEnumerable<string> Paths => received.Select(request => request.Path).Distinct();

    public List<Message> Spans =>
        [.. received.Where(request => request.Path == "/v1/traces").SelectMany(request => request.Body[1, 2, 2])];

    /// <summary>The gauges' and sums' points of each export.</summary>
    public List<List<Point>> Exports =>
        [
            .. received
                .Where(request => request.Path == "/v1/metrics")
                .Select(request =>
                    (
                        from metric in request.Body[1, 2, 2]
                        from point in metric[5, 1].Concat(metric[7, 1])
                        let value = point
                            .Values<ulong>(4)
                            .Select(BitConverter.UInt64BitsToDouble)
                            .Concat(point.Values<ulong>(6).Select(whole => (double)whole))
                            .Single()
                        select new Point(metric.Text(1), metric.Text(3), value, [.. point[7, 2].Select(label => label.Text(1))])
                    ).ToList()
                ),
        ];

    public void Dispose() => ((IDisposable)server).Dispose();
}
