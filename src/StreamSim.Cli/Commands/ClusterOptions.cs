using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using StreamSim.Cases;
using StreamSim.Runtime.Clustering;
using StreamSim.Runtime.Clustering.Submitting;
using StreamSim.Store.Traces;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

/// <summary>The options of a node and of a command that submits work to nodes.</summary>
internal static class ClusterOptions
{
    public const int DefaultPort = 8471;

    private static readonly Option<string?> Cluster = new("--cluster")
    {
        Description = "Compute on the cluster that this node is in",
        HelpName = "HOST:PORT",
    };
    private static readonly Option<int?> Nodes = Count(
        "--nodes",
        "With --cluster, wait until it has this many nodes [default: 1]",
        1,
        100_000
    );
    private static readonly Option<string?> Listen = new("--listen")
    {
        Description = "The address by which the cluster's other members reach this process",
        HelpName = "HOST:PORT",
    };
    private static readonly Option<string?> Tls = new("--tls")
    {
        Description = "Use mutual TLS in the cluster, with ca.pem, cert.pem and key.pem from this folder",
        HelpName = "FOLDER",
    };
    private static readonly Option<bool> Insecure = new("--insecure")
    {
        Description = "Allow a cluster off loopback without TLS, so that anyone who can reach it can use it",
    };
    private static readonly Option<double?> FailureTimeout = Time(
        "--failure-timeout",
        "Take a member of the cluster for lost after this silence [default: 5 s]"
    );

    public static Option[] OfMember => [Listen, Tls, Insecure, FailureTimeout];

    public static Option[] OfSubmitter => [Cluster, Nodes, .. OfMember];

    public static SharedSetup NewSetup(this ParseResult parsed) =>
        new()
        {
            IsForCluster = parsed.GetValue(Cluster) is not null,
            StoredRuns = id =>
                Responses.ReadAsync(TraceReader.Of(parsed.OpenStore().Open(id))).GetAwaiter().GetResult().AsMicrophones(),
        };

    /// <summary>Null without --cluster.</summary>
    public static Task<ClusterClient>? JoinCluster(this ParseResult parsed)
    {
        if (parsed.GetValue(Cluster) is not { } text)
        {
            return Array.Find(OfSubmitter, option => parsed.GetResult(option) is { Implicit: false }) is { } stray
                ? throw new UsageException($"{stray.Name} needs --cluster")
                : null;
        }

        var seed = EndPoint(Cluster.Name, text);
        var settings = parsed.MemberSettings(seed, port: 0);
        return Task.Run(() => ClusterClient.JoinAsync(settings, seed, parsed.GetValue(Nodes) ?? 1));
    }

    /// <summary>Without --listen, the address is the one that faces the member to join, or else loopback.</summary>
    public static ClusterSettings MemberSettings(this ParseResult parsed, IPEndPoint? join, int port)
    {
        var settings = new ClusterSettings(new IPEndPoint(IPAddress.Loopback, port))
        {
            TlsFolder = parsed.GetValue(Tls),
            IsInsecure = parsed.GetValue(Insecure),
            FailureTimeout =
                parsed.GetValue(FailureTimeout) is not { } seconds ? null
                : seconds is >= 1 and <= 3600 ? TimeSpan.FromSeconds(seconds)
                : throw new UsageException("--failure-timeout must be from 1 s to 1 h"),
        };
        settings.Permit(join ?? settings.Listen);
        settings =
            parsed.GetValue(Listen) is { } own ? settings with { Listen = EndPoint(Listen.Name, own) }
            : join is null ? settings
            : settings with { Listen = new IPEndPoint(ClusterSettings.Facing(join), port) };
        settings.CheckPort();
        return settings;
    }

    /// <summary>Akka knows a member by the very text of its address, so a name becomes its IP address here.</summary>
    public static IPEndPoint EndPoint(string option, string text)
    {
        var colon = text.LastIndexOf(':');
        if (colon < 0 || !ushort.TryParse(text[(colon + 1)..], out var port))
        {
            throw new UsageException($"{option} needs HOST:PORT, such as 127.0.0.1:{DefaultPort}, not \"{text}\"");
        }

        try
        {
            var host = colon == 0 ? "127.0.0.1" : text[..colon];
            return new IPEndPoint(
                IPAddress.TryParse(host, out var address)
                    ? address
                    : Dns.GetHostAddresses(host).OrderBy(found => found.AddressFamily != AddressFamily.InterNetwork).First(),
                port
            );
        }
        catch (Exception fault) when (fault is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new UsageException($"{option}: no address is known for \"{text[..colon]}\"");
        }
    }
}
