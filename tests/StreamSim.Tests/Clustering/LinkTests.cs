using System.Net;
using Akka.Actor;
using StreamSim.Runtime;
using StreamSim.Runtime.Campaigns;
using StreamSim.Runtime.Clustering;
using StreamSim.Runtime.Clustering.Submitting;
using StreamSim.Runtime.Clustering.Transport;

namespace StreamSim.Tests.Clustering;

public sealed class LinkTests : IDisposable
{
    private static readonly Address Somewhere = new("akka.tcp", "streamsim", "127.0.0.1", 1);

    private readonly Queue<Frame> there = [];
    private readonly Queue<Frame> back = [];
    private readonly List<byte[]> received = [];
    private readonly Link sender;
    private readonly Link recipient;

    public LinkTests()
    {
        sender = new Link(1, Somewhere, there.Enqueue, patience: 3);
        recipient = new Link(1, Somewhere, back.Enqueue, patience: 3)
        {
            Receive = (_, message) => received.Add(((Piece)message).Bytes.ToArray()),
        };
    }

    public void Dispose() => Array.ForEach([sender, recipient], link => link.Dispose());

    [Fact]
    public void Messages_of_any_size_arrive_whole_and_only_a_window_of_them_is_under_way()
    {
        var random = new Random(1);
        byte[][] messages =
        [
            .. new[] { 0, 1, 200, 203, 204, 79_946, 79_947, 79_948, 159_915, 12_000_000 }.Select(length =>
                random.GetItems<byte>([0, 1, 2, 255], length)
            ),
        ];
        var sent = Array.ConvertAll(messages, bytes => sender.Send(0, new Piece(0, bytes)));
        Assert.False(sent[^1].IsCompleted);
        for (; there.TryDequeue(out var frame); Deliver(back, sender))
        {
            Assert.InRange(there.Count, 0, 64);
            Assert.InRange(frame.Bytes.Length, 0, Frame.MostBytes);
            recipient.Accept(frame);
        }

        Assert.Equal(messages, received);
        Assert.True(sent[^1].IsCompleted);
    }

    [Fact]
    public async Task The_loss_of_even_a_last_frame_breaks_both_ends()
    {
        await sender.Send(0, new Piece(0, new byte[100_000]));
        recipient.Accept(there.Dequeue());
        there.Clear();
        sender.Tick();
        Deliver(there, recipient);
        Deliver(back, sender);
        Assert.Contains("was lost", (await recipient.Broken).Message);
        Assert.True(sender.Broken.IsCompleted);
        Assert.Empty(received);
    }

    [Fact]
    public async Task A_late_frame_of_an_old_attempt_starts_nothing()
    {
        await using var node = new Membership(new ClusterSettings(new(IPAddress.Loopback, 0)), threads: 1) { Accept = _ => { } };
        await sender.Send(0, new Fluxes([]));
        await sender.Send(0, new Assignment("", [], 0, false, [], [], [], [], 0));
        Assert.Null(node.Admit(7, node.Self, there.Dequeue()));
        Assert.NotNull(node.Admit(8, node.Self, there.Dequeue()));
    }

    [Fact]
    public void Work_follows_the_cores_as_far_as_the_memory_allows()
    {
        Site[] sites = [new("a", 1, 200, 0), new("b", 3, 200, 0), new("c", 4, 30, 0), new("d", 8, 9, 0)];
        var placement = Placement.Of(sites, 8, setUpBytes: 10, fieldBytes: 100);
        Assert.Equal("abbbcccc", string.Concat(placement.Owners.Select(site => site.Name)));
        Assert.Equal([0.2, 0.2, 0.2, 0.2, 0.05, 0.05, 0.05, 0.05], placement.Shares, (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal("b", Placement.Of(sites, 1, 10, 100).Owners.Single().Name);
        Assert.Contains("more between them", Assert.Throws<SimulationException>(() => Placement.Of(sites, 8, 10, 401)).Message);
    }

    private static void Deliver(Queue<Frame> frames, Link link)
    {
        while (frames.TryDequeue(out var frame))
        {
            link.Accept(frame);
        }
    }
}
