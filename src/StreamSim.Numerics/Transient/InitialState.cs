using System.Numerics;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.Transient;

internal static class InitialState
{
    /// <summary>Fixed nodes stay at zero, and a shared node takes its first tile's value so that its copies agree.</summary>
    /// <param name="factor">From the field's physical values to the solver's.</param>
    public static void Add<T>(TiledOperator<T> tiled, TileField<T>[] fields, InitialField initial, double factor)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Span<T> Target(int tile) => (initial.IsRate ? fields[tile].Increments : fields[tile].Values).Span;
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
                        var sum =
                            NodeValues.Read<T>(Target(tile.Index), node * tile.Stride, tile.Stride)
                            + factor * initial.At(shape.Position(xi));
                        NodeValues.Write(Target(tile.Index), node * tile.Stride, tile.Stride, sum);
                        isSet[node] = true;
                    }
                }
            }

            foreach (var (node, first, firstNode) in tiled.Copies(tile, tile.Phase).DistinctBy(copy => copy.Node))
            {
                Target(first.Index)
                    .Slice(firstNode * tile.Stride, tile.Stride)
                    .CopyTo(Target(tile.Index)[(node * tile.Stride)..]);
            }
        }
    }
}
