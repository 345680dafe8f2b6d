using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Tiles;

/// <summary>A run of entries in a buffer.</summary>
internal readonly record struct Segment<T>(T[] Buffer, int Start, int Length)
{
    public Span<T> Span => Buffer.AsSpan(Start, Length);
}

/// <summary>
/// The forces on one tile's shared nodes. Each tile posts its own part, and later adds up all parts in tile order, so
/// every copy of a node gets the same bits wherever its tiles are computed.
/// </summary>
internal sealed class SharedForces<T>(Tile<T> tile)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int first = tile.Layout.Shared.Start * tile.Stride;
    private readonly T[] posted = new T[tile.Length - tile.Layout.Shared.Start * tile.Stride];
    private (int Target, Segment<T> Part)[] terms = [];

    /// <summary>This tile's part of the junction between some tiles.</summary>
    public Segment<T> PartOf(int[] tiles)
    {
        var junction = tile.Layout.JunctionOf(tiles);
        return new Segment<T>(posted, junction.Start * tile.Stride, junction.Count * tile.Stride);
    }

    /// <param name="partOf">Where a tile's part of a junction will be when <see cref="Collect"/> is called.</param>
    public void Connect(Func<int, Junction, Segment<T>> partOf) => terms =
        [.. tile.Layout.Junctions.SelectMany(junction =>
            junction.Tiles.Select(member => (first + junction.Start * tile.Stride, partOf(member, junction))))];

    /// <summary>Moves the tile's part out of the forces.</summary>
    public void Post(AlignedArray<T> forces)
    {
        var shared = forces.Span.Slice(first, posted.Length);
        shared.CopyTo(posted);
        shared.Clear();
    }

    /// <summary>Adds every tile's part to the forces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collect(AlignedArray<T> forces)
    {
        foreach (var (target, part) in terms)
        {
            tile.Nodes.Add(part.Span, forces.Span[target..]);
        }
    }
}
