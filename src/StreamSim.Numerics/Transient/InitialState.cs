using System.Numerics;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.Transient;

internal static class InitialState
{
    /// <summary>Fixed nodes stay at zero, and a shared node takes its first tile's value so that its copies agree.</summary>
    /// <param name="factor">From the field's physical values to the solver's.</param>
    public static void Add<T>(TiledOperator<T> tiled, TileField<T>[] fields, int member, InitialField initial, double factor)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Span<T> Target(int tile) => (initial.IsRate ? fields[tile].Increments : fields[tile].Values).Span;
        NodeEntries At(int tile, int node) => fields[tile].Tile.EntriesOf(node, member);
        foreach (var tile in tiled.Tiles.Where(tile => tile.Phase == initial.Phase))
        {
            var isSet = new bool[tile.Layout.NodeCount];
            foreach (var (slot, shape) in tile.Layout.Elements.Select(tiled.Model.Mesh.ShapeOf).Index())
            {
                foreach (var (point, xi) in tiled.Reference.Points.Index())
                {
                    int node = tile.Layout.NodeAt(slot, point);
                    if (!isSet[node] && tile.InverseMass.Span[node] > T.Zero)
                    {
                        var entries = At(tile.Index, node);
                        entries.Write(Target(tile.Index), entries.Read<T>(Target(tile.Index)) + factor * initial.At(shape.Position(xi)));
                        isSet[node] = true;
                    }
                }
            }

            foreach (var (node, first, firstNode) in tiled.Copies(tile, tile.Phase).DistinctBy(copy => copy.Node))
            {
                At(tile.Index, node).Write(Target(tile.Index), At(first.Index, firstNode).Read<T>(Target(first.Index)));
            }
        }
    }
}
