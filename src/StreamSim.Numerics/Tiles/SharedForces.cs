using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;

namespace StreamSim.Numerics.Tiles;

/// <summary>A run of entries in a buffer.</summary>
internal readonly record struct Segment<T>(T[] Buffer, int Start, int Length)
{
    public Span<T> Span => Buffer.AsSpan(Start, Length);

    public Segment<T> Slice(int start, int length) => new(Buffer, Start + start, length);
}

/// <summary>
/// The forces on one tile's shared nodes. Each tile posts its own part, and later adds up all parts in tile order, so
/// every copy of a node gets the same bits wherever its tiles are computed. Where fluid meets solid, a fluid tile's part
/// is followed by its push on the solid, and it adds up the solid's forces too, to know how the solid moves.
/// </summary>
internal sealed class SharedForces<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Tile<T>[] tiles;
    private readonly Tile<T> tile;
    private readonly Segment<T>[] parts;
    private (int Target, Segment<T> Part, int Level)[] terms = [];
    private (int Target, Segment<T> Part)[] solidTerms = [];

    public SharedForces(Tile<T>[] tiles, Tile<T> tile)
    {
        (this.tiles, this.tile) = (tiles, tile);
        Posted = new T[tile.Layout.Junctions.Sum(junction => PartLength(tile.Index, junction))];
        parts = new Segment<T>[tile.Layout.Junctions.Length];
        for (int index = 0, start = 0; index < parts.Length; start += parts[index++].Length)
        {
            parts[index] = new Segment<T>(Posted, start, PartLength(tile.Index, tile.Layout.Junctions[index]));
        }

        SolidForces = tile is { Phase: Phase.Fluid, IsWet: true } ? new T[Posted.Length] : [];
    }

    public T[] Posted { get; }

    /// <summary>
    /// For a fluid tile, the collected forces on the solid, each where <see cref="Posted"/> has the push on it.
    /// </summary>
    public T[] SolidForces { get; }

    public int PartLength(int other, Junction junction) =>
        junction.Count
        * (tiles[other].Stride + (junction.IsCoupled && tiles[other].Phase == Phase.Fluid ? SolidAt(junction).Stride : 0));

    /// <summary>This tile's part of the junction between some tiles.</summary>
    public Segment<T> PartOf(int[] sharing) => parts[Array.IndexOf(tile.Layout.Junctions, tile.Layout.JunctionOf(sharing))];

    /// <summary>Where a fluid tile posts its push on the solid at one of its coupled nodes.</summary>
    public NodeEntries PushEntries(int node, int member)
    {
        var shared = node - tile.Layout.Shared.Start;
        var index = Array.FindIndex(tile.Layout.Junctions, junction =>
            shared >= junction.Start && shared < junction.Start + junction.Count
        );
        var junction = tile.Layout.Junctions[index];
        var solid = SolidAt(junction);
        var first = parts[index].Start + junction.Count * tile.Stride + (shared - junction.Start) * solid.Stride;
        return new NodeEntries(first + member, solid.Kernel.Components, solid.Members);
    }

    /// <param name="partOf">Where a tile's part of a junction will be when <see cref="Collect"/> is called.</param>
    public void Connect(Func<int, Junction, Segment<T>> partOf)
    {
        IEnumerable<(Segment<T> Part, int Level)> Parts(Junction junction, Phase phase) =>
            junction
                .Tiles.Where(other => phase == Phase.Solid || tiles[other].Phase == phase)
                .Select(other =>
                    tiles[other].Phase == phase
                        ? (partOf(other, junction).Slice(0, junction.Count * tiles[other].Stride), tiles[other].Level)
                        : (
                            partOf(other, junction)
                                .Slice(junction.Count * tile.Members, junction.Count * SolidAt(junction).Stride),
                            0
                        )
                );

        terms =
        [
            .. tile.Layout.Junctions.SelectMany(junction =>
                Parts(junction, tile.Phase).Select(term => (FirstEntry(junction), term.Part, term.Level))
            ),
        ];
        solidTerms =
        [
            .. tile
                .Layout.Junctions.Zip(parts)
                .Where(pair => pair.First.IsCoupled && tile.Phase == Phase.Fluid)
                .SelectMany(pair =>
                    Parts(pair.First, Phase.Solid).Select(term => (pair.Second.Start + pair.First.Count * tile.Stride, term.Part))
                ),
        ];
    }

    /// <summary>Moves the tile's part out of the forces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Post(AlignedArray<T> forces)
    {
        for (var index = 0; index < parts.Length; index++)
        {
            var junction = tile.Layout.Junctions[index];
            forces.Span.Slice(FirstEntry(junction), junction.Count * tile.Stride).CopyTo(parts[index].Span);
        }

        forces.Span[(tile.Layout.Shared.Start * tile.Stride)..tile.Length].Clear();
    }

    /// <summary>
    /// Adds every tile's part to the forces; or for a fine level, those of its own phase at that level or finer.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collect(AlignedArray<T> forces, int level = 0)
    {
        foreach (var (target, part, own) in terms)
        {
            if (own >= level)
            {
                tile.Nodes.Add(part.Span, forces.Span[target..]);
            }
        }

        if (level == 0)
        {
            CollectSolid();
        }
    }

    /// <summary>Works out <see cref="SolidForces"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CollectSolid()
    {
        Array.Clear(SolidForces);
        foreach (var (target, part) in solidTerms)
        {
            tile.Nodes.Add(part.Span, SolidForces.AsSpan(target));
        }
    }

    private Tile<T> SolidAt(Junction junction) => tiles[Array.Find(junction.Tiles, other => tiles[other].Phase == Phase.Solid)];

    private int FirstEntry(Junction junction) => (tile.Layout.Shared.Start + junction.Start) * tile.Stride;
}
