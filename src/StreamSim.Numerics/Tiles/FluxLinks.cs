using System.Numerics;
using System.Runtime.InteropServices;

namespace StreamSim.Numerics.Tiles;

/// <summary>
/// The layout of a partition's messages. A flux is its tiles' parts of the junctions that it has with one neighbour,
/// ordered by junction and then tile, which each side can work out from its own tiles.
/// </summary>
internal sealed class FluxLinks<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Dictionary<int, Link> links = [];
    private int parity;

    /// <param name="owners">The partition of each tile of the model.</param>
    public FluxLinks(TileField<T>[] fields, int[] owners)
    {
        var local = fields.ToDictionary(field => field.Tile.Index);
        var junctions = new SortedSet<Junction>(
            fields.SelectMany(field => field.Tile.Layout.Junctions),
            Comparer<Junction>.Create((a, b) => Junction.TileOrder.Compare(a.Tiles, b.Tiles))
        );
        var received = new SortedDictionary<int[], Dictionary<int, Segment<T>>>(Junction.TileOrder);
        var crossings = junctions.SelectMany(junction =>
            junction
                .Tiles.Where(tile => !local.ContainsKey(tile))
                .Select(tile => (junction.Tiles, Remote: tile, Length: fields[0].Shared.PartLength(tile, junction)))
        );
        foreach (var withNeighbour in crossings.GroupBy(crossing => owners[crossing.Remote]))
        {
            var inbox = new T[withNeighbour.Sum(crossing => crossing.Length)];
            var start = 0;
            foreach (var (tiles, remote, length) in withNeighbour)
            {
                var part = new Segment<T>(inbox, start, length);
                (received.TryGetValue(tiles, out var parts) ? parts : received[tiles] = [])[remote] = part;
                start += part.Length;
            }

            Segment<T>[] sent = [.. withNeighbour.Select(crossing => crossing.Tiles).Distinct().SelectMany(LocalParts)];
            var bytes = sent.Sum(part => MemoryMarshal.AsBytes(part.Span).Length);
            links[withNeighbour.Key] = new Link(sent, [new byte[bytes], new byte[bytes]], inbox);
        }

        Neighbours = [.. links.Keys.Order()];
        foreach (var field in fields)
        {
            field.Shared.Connect(
                (member, junction) =>
                    local.TryGetValue(member, out var other)
                        ? other.Shared.PartOf(junction.Tiles)
                        : received[junction.Tiles][member]
            );
        }

        IEnumerable<Segment<T>> LocalParts(int[] tiles) =>
            tiles.Where(local.ContainsKey).Select(tile => local[tile].Shared.PartOf(tiles));
    }

    public int[] Neighbours { get; }

    /// <summary>
    /// Copies the posted forces into the messages. Two buffers alternate, since a neighbour may lag by one exchange.
    /// </summary>
    public void Pack()
    {
        parity ^= 1;
        foreach (var (_, link) in links)
        {
            var message = MemoryMarshal.Cast<byte, T>(link.Messages[parity].AsSpan());
            foreach (var part in link.Sent)
            {
                part.Span.CopyTo(message);
                message = message[part.Length..];
            }
        }
    }

    public ReadOnlyMemory<byte> FluxFor(int neighbour) => links[neighbour].Messages[parity];

    public void Receive(int neighbour, ReadOnlySpan<byte> flux) =>
        MemoryMarshal.Cast<byte, T>(flux).CopyTo(links[neighbour].Inbox);

    private sealed record Link(Segment<T>[] Sent, byte[][] Messages, T[] Inbox);
}
