using System.Numerics;
using System.Runtime.InteropServices;

namespace StreamSim.Numerics.Blocks;

/// <summary>
/// One pattern of links, as a partition sees it. A message holds the links between two partitions in the order of the blocks
/// that they lead to, which both sides know.
/// </summary>
internal sealed class BlockExchange<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly IReadOnlyList<Block<T>> blocks;
    private readonly (int Target, HaloLink Link)[] local;
    private readonly Dictionary<int, Route> routes = [];

    /// <param name="owners">The partition of each block.</param>
    public BlockExchange(IReadOnlyList<Block<T>> blocks, int pattern, int[] owners, int partition)
    {
        this.blocks = blocks;
        var links = blocks
            .SelectMany((block, target) => block.Links(pattern).Select(link => (Target: target, Link: link)))
            .ToLookup(pair => (From: owners[pair.Link.Source], To: owners[pair.Target]));
        (local, Crosses) = ([.. links[(partition, partition)]], links.Any(between => between.Key.From != between.Key.To));
        foreach (
            var other in owners
                .Distinct()
                .Where(other => other != partition && (links.Contains((partition, other)) || links.Contains((other, partition))))
        )
        {
            routes[other] = new Route([.. links[(partition, other)].Select(pair => pair.Link)], [.. links[(other, partition)]]);
        }

        var waiting = routes.Values.SelectMany(route => route.Received).Select(pair => pair.Target).ToHashSet();
        var own = Enumerable
            .Range(0, blocks.Count)
            .Where(block => owners[block] == partition)
            .ToLookup(waiting.Contains, block => blocks[block]);
        (Border, Inner) = ([.. own[true]], [.. own[false]]);
    }

    /// <summary>Whether any two partitions of the problem are linked.</summary>
    public bool Crosses { get; }

    public IEnumerable<int> Neighbours => routes.Keys;

    /// <summary>The partition's blocks that need a message, and the others.</summary>
    public Block<T>[] Border { get; }

    public Block<T>[] Inner { get; }

    public int BytesFor(int neighbour) =>
        Marshal.SizeOf<T>() * (routes.GetValueOrDefault(neighbour)?.Sent.Sum(link => link.Length) ?? 0);

    /// <summary>Returns the bytes written.</summary>
    public int Pack(int neighbour, Span<byte> message)
    {
        var rest = MemoryMarshal.Cast<byte, T>(message);
        foreach (var link in routes.GetValueOrDefault(neighbour)?.Sent ?? [])
        {
            rest = link.Pack(blocks[link.Source].Values.Span, rest);
        }

        return message.Length - MemoryMarshal.AsBytes(rest).Length;
    }

    public void Unpack(int neighbour, ReadOnlySpan<byte> message)
    {
        var rest = MemoryMarshal.Cast<byte, T>(message);
        foreach (var (target, link) in routes.GetValueOrDefault(neighbour)?.Received ?? [])
        {
            rest = link.Unpack(rest, blocks[target].Values.Span);
        }
    }

    public void CopyLocally()
    {
        foreach (var (target, link) in local)
        {
            link.Copy<T>(blocks[link.Source].Values.Span, blocks[target].Values.Span);
        }
    }

    private sealed record Route(HaloLink[] Sent, (int Target, HaloLink Link)[] Received);
}
