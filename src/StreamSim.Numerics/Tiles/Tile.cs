using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;

namespace StreamSim.Numerics.Tiles;

/// <summary>A tile's operator: its elements' stiffness and its nodes' mass. It holds no field, and never changes.</summary>
/// <param name="Mechanisms">How many relax in its elements.</param>
/// <param name="StretchedAxes">A bit for each reference axis along which its elements are a matched layer.</param>
internal sealed record Tile<T>(
    int Index,
    Phase Phase,
    TileLayout Layout,
    ElementKernel<T> Kernel,
    NodeKernel<T> Nodes,
    ElementBatches<T> Batches,
    AlignedArray<T> InverseMass,
    int Mechanisms,
    int StretchedAxes
)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Entries per node in its arrays.</summary>
    public int Stride => Nodes.Stride;

    /// <summary>How many members it has room for, which is also the distance between a member's components.</summary>
    public int Members => Nodes.Members;

    /// <summary>Null unless members are fused.</summary>
    public ElementSequence? Sequence { get; init; }

    /// <summary>With local steps it is computed 2 to this power times a step.</summary>
    public int Level { get; init; }

    /// <summary>Whether it has nodes where fluid meets solid.</summary>
    public bool IsWet => Array.Exists(Layout.Junctions, junction => junction.IsCoupled);

    public int Length => Layout.NodeCount * Stride;

    /// <summary>The tiles that it shares nodes with, itself included.</summary>
    public IEnumerable<int> Neighbours => Layout.Junctions.SelectMany(junction => junction.Tiles).Append(Index).Distinct();

    /// <summary>
    /// Its time per update, relative to the model's other tiles: its arithmetic, and the arrays that it streams. Batches count as
    /// filled up to 512 bits on any processor, since each process of a cluster divides the tiles by itself, and all must agree.
    /// </summary>
    public double Cost
    {
        get
        {
            var lanes = 64 / Unsafe.SizeOf<T>();
            var batches = (Layout.Elements.Length + lanes - 1) / lanes;
            var (packed, memory) = (
                Batches.Geometry.Length + Batches.Moduli.Length,
                Kernel.MemoryLength(Mechanisms, StretchedAxes)
            );
            if (Sequence is null)
            {
                (packed, memory) = (packed / (Layout.Batches * Layout.Lanes) * batches * lanes, memory / Layout.Lanes * lanes);
            }

            return batches * lanes * Layout.Points * (1.4 + Kernel.Components + (Batches.Shape == ShapeKind.Brick ? 0 : 1))
                + 0.15 * packed
                + 0.35 * batches * memory;
        }
    }

    public static Workspace<T> WorkspaceFor(IEnumerable<Tile<T>> tiles) =>
        new(tiles.Max(tile => tile.Length), tiles.Max(tile => tile.Kernel.ScratchLength));

    public NodeRange EntriesIn(NodeRange nodes) => new(nodes.Start * Stride, nodes.End * Stride);

    /// <summary>The first member's entry; the others' follow it.</summary>
    public int EntryAt(int slot, int point, int component) => EntriesOf(Layout.NodeAt(slot, point), 0)[component];

    public NodeEntries EntriesOf(int node, int member) =>
        new((Sequence?.Places[node] ?? node) * Stride + member, Kernel.Components, Members);
}
