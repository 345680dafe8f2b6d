using System.Numerics;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;

namespace StreamSim.Numerics.Tiles;

/// <summary>A tile's operator: its elements' stiffness and its nodes' mass. It holds no field, and never changes.</summary>
internal sealed record Tile<T>(
    int Index, Phase Phase, TileLayout Layout, ElementKernel<T> Elements, NodeKernel<T> Nodes,
    ElementBatches<T> Batches, AlignedArray<T> InverseMass)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Entries per node in its arrays.</summary>
    public int Stride => Nodes.Stride;

    public int Length => Layout.NodeCount * Stride;

    /// <summary>The tiles that it shares nodes with, itself included.</summary>
    public IEnumerable<int> Neighbours => Layout.Junctions.SelectMany(junction => junction.Tiles).Append(Index).Distinct();

    /// <summary>Its time per step, relative to other tiles of the model.</summary>
    public double Cost => Layout.Batches * (1.0 + Elements.Components) * (Batches.Shape == Numerics.Elements.ShapeKind.Brick ? 1 : 1.3);

    public int EntryAt(int slot, int point, int component) => Layout.NodeAt(slot, point) * Stride + component;
}

/// <summary>The scratch memory of one thread. The forces are all zero between uses.</summary>
internal sealed class Workspace<T>(IReadOnlyCollection<Tile<T>> tiles)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public AlignedArray<T> Forces { get; } = new(tiles.Max(tile => tile.Length));

    public AlignedArray<T> Scratch { get; } = new(tiles.Max(tile => tile.Elements.ScratchLength));

    public Prefetcher Ahead { get; } = new();
}
