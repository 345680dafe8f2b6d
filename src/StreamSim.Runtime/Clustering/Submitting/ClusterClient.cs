using System.Diagnostics;
using System.Net;
using Akka.Actor;
using Akka.Cluster;
using StreamSim.Runtime.Campaigns;
using StreamSim.Runtime.Clustering.Transport;

namespace StreamSim.Runtime.Clustering.Submitting;

/// <summary>A node that has answered since it was last in doubt.</summary>
internal sealed record NodeInfo(UniqueAddress Address, Greeting Greeting)
{
    /// <summary>The rest of its memory is for the runtime, messages and other programs.</summary>
    private const double UsableShare = 0.8;

    public Site Site => new(Address.Address.Name(), Greeting.Threads, UsableShare * Greeting.Bytes, Greeting.VectorBits);
}

/// <summary>
/// A submitter's place in a cluster. It keeps a list of the nodes that answer, and joins again if it is thrown out.
/// </summary>
public sealed class ClusterClient : IAsyncDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly Stopwatch deserted = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private readonly List<Address> known;
    private readonly ClusterSettings settings;
    private readonly Task watching;
    private IReadOnlyList<NodeInfo> nodes = [];

    private ClusterClient(ClusterSettings settings, Membership membership, Address seed)
    {
        (this.settings, Membership, known) = (settings, membership, [seed]);
        watching = Task.Run(WatchAsync);
    }

    /// <summary>Whether it has had no node for as long as is worth waiting.</summary>
    public bool IsDeserted => deserted.Elapsed > Membership.Patience;

    internal Membership Membership { get; private set; }

    internal string Version => settings.Version;

    /// <summary>In the order of their addresses.</summary>
    internal IReadOnlyList<NodeInfo> Nodes => nodes;

    /// <summary>Whether every node that the cluster counts has either answered or failed to.</summary>
    private bool IsSettled { get; set; }

    /// <param name="least">The nodes to wait for.</param>
    public static async Task<ClusterClient> JoinAsync(ClusterSettings settings, IPEndPoint seed, int least)
    {
        settings.Permit(seed);
        var client = new ClusterClient(
            settings,
            await Joining.JoinAsync(settings, threads: 0, [settings.AddressOf(seed)], default),
            settings.AddressOf(seed)
        );
        if ((await client.NodesAsync(least, default)).Count is var count && count < least)
        {
            await client.DisposeAsync();
            throw new ClusterException($"the cluster at {seed} has {count} of the {least} nodes that are needed");
        }

        return client;
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await Task.WhenAny(watching);
        await Membership.DisposeAsync();
        stop.Dispose();
    }

    /// <summary>Waits until there are so many, or for as long as is worth it.</summary>
    internal async Task<IReadOnlyList<NodeInfo>> NodesAsync(int least, CancellationToken interrupt)
    {
        for (var waited = Stopwatch.StartNew(); (!IsSettled || nodes.Count < least) && waited.Elapsed < Membership.Patience;)
        {
            await Task.Delay(Membership.TickLength / 50, interrupt);
        }

        return nodes;
    }

    /// <summary>Takes some nodes off the list until they have answered again.</summary>
    internal void Doubt(IEnumerable<string> names)
    {
        lock (gate)
        {
            (nodes, IsSettled) = ([.. nodes.ExceptBy(names, node => node.Site.Name)], false);
        }
    }

    private async Task WatchAsync()
    {
        for (; ; await Task.Delay(Membership.TickLength / 10, stop.Token))
        {
            var (before, members) = (nodes, Membership.Nodes.ToList());
            known.AddRange(members.Select(member => member.Address).Except(known).ToList());
            var answers = await Task.WhenAll(
                members.Select(async member =>
                    before.FirstOrDefault(node => node.Address == member)
                    ?? (
                        await Membership.GreetAsync(member.Address) is { } greeting && greeting.Version == Version
                            ? new NodeInfo(member, greeting)
                            : null
                    )
                )
            );
            lock (gate)
            {
                // A doubt that was raised meanwhile stands until the next round.
                (nodes, IsSettled) = ReferenceEquals(nodes, before)
                    ? ([.. answers.OfType<NodeInfo>().OrderBy(node => node.Site.Name, StringComparer.Ordinal)], true)
                    : (nodes, false);
            }

            if (nodes.Count > 0)
            {
                deserted.Restart();
            }
            else if (Membership.IsOver || deserted.Elapsed > 3 * Membership.FailureTimeout)
            {
                await RejoinAsync();
            }
        }
    }

    /// <summary>Nodes that lose a split start afresh and find each other, so any of them leads back.</summary>
    private async Task RejoinAsync()
    {
        try
        {
            await Membership.DisposeAsync();
            Membership = await Joining.JoinAsync(settings, threads: 0, known, stop.Token);
        }
        catch (ClusterException)
        {
            // The next round tries again, and whoever waits for a node gives up in time.
        }
    }
}
