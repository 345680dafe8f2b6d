using System.Numerics;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.Transient;

/// <summary>
/// A tile's memory variables, for attenuation and matched layers. Each stage of a step has its own, so that a stage applies
/// the same lossy operator to its own input.
/// </summary>
internal sealed class TileMemory<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Tile<T> tile;
    private readonly AlignedArray<T> gains;
    private readonly ElementMemory<T>[] inElements = [];
    private readonly AlignedArray<T>? defects;
    private readonly AlignedArray<T>[] atNodes;

    /// <param name="followsSolid">Whether a fluid has one more stage at its nodes, for the local steps of a solid.</param>
    public TileMemory(Tile<T> tile, int stages, bool followsSolid, IReadOnlyList<MemoryCoefficients<T>> members)
    {
        this.tile = tile;
        gains = AlignedArray.From<T>([
            .. from mechanism in Enumerable.Range(0, tile.Phase == Phase.Fluid ? members[0].Gains.Length : tile.Mechanisms)
            from lane in Enumerable.Range(0, tile.Kernel.Lanes)
            select members[Math.Min(lane, members.Count - 1)].Gains[mechanism],
        ]);
        if (tile.Kernel.MemoryLength(tile.Mechanisms, tile.StretchedAxes) is > 0 and var length)
        {
            var profiles = MemberLanes.ByElement(tile, [.. members.Select(own => own.Profiles)]);
            var ofElements = tile.Mechanisms > 0 ? gains : new AlignedArray<T>(0);
            inElements =
            [
                .. Enumerable
                    .Range(0, stages)
                    .Select(_ => new ElementMemory<T>(
                        AlignedArray<T>.Deferred(length * tile.Batches.Count),
                        ofElements,
                        tile.StretchedAxes,
                        profiles
                    )),
            ];
        }

        defects = MemberLanes.ByNode(tile, [.. members.Select(own => own.Defects)]);
        atNodes = defects is null
            ? []
            : [.. Enumerable.Range(0, stages + (followsSolid ? 1 : 0)).Select(_ => AlignedArray<T>.Deferred(defects.Length))];
    }

    public void Archive(StateArchive<T> archive)
    {
        Array.ForEach(inElements, memory => archive.AddByElement(memory.State));
        Array.ForEach(atNodes, archive.AddNodal);
    }

    public void Reset()
    {
        Array.ForEach(inElements, memory => memory.State.Reset());
        Array.ForEach(atNodes, memory => memory.Reset());
    }

    public ElementMemory<T>? InElements(int stage) => inElements.Length > 0 ? inElements[stage] : null;

    public void Relax(NodeRange range, int stage, AlignedArray<T> forces)
    {
        if (defects is not null)
        {
            tile.Nodes.Relax(range, forces, defects, gains, atNodes[stage]);
        }
    }
}
