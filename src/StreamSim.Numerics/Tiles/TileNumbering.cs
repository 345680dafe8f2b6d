using System.Runtime.InteropServices;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Numerics.Tiles;

/// <summary>
/// Numbers a tile's nodes from the mesh's vertices alone. No numbering of the whole model's nodes exists, so tiles are
/// set up independently and in little memory.
/// </summary>
internal sealed class TileNumbering
{
    private readonly Mesh mesh;
    private readonly TileMap map;
    private readonly ReferenceElement reference;
    private readonly ElementPart[] parts;
    private readonly VertexElements around;
    private readonly bool[] isOnBorder;

    public TileNumbering(Mesh mesh, TileMap map, ReferenceElement reference)
    {
        (this.mesh, this.map, this.reference) = (mesh, map, reference);
        (parts, around, isOnBorder) = (ElementPart.AllOf(reference), new VertexElements(mesh), new bool[mesh.Vertices.Length]);
        for (var vertex = 0; vertex < isOnBorder.Length; vertex++)
        {
            foreach (var element in around[vertex])
            {
                isOnBorder[vertex] |= map.TileOf[element] != map.TileOf[around[vertex][0]];
            }
        }
    }

    public TileLayout Number(int tile, int lanes)
    {
        var elements = map.Tiles[tile];
        var (entities, entityOfPart) = FindEntities(elements);
        var (next, distinct) = (0, 0);
        Place(entities.Where(entity => entity.Tiles is null), counts: true);
        var privateEnd = next = NodeRange.Aligned(next);

        var groups = new SortedDictionary<int[], List<Entity>>(Junction.TileOrder);
        foreach (var entity in entities.Where(entity => entity.Tiles is not null))
        {
            (groups.TryGetValue(entity.Tiles!, out var group) ? group : groups[entity.Tiles!] = []).Add(entity);
        }

        var junctions = new List<Junction>();
        var ownedEnd = PlaceJunctions(owned: true);
        var sharedEnd = PlaceJunctions(owned: false);
        var nodes = new AlignedArray<ushort>((elements.Length + lanes - 1) / lanes * lanes * reference.PointCount);
        var layout = new TileLayout(
            elements,
            reference.PointCount,
            lanes,
            nodes,
            new NodeRange(0, privateEnd),
            new NodeRange(0, ownedEnd),
            new NodeRange(privateEnd, sharedEnd),
            [.. junctions],
            distinct
        );
        Fill(layout, entityOfPart);
        return layout;

        bool IsSamePhase(int other) => map.PhaseOf(other) == map.PhaseOf(tile);

        void Place(IEnumerable<Entity> placed, bool counts)
        {
            foreach (var entity in placed)
            {
                (entity.FirstNode, next) = (next, next + entity.NodeCount);
                distinct += counts ? entity.NodeCount : 0;
            }
        }

        int PlaceJunctions(bool owned)
        {
            foreach (var (tiles, group) in groups.Where(pair => Array.Find(pair.Key, IsSamePhase) == tile == owned))
            {
                var start = next;
                group.Sort((a, b) => a.Key.CompareTo(b.Key));
                Place(group, owned);
                junctions.Add(new Junction(tiles, start - privateEnd, next - start, !Array.TrueForAll(tiles, IsSamePhase)));
            }

            return next = NodeRange.Aligned(next);
        }
    }

    private (List<Entity> Entities, Entity[] OfPart) FindEntities(int[] elements)
    {
        var (entities, ofPart) = (new List<Entity>(), new Entity[elements.Length * parts.Length]);
        var known = new Dictionary<UInt128, Entity>(elements.Length << mesh.Dimension, VertexKey.Comparer);
        Span<int> buffer = stackalloc int[8];
        for (var index = 0; index < ofPart.Length; index++)
        {
            var part = parts[index % parts.Length];
            var vertices = VerticesOf(elements[index / parts.Length], part, buffer);
            if (vertices.Length == 1 << mesh.Dimension)
            {
                entities.Add(ofPart[index] = new Entity(0, part.Points.Length, null));
                continue;
            }

            var key = VertexKey.Of(vertices);
            ref var entity = ref CollectionsMarshal.GetValueRefOrAddDefault(known, key, out _);
            if (entity is null)
            {
                entities.Add(entity = new Entity(key, part.Points.Length, SharingTiles(vertices)));
            }

            ofPart[index] = entity;
        }

        return (entities, ofPart);
    }

    private int[]? SharingTiles(ReadOnlySpan<int> vertices)
    {
        foreach (var vertex in vertices)
        {
            if (!isOnBorder[vertex])
            {
                return null;
            }
        }

        var tiles = new List<int>();
        foreach (var element in around[vertices[0]])
        {
            if (!tiles.Contains(map.TileOf[element]) && around.Holds(element, vertices))
            {
                tiles.Add(map.TileOf[element]);
            }
        }

        tiles.Sort();
        return tiles.Count > 1 ? [.. tiles] : null;
    }

    /// <summary>Idle lanes repeat the last element's nodes; their stiffness is zero.</summary>
    private void Fill(TileLayout layout, Entity[] entityOfPart)
    {
        Span<int> buffer = stackalloc int[8];
        Span<int> ranks = stackalloc int[reference.PointCount];
        var nodes = layout.Nodes.Span;
        for (var slot = 0; slot < layout.Batches * layout.Lanes; slot++)
        {
            var filled = Math.Min(slot, layout.Elements.Length - 1);
            var first = slot / layout.Lanes * layout.Points * layout.Lanes + slot % layout.Lanes;
            for (var index = 0; index < parts.Length; index++)
            {
                var (part, firstNode) = (parts[index], entityOfPart[filled * parts.Length + index].FirstNode);
                part.Rank(VerticesOf(layout.Elements[filled], part, buffer), reference.Degree - 1, ranks);
                for (var i = 0; i < part.Points.Length; i++)
                {
                    nodes[first + part.Points[i] * layout.Lanes] = checked((ushort)(firstNode + ranks[i]));
                }
            }
        }
    }

    private Span<int> VerticesOf(int element, ElementPart part, Span<int> buffer)
    {
        var corners = mesh.CornersOf(element);
        for (var i = 0; i < part.Corners.Length; i++)
        {
            buffer[i] = corners[part.Corners[i]];
        }

        return buffer[..part.Corners.Length];
    }

    /// <summary>A vertex, edge, face or element interior of the mesh.</summary>
    /// <param name="Key">Its sorted vertices.</param>
    /// <param name="Tiles">The tiles that share it; null if it is private.</param>
    private sealed record Entity(UInt128 Key, int NodeCount, int[]? Tiles)
    {
        public int FirstNode { get; set; }
    }
}
