using StreamSim.Numerics.Elements;

namespace StreamSim.Numerics.Kernels;

/// <summary>
/// A tile's elements, packed one per lane: each array runs over batches, then a batch's entries, then lanes. With fused
/// members a batch is one element, and its nodes and geometry have no lanes.
/// </summary>
/// <param name="Nodes">The tile's node at each point.</param>
/// <param name="Geometry">Per element for bricks and multilinear shapes, per point for curved ones.</param>
/// <param name="ModuliPerPoint">Zero if the moduli are stored once per element.</param>
internal sealed record ElementBatches<T>(
    int Count,
    AlignedArray<ushort> Nodes,
    ShapeKind Shape,
    AlignedArray<T> Geometry,
    AlignedArray<T> Moduli,
    int ModuliPerPoint
)
    where T : unmanaged;

/// <summary>What lossy elements carry from step to step, and the coefficients by which it is advanced.</summary>
/// <param name="Gains">One vector per relaxation mechanism.</param>
/// <param name="StretchedAxes">A bit for each reference axis along which the elements are a matched layer.</param>
/// <param name="Profiles">
/// Per batch, what <see cref="LayerFilter{A, B}"/> reads for each axis, and then the drag on ripples.
/// </param>
internal sealed record ElementMemory<T>(AlignedArray<T> State, AlignedArray<T> Gains, int StretchedAxes, AlignedArray<T> Profiles)
    where T : unmanaged;
