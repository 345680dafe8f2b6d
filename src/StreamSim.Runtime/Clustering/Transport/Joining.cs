using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Akka.Actor;

namespace StreamSim.Runtime.Clustering.Transport;

internal static class Joining
{
    /// <summary>A member that listens but has not answered so many greetings is not merely starting.</summary>
    private const int MostRefusals = 4;

    /// <summary>
    /// Joins through the first of some members that answers, waiting for one to start. With none, it starts a cluster.
    /// </summary>
    /// <param name="threads">That this process offers.</param>
    public static async Task<Membership> JoinAsync(
        ClusterSettings settings,
        int threads,
        IReadOnlyList<Address> candidates,
        CancellationToken stop
    )
    {
        var (membership, waited, refusals) = (new Membership(settings, threads), Stopwatch.StartNew(), 0);
        try
        {
            for (var turn = 0; ; turn++)
            {
                var target = candidates.Count == 0 ? membership.Self : candidates[turn % candidates.Count];
                var isListening = target == membership.Self || await IsListeningAsync(target, stop);
                if (isListening && await membership.JoinAsync(target, stop))
                {
                    return membership;
                }

                if ((refusals += isListening ? 1 : 0) >= MostRefusals * candidates.Count || waited.Elapsed > membership.Patience)
                {
                    throw new ClusterException(
                        refusals > 0
                            ? $"{target.Name()} turns this process away: one of them has --tls and the other not, their certificates are from different authorities, or it listens under another address"
                            : $"no node answers at {target.Name()} after {waited.Elapsed.TotalSeconds:F0} s; start one there with \"streamsim node\""
                    );
                }

                // Akka ends a system whose certificate was refused.
                membership = membership.IsOver ? new Membership(settings, threads) : membership;
                await Task.Delay(Membership.TickLength / 10, stop);
            }
        }
        catch
        {
            await membership.DisposeAsync();
            throw;
        }
    }

    private static async Task<bool> IsListeningAsync(Address target, CancellationToken stop)
    {
        try
        {
            using var probe = new TcpClient();
            await probe.ConnectAsync(IPEndPoint.Parse(target.Name()), stop).AsTask().WaitAsync(2 * Membership.TickLength, stop);
            return true;
        }
        catch (Exception fault) when (fault is SocketException or TimeoutException)
        {
            return false;
        }
    }
}
