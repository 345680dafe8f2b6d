using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;

namespace StreamSim.Runtime.Clustering.Transport;

/// <summary>
/// The one actor of ours that other processes can reach. It hands frames to their links, and breaks those of members that are
/// lost.
/// </summary>
internal sealed class Post(Membership membership, ConcurrentDictionary<(long Attempt, Address Peer), Link> links)
    : UntypedActor,
        IWithTimers
{
    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        Cluster
            .Get(Context.System)
            .Subscribe(
                Self,
                ClusterEvent.InitialStateAsEvents,
                typeof(ClusterEvent.UnreachableMember),
                typeof(ClusterEvent.MemberRemoved)
            );
        Context.System.EventStream.Subscribe(Self, typeof(DisassociatedEvent));
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), Membership.TickLength);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Frame { Header: var header } frame:
                var isFirst = header is { Sequence: 0, Kind: FrameKind.Part or FrameKind.LastPart };
                (
                    links.GetValueOrDefault((header.Attempt, Sender.Path.Address))
                    ?? (isFirst ? membership.Admit(header.Attempt, Sender.Path.Address, frame) : null)
                )?.Accept(frame);
                break;
            case Greet:
                Sender.Tell(membership.Greeting);
                break;
            case Tick:
                foreach (var link in links.Values)
                {
                    link.Tick();
                }

                break;
            case ClusterEvent.UnreachableMember lost:
                Break(lost.Member.Address, "cannot be reached");
                break;
            case ClusterEvent.MemberRemoved removed:
                Break(removed.Member.Address, "has left");
                break;
            case DisassociatedEvent closed:
                Break(closed.RemoteAddress, "has closed its connection");
                break;
        }
    }

    protected override void PostStop() => links.Values.ToList().ForEach(link => link.Break("this process is out of the cluster"));

    private void Break(Address address, string cause) =>
        links.Values.Where(link => link.Peer == address).ToList().ForEach(link => link.Break($"{link.Name} {cause}"));

    private sealed record Tick;
}
