using System.Numerics;
using System.Runtime.InteropServices;

namespace StreamSim.Numerics.Tiles;

/// <summary>
/// The layout of a partition's messages. A flux is its tiles' parts of the junctions that it has with one neighbour,
/// ordered by level from the finest, junction and tile, which each side can work out from its own tiles. A pass over fine
/// levels sends only the start of it.
/// </summary>
internal sealed class FluxLinks<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Dictionary<int, Link> links = [];
    private int parity;

    /// <param name="owners">The partition of each tile of the model.</param>
    public FluxLinks(TileField<T>[] fields, int[] owners, Tile<T>[] all)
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
            foreach (var (tiles, remote, length) in withNeighbour.OrderByDescending(crossing => all[crossing.Remote].Level))
            {
                var part = new Segment<T>(inbox, start, length);
                (received.TryGetValue(tiles, out var parts) ? parts : received[tiles] = [])[remote] = part;
                start += part.Length;
            }

            (Segment<T> Part, int Level)[] sent =
            [
                .. withNeighbour
                    .Select(crossing => crossing.Tiles)
                    .Distinct()
                    .SelectMany(LocalParts)
                    .OrderByDescending(own => own.Level),
            ];
            var bytes = sent.Sum(own => MemoryMarshal.AsBytes(own.Part.Span).Length);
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

        IEnumerable<(Segment<T> Part, int Level)> LocalParts(int[] tiles) =>
            tiles.Where(local.ContainsKey).Select(tile => (local[tile].Shared.PartOf(tiles), all[tile].Level));
    }

    public int[] Neighbours { get; }

    /// <summary>
    /// Copies the forces that a level and the finer ones have posted into the messages. Two buffers alternate, since a neighbour
    /// may lag by one exchange.
    /// </summary>
    public void Pack(int level)
    {
        parity ^= 1;
        foreach (var (_, link) in links)
        {
            var message = MemoryMarshal.Cast<byte, T>(link.Messages[parity].AsSpan());
            for (var index = 0; index < link.Sent.Length && link.Sent[index].Level >= level; index++)
            {
                link.Sent[index].Part.Span.CopyTo(message);
                message = message[link.Sent[index].Part.Length..];
            }

            link.Unused = MemoryMarshal.AsBytes(message).Length;
        }
    }

    public ReadOnlyMemory<byte> FluxFor(int neighbour) => links[neighbour].Messages[parity].AsMemory(..^links[neighbour].Unused);

    public void Receive(int neighbour, ReadOnlySpan<byte> flux) =>
        MemoryMarshal.Cast<byte, T>(flux).CopyTo(links[neighbour].Inbox);

    private sealed record Link((Segment<T> Part, int Level)[] Sent, byte[][] Messages, T[] Inbox)
    {
        public int Unused { get; set; }
    }
}
