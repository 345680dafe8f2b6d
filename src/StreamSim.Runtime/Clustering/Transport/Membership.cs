using System.Collections.Concurrent;
using System.Net;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Cluster;
using Akka.Configuration;
using StreamSim.Cases;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Runtime.Clustering.Transport;

/// <summary>
/// One stay in a cluster, with an actor system of its own. Akka lets no system back in once it has been downed, so a process
/// that loses its place starts another of these.
/// </summary>
internal sealed class Membership : IAsyncDisposable
{
    private const string NodeRole = "node";
    private const string SubmitterRole = "submitter";

    private readonly ConcurrentDictionary<(long Attempt, Address Peer), Link> links = [];
    private readonly TaskCompletionSource removed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ClusterSettings settings;
    private readonly Cluster cluster;
    private readonly IActorRef post;
    private readonly int threads;

    /// <param name="threads">That it offers; none for a submitter.</param>
    public Membership(ClusterSettings settings, int threads)
    {
        // Akka would leave threads behind if it found a bad address itself. The last stay may still hold the port.
        settings.CheckListening(port: 0);
        var defaults = ConfigurationFactory.ParseString(Defaults.Text);
        (this.settings, this.threads) = (settings, threads);
        (FailureTimeout, Patience) = (
            settings.FailureTimeout ?? defaults.GetTimeSpan("clustered.failure-timeout"),
            defaults.GetTimeSpan("clustered.node-patience")
        );
        var own = ConfigurationFactory.ParseString(
            $$"""
            akka.remote.dot-netty.tcp { hostname = "{{settings.Listen.Address}}", port = {{settings.Listen.Port}}, enable-ssl = {{(
                settings.TlsFolder is null ? "off" : "on"
            )}} }
            akka.cluster {
              roles = [{{(threads > 0 ? NodeRole : SubmitterRole)}}]
              failure-detector.acceptable-heartbeat-pause = {{(long)FailureTimeout.TotalMilliseconds}}ms
              split-brain-resolver.stable-after = {{(long)FailureTimeout.TotalMilliseconds}}ms
            }
            """
        );
        var setup = ActorSystemSetup.Create(
            BootstrapSetup.Create().WithConfig(own.WithFallback(defaults.GetConfig("clustered")).WithFallback(defaults))
        );

        // Set-up keeps a pool thread busy on every core, and Akka's timers must not wait behind those.
        ThreadPool.SetMinThreads(Math.Max(threads, Environment.ProcessorCount) + 16, 1);
        try
        {
            setup = settings.TlsFolder is null ? setup : setup.And(MutualTls.Setup(settings.TlsFolder));
            System = (ExtendedActorSystem)ActorSystem.Create("streamsim", setup);
        }
        catch (Exception fault) when (fault is not ClusterException)
        {
            throw settings.CannotListen(fault);
        }

        cluster = Cluster.Get(System);
        cluster.RegisterOnMemberRemoved(() => removed.TrySetResult());
        post = System.ActorOf(Props.Create<Post>(this, links).WithDispatcher("post-dispatcher"), "post");
    }

    public static TimeSpan TickLength { get; } = TimeSpan.FromSeconds(1);

    public TimeSpan FailureTimeout { get; }

    /// <summary>How long to wait for a node.</summary>
    public TimeSpan Patience { get; }

    public ExtendedActorSystem System { get; }

    public Address Self => cluster.SelfAddress;

    /// <summary>Whether it has been removed, or is on the losing side of a split.</summary>
    public bool IsOver => removed.Task.IsCompleted || cluster.IsTerminated || System.WhenTerminated.IsCompleted;

    public bool HasJoined => Members.Any(member => member.Address == Self);

    /// <summary>Each has a number that tells it from an earlier stay at the same address.</summary>
    public IEnumerable<UniqueAddress> Nodes =>
        Members.Where(member => member.HasRole(NodeRole)).Select(member => member.UniqueAddress);

    public bool HasSubmitter => Members.Any(member => member.HasRole(SubmitterRole));

    public Greeting Greeting =>
        new(
            settings.Version,
            threads,
            GC.GetGCMemoryInfo().TotalAvailableMemoryBytes,
            VectorWidth.Widest,
            [.. Members.Select(member => member.Address.Name()).Order(StringComparer.Ordinal)],
            HasSubmitter
        );

    /// <summary>Is given the link of each attempt that a submitter begins here.</summary>
    public Action<Link>? Accept { get; set; }

    private IEnumerable<Member> Members =>
        cluster.State is var state && IsOver
            ? []
            : state.Members.Where(member =>
                member.Status is MemberStatus.Joining or MemberStatus.WeaklyUp or MemberStatus.Up
                && !state.Unreachable.Contains(member)
            );

    public Address AddressOf(string name) => settings.AddressOf(IPEndPoint.Parse(name));

    /// <summary>Null if it does not answer in time.</summary>
    public async Task<Greeting?> GreetAsync(Address other)
    {
        try
        {
            return await PostOf(other).Ask<Greeting>(new Greet(), TimeSpan.FromSeconds(2));
        }
        catch (Exception fault) when (fault is AskTimeoutException or OperationCanceledException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>Joins the cluster that a member is in, and returns whether that answered and took it.</summary>
    public async Task<bool> JoinAsync(Address other, CancellationToken stop)
    {
        if (other != Self && (await GreetAsync(other))?.Version is var version && version != settings.Version)
        {
            return version is null
                ? false
                : throw new ClusterException(
                    $"the cluster at {other.Name()} runs StreamSim {version}, and this is {settings.Version}; every member needs the same"
                );
        }

        cluster.Join(other);
        for (var waited = TimeSpan.Zero; !HasJoined && !IsOver && waited < 4 * FailureTimeout; waited += TickLength / 50)
        {
            await Task.Delay(TickLength / 50, stop);
        }

        return HasJoined;
    }

    public Link Open(long attempt, Address peer)
    {
        var other = PostOf(peer);
        var link = links[(attempt, peer)] = new Link(
            attempt,
            peer,
            frame => other.Tell(frame, post),
            (int)(3 * FailureTimeout / TickLength) + 2
        );
        _ = link.Broken.ContinueWith(_ => links.TryRemove((attempt, peer), out var _), TaskScheduler.Default);
        if (IsOver)
        {
            link.Break("this process is out of the cluster");
        }

        return link;
    }

    /// <summary>Only an assignment begins an attempt. Any other first frame is a late one of an attempt that is over.</summary>
    public Link? Admit(long attempt, Address peer, Frame first)
    {
        var link = Accept is not null && Wire.Begins<Assignment>(first.Payload) ? Open(attempt, peer) : null;
        if (link is not null)
        {
            Accept!(link);
        }

        return link;
    }

    /// <summary>Leaves in good order if that is quick. The others find out in any case.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Members.Skip(1).Any())
        {
            cluster.Leave(Self);
            await Task.WhenAny(removed.Task, Task.Delay(3 * TickLength));
        }

        await Task.WhenAny(System.Terminate(), Task.Delay(3 * TickLength));
    }

    private IActorRef PostOf(Address other) => System.Provider.ResolveActorRef(new RootActorPath(other) / "user" / "post");
}

internal static class Addresses
{
    public static string Name(this Address address) => $"{address.Host}:{address.Port}";
}
