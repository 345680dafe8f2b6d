using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.Transient;

/// <summary>
/// A fluid tile's side of the coupling. It posts the pressure's push on the solid, and from the solid's collected forces
/// works out the acceleration that the solid's own tiles will find, so one exchange serves both phases.
/// </summary>
internal sealed class TileCoupling<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly SharedForces<T> shared;
    private readonly int dimension;

    /// <summary>Push is the tile's own part of c; Response is the total c times the solid's mobility.</summary>
    private readonly (int Node, int Entry, Vec Push, Vec Response)[] nodes;

    public TileCoupling(TiledOperator<T> tiled, TileField<T> field, FluidSolidInterface<T> wetted, TileDamping<T>[] damping)
    {
        (shared, dimension) = (field.Shared, tiled.Model.Dimension);
        var (own, total) = (wetted.Own[field.Tile.Index], wetted.Total[field.Tile.Index]);
        nodes =
            total.Count == 0
                ? []
                :
                [
                    .. tiled
                        .Copies(field.Tile, Phase.Solid)
                        .DistinctBy(copy => copy.Node)
                        .Where(copy => total.ContainsKey(copy.Node))
                        .Select(copy =>
                            (
                                copy.Node,
                                shared.PushEntry(copy.Node),
                                own.GetValueOrDefault(copy.Node),
                                damping[copy.Other.Index].Mobility(copy.OtherNode) * total[copy.Node]
                            )
                        ),
                ];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PostPush(AlignedArray<T> pressure)
    {
        foreach (var (node, entry, push, _) in nodes)
        {
            NodeValues.Write<T>(shared.Posted, entry, dimension, double.CreateTruncating(pressure.Span[node]) * push);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSolidMotion(AlignedArray<T> forces)
    {
        foreach (var (node, entry, _, response) in nodes)
        {
            forces.Span[node] -= T.CreateTruncating(response.Dot(NodeValues.Read<T>(shared.SolidForces, entry, dimension)));
        }
    }
}
