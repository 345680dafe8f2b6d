using System.Collections.Concurrent;
using System.Net;
using Akka.Actor;
using StreamSim.Cases;
using StreamSim.Cases.Inputs;
using StreamSim.Runtime.Clustering.Transport;

namespace StreamSim.Runtime.Clustering.Nodes;

/// <summary>
/// What a node keeps between the attempts of the submitters that are in the cluster: their files and their models.
/// </summary>
internal sealed record NodeCache(SharedSetup Setup, ConcurrentDictionary<string, FileContents> Inputs)
{
    public static NodeCache Empty => new(new SharedSetup { IsForCluster = true }, []);
}

/// <summary>
/// A process that steps partitions for submitters. It reads and writes no files. When it loses its place in the cluster it
/// starts one of its own, and joins again as soon as it can reach the others.
/// </summary>
/// <param name="say">Is told what happens, a line at a time.</param>
public sealed class ClusterNode(ClusterSettings settings, int threads, Action<string> say)
{
    private readonly HashSet<Address> known = [];
    private NodeCache cache = NodeCache.Empty;
    private int jobs;

    /// <param name="join">Any member; null to start a cluster.</param>
    /// <param name="listening">Is told its address once it is a member.</param>
    public async Task RunAsync(IPEndPoint? join, Action<string> listening, CancellationToken stop)
    {
        await using var host = new SimulationHost(threads);
        settings.Permit(join ?? settings.Listen);
        var membership = await Joining.JoinAsync(settings, threads, join is null ? [] : [settings.AddressOf(join)], stop);
        var own = settings with { Listen = IPEndPoint.Parse(membership.Self.Name()) };
        for (var isFirst = true; ; isFirst = false)
        {
            Address? target;
            await using (var stay = membership)
            {
                stay.Accept = link => Serve(host, stay, link);
                if (isFirst)
                {
                    listening(stay.Self.Name());
                }

                target = await StayAsync(stay, stop);
            }

            membership = await ReturnAsync(own, target, stop);
        }
    }

    /// <summary>Of two parts of a cluster, the one with work goes before the larger, and that before the lower address.</summary>
    private static bool Outranks(Greeting other, Greeting own) =>
        other.Members is [var first, ..]
        && own.Members is [var ours, ..]
        && !other.Members.Intersect(own.Members).Any()
        && (other.HasSubmitter, other.Members.Length, string.CompareOrdinal(ours, first)).CompareTo(
            (own.HasSubmitter, own.Members.Length, 0)
        ) > 0;

    /// <summary>Tries until it has a cluster again, if only its own. Even its address can be gone for a while.</summary>
    private async Task<Membership> ReturnAsync(ClusterSettings own, Address? target, CancellationToken stop)
    {
        for (var said = ""; ; target = null)
        {
            try
            {
                var membership = await Joining.JoinAsync(own, threads, target is null ? [] : [target], stop);
                say(
                    target is null
                        ? "Started a cluster of its own, and looking for the others."
                        : $"Joined {target.Name()} again."
                );
                return membership;
            }
            catch (ClusterException fault)
            {
                if (fault.Message != said)
                {
                    say($"{said = fault.Message}; trying again.");
                }

                await Task.Delay(2 * Membership.TickLength, stop);
            }
        }
    }

    /// <summary>Returns when it is out, or should move: with a member of the cluster to move to.</summary>
    private async Task<Address?> StayAsync(Membership membership, CancellationToken stop)
    {
        for (var members = ""; !membership.IsOver; await Task.Delay(Membership.TickLength / 2, stop))
        {
            var present = membership.Nodes.Select(node => node.Address).ToHashSet();
            known.UnionWith(present);
            if (string.Join(", ", present.Select(address => address.Name()).Order()) is { Length: > 0 } now && now != members)
            {
                say($"Nodes: {members = now}");
            }

            if (membership.HasSubmitter || jobs > 0)
            {
                continue;
            }

            Forget();
            var answers = await Task.WhenAll(
                known
                    .Except(present)
                    .Where(address => address != membership.Self)
                    .Select(async address => (Address: address, Greeting: await membership.GreetAsync(address)))
            );
            if (
                jobs == 0
                && answers
                    .FirstOrDefault(answer =>
                        answer.Greeting?.Version == settings.Version && Outranks(answer.Greeting, membership.Greeting)
                    )
                    .Address
                    is { } larger
            )
            {
                return larger;
            }
        }

        say("Out of the cluster.");
        return null;
    }

    private void Serve(SimulationHost host, Membership membership, Link link)
    {
        Interlocked.Increment(ref jobs);
        var job = new NodeJob(host, membership, link, cache, settings.Version);
        _ = Task.Run(async () =>
        {
            var outcome = await job.RunAsync(say);
            Interlocked.Decrement(ref jobs);
            say($"Freed the work of {link.Name}{outcome}.");
        });
    }

    private void Forget()
    {
        if (!cache.Setup.IsEmpty || !cache.Inputs.IsEmpty)
        {
            cache = NodeCache.Empty;
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }
}
