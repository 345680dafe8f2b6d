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
internal sealed class TileCoupling<T>(TileField<T> field, IEnumerable<SteppedModel<T>> members)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly SharedForces<T> shared = field.Shared;

    /// <summary>Push is the tile's own part of c; Response is the Total c times the solid's mobility.</summary>
    private readonly (int Entry, NodeEntries Solid, Vec Push, Vec Total, Vec Response)[] nodes =
    [
        .. members.SelectMany((model, member) => Nodes(field, model, member)).OrderBy(node => node.Entry),
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PostPush(AlignedArray<T> pressure)
    {
        foreach (var (entry, solid, push, _, _) in nodes)
        {
            solid.Write<T>(shared.Posted, double.CreateTruncating(pressure.Span[entry]) * push);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSolidMotion(AlignedArray<T> forces)
    {
        foreach (var (entry, solid, _, _, response) in nodes)
        {
            forces.Span[entry] -= T.CreateTruncating(response.Dot(solid.Read<T>(shared.SolidForces)));
        }
    }

    /// <summary>For when the solid has posted its motion itself, in place of its forces.</summary>
    public void AddSolidIncrement(AlignedArray<T> forces)
    {
        foreach (var (entry, solid, _, total, _) in nodes)
        {
            forces.Span[entry] -= T.CreateTruncating(total.Dot(solid.Read<T>(shared.SolidForces)));
        }
    }

    private static IEnumerable<(int Entry, NodeEntries Solid, Vec Push, Vec Total, Vec Response)> Nodes(
        TileField<T> field,
        SteppedModel<T> model,
        int member
    )
    {
        var (own, total) = (model.Wetted.Own[field.Tile.Index], model.Wetted.Total[field.Tile.Index]);
        return (total.Count == 0 ? [] : model.Tiled.Copies(field.Tile, Phase.Solid))
            .DistinctBy(copy => copy.Node)
            .Where(copy => total.ContainsKey(copy.Node))
            .Select(copy =>
                (
                    field.Tile.EntriesOf(copy.Node, member).First,
                    field.Shared.PushEntries(copy.Node, member),
                    own.GetValueOrDefault(copy.Node),
                    total[copy.Node],
                    model.Damping[copy.Other.Index].Mobility(copy.OtherNode) * total[copy.Node]
                )
            );
    }
}
