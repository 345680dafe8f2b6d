using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Tiles;

/// <summary>One node's components as a vector, for the few nodes on surfaces that are handled one at a time.</summary>
internal static class NodeValues
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec Read<T>(ReadOnlySpan<T> values, int first, int stride)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new(
            double.CreateTruncating(values[first]),
            stride > 1 ? double.CreateTruncating(values[first + 1]) : 0,
            stride > 2 ? double.CreateTruncating(values[first + 2]) : 0
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write<T>(Span<T> values, int first, int stride, Vec value)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        for (var component = 0; component < Math.Min(3, stride); component++)
        {
            values[first + component] = T.CreateTruncating(value[component]);
        }
    }
}
