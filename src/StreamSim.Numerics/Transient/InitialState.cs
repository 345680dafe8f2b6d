using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.Transient;

internal static class InitialState
{
    /// <summary>Fixed nodes stay at zero, and a shared node is where its first tile has it, so that its copies agree.</summary>
    /// <param name="factor">From a field's physical values to the solver's.</param>
    public static void Add<T>(
        TiledOperator<T> tiled,
        TileField<T> field,
        int member,
        IEnumerable<InitialField> initials,
        Func<InitialField, double> factor
    )
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var (tile, known) = (tiled.Tiles[field.Tile.Index], new Dictionary<int, Vec?[]>());
        Vec?[] PositionsIn(Tile<T> other) =>
            known.TryGetValue(other.Index, out var found) ? found : known[other.Index] = Positions(tiled, other);

        foreach (var initial in initials.Where(initial => initial.Phase == tile.Phase))
        {
            Vec?[] positions = [.. PositionsIn(tile)];
            foreach (var (node, first, firstNode) in tiled.Copies(tile, tile.Phase).DistinctBy(copy => copy.Node))
            {
                positions[node] = PositionsIn(first)[firstNode];
            }

            var target = (initial.IsRate ? field.Increments : field.Values).Span;
            for (var (node, scale) = (0, factor(initial)); node < positions.Length; node++)
            {
                if (
                    positions[node] is { } position
                    && tile.InverseMass.Span[node] > T.Zero
                    && field.Tile.EntriesOf(node, member) is var entries
                )
                {
                    entries.Write(target, entries.Read<T>(target) + scale * initial.At(position));
                }
            }
        }
    }

    /// <summary>By node; null for padding, and where a plate is supported.</summary>
    private static Vec?[] Positions<T>(TiledOperator<T> tiled, Tile<T> tile)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var positions = new Vec?[tile.Layout.NodeCount];
        foreach (var (slot, shape) in tile.Layout.Elements.Select(tiled.Model.Mesh.ShapeOf).Index())
        {
            foreach (var (point, xi) in tiled.Reference.Points.Index())
            {
                var isSupported = tiled.Frames?.IsSupported(tile.Layout.Elements[slot], point) == true;
                positions[tile.Layout.NodeAt(slot, point)] ??= isSupported ? null : shape.Position(xi);
            }
        }

        return positions;
    }
}
