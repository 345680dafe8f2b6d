using System.Net;
using System.Net.Sockets;
using Akka.Actor;

namespace StreamSim.Runtime.Clustering;

/// <summary>A cluster cannot be joined or started as it was asked for.</summary>
public sealed class ClusterException(string message) : Exception(message);

/// <summary>How a process takes part in a cluster.</summary>
/// <param name="Listen">The address by which the others reach it.</param>
public sealed record ClusterSettings(IPEndPoint Listen)
{
    /// <summary>A folder with ca.pem, cert.pem and key.pem; null for plain TCP.</summary>
    public string? TlsFolder { get; init; }

    /// <summary>Whether plain TCP is allowed off loopback.</summary>
    public bool IsInsecure { get; init; }

    /// <summary>Null for the default.</summary>
    public TimeSpan? FailureTimeout { get; init; }

    /// <summary>Only processes of one version work together.</summary>
    public string Version { get; init; } = RunMember.ProductVersion;

    /// <summary>The address of this machine from which another is reached. Finding it sends nothing.</summary>
    public static IPAddress Facing(IPEndPoint other)
    {
        try
        {
            using var socket = new Socket(other.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            socket.Connect(other);
            return IPAddress.IsLoopback(other.Address)
                ? (other.AddressFamily == AddressFamily.InterNetwork ? IPAddress.Loopback : IPAddress.IPv6Loopback)
                : ((IPEndPoint)socket.LocalEndPoint!).Address;
        }
        catch (SocketException fault)
        {
            throw new ClusterException($"there is no way to {other}: {fault.Message}");
        }
    }

    /// <summary>Refuses to talk to an address in a way that is not safe.</summary>
    public void Permit(IPEndPoint address)
    {
        if (address.Address.Equals(IPAddress.Any) || address.Address.Equals(IPAddress.IPv6Any))
        {
            throw new ClusterException($"{address.Address} is no address that others can reach; give this machine's own");
        }

        if (!IPAddress.IsLoopback(address.Address) && TlsFolder is null && !IsInsecure)
        {
            throw new ClusterException(
                $"{address.Address} is not loopback, so it needs --tls FOLDER; or --insecure, with which anyone who can reach it can use it and read its traffic"
            );
        }
    }

    /// <summary>Akka would share a port with a process that has it, and one of the two would never be reached.</summary>
    public void CheckPort() => CheckListening(Listen.Port);

    /// <summary>Refuses an address on which it may not or cannot listen.</summary>
    /// <param name="port">Zero tries the address alone.</param>
    internal void CheckListening(int port)
    {
        Permit(Listen);
        try
        {
            using var trial = new Socket(Listen.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            trial.Bind(new IPEndPoint(Listen.Address, port));
        }
        catch (SocketException fault)
        {
            throw fault.SocketErrorCode == SocketError.AddressAlreadyInUse
                ? new ClusterException(
                    $"{Listen} is in use; --join adds a node to a cluster there, and --listen takes another port"
                )
                : CannotListen(fault);
        }
    }

    internal ClusterException CannotListen(Exception fault) =>
        new($"cannot listen on {Listen}: {fault.GetBaseException().Message}");

    internal Address AddressOf(IPEndPoint end) =>
        new(
            TlsFolder is null ? "akka.tcp" : "akka.ssl.tcp",
            "streamsim",
            end.AddressFamily == AddressFamily.InterNetworkV6 ? $"[{end.Address}]" : $"{end.Address}",
            end.Port
        );
}
