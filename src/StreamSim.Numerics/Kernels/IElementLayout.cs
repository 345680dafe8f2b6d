using System.Runtime.CompilerServices;
using StreamSim.Numerics.Equations;

namespace StreamSim.Numerics.Kernels;

/// <summary>
/// The sizes of a batch's scratch arrays, as compile-time constants. A batch is one element per lane, and its values are
/// ordered by plane, component, row and point, so that a plane of all components is contiguous.
/// </summary>
internal interface IElementLayout
{
    static abstract int Dimension { get; }

    /// <summary>Points along an edge.</summary>
    static abstract int Edge { get; }

    static abstract int Components { get; }

    /// <summary>Points in a plane.</summary>
    static abstract int Plane { get; }

    static abstract int Planes { get; }
}

internal readonly struct ElementLayout<TEquation, TDimension, TEdge> : IElementLayout
    where TEquation : IWaveEquation
    where TDimension : IConstant
    where TEdge : IConstant
{
    public static int Dimension
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TDimension.Value;
    }

    public static int Edge
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TEdge.Value;
    }

    public static int Components
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TEquation.IsVector ? TDimension.Value : 1;
    }

    public static int Plane
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TEdge.Value * TEdge.Value;
    }

    public static int Planes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TDimension.Value == 3 ? TEdge.Value : 1;
    }
}
