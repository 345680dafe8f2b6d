using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Elements;

namespace StreamSim.Numerics.Kernels;

/// <summary>
/// A drag on the highest Legendre mode along each axis of an element. An elastic mesh carries spurious waves a few points
/// long whose energy runs against their phase, and a matched layer amplifies them until the run blows up. They consist
/// largely of that mode, while resolved waves have almost none of it, so the drag removes them and leaves the layer matched.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class RippleDamper<T, TLanes, TLayout>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where TLayout : IElementLayout
{
    /// <summary>The mode at each point of a line, times the point's weight.</summary>
    private readonly AlignedArray<T> mode;

    /// <summary>For each line of each axis, minus the weight of its cross-section over the mode's norm, 2 / degree.</summary>
    private readonly AlignedArray<T> sections;

    public RippleDamper(ReferenceElement reference)
    {
        var weights = reference.Rule.Weights;
        mode = AlignedArray.From<T>([
            .. weights.SelectMany(
                (weight, j) => Enumerable.Repeat((1 - j % 2 * 2) * Math.Sqrt(weight * weights[0]), TLanes.Count)
            ),
        ]);
        sections = AlignedArray.From<T>([
            .. from axis in Enumerable.Range(0, TLayout.Dimension)
            from entry in Enumerable.Range(0, Entries)
            let point = entry / (TLayout.Plane * TLayout.Components) * TLayout.Plane + entry % TLayout.Plane
            where reference.IndexAlong(axis, point) == 0
            select -reference.Weights[point] / weights[0] * reference.Degree / 2,
        ]);
    }

    /// <summary>The lines of a batch, each of which needs one value of memory and one of scratch.</summary>
    public static int Lines => TLayout.Dimension * Entries / TLayout.Edge;

    private static int Entries
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TLayout.Planes * TLayout.Plane * TLayout.Components;
    }

    /// <summary>Finds the force on each line's mode from how far that has moved since the last step.</summary>
    /// <param name="drag">Each element's rate of damping times its density and Jacobian, over the step.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Measure(TLanes* values, TLanes drag, TLanes* memory, TLanes* forces)
    {
        var shape = (TLanes*)mode.Pointer;
        var section = sections.Pointer;
        for (var axis = 0; axis < TLayout.Dimension; axis++)
        {
            nint stride = Stride(axis);
            for (var block = values; block < values + Entries; block += stride * TLayout.Edge)
            {
                for (var line = block; line < block + stride; line++, memory++)
                {
                    var size = shape[0] * line[0];
                    for (nint j = 1; j < TLayout.Edge; j++)
                    {
                        size = TLanes.MultiplyAdd(shape[j], line[j * stride], size);
                    }

                    *forces++ = drag * TLanes.Broadcast(*section++) * (size - *memory);
                    *memory = size;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void AddForces(TLanes* forces, TLanes* values)
    {
        var shape = (TLanes*)mode.Pointer;
        for (var axis = 0; axis < TLayout.Dimension; axis++)
        {
            nint stride = Stride(axis);
            for (var block = values; block < values + Entries; block += stride * TLayout.Edge)
            {
                for (var line = block; line < block + stride; line++)
                {
                    var force = *forces++;
                    for (nint j = 0; j < TLayout.Edge; j++)
                    {
                        line[j * stride] = TLanes.MultiplyAdd(shape[j], force, line[j * stride]);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Stride(int axis) =>
        axis == 0 ? 1
        : axis == 1 ? TLayout.Edge
        : TLayout.Plane * TLayout.Components;
}
