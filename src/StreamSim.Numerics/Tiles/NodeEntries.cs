using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Tiles;

/// <summary>Where one member's components are at one node, for the few nodes that are handled one at a time.</summary>
internal readonly record struct NodeEntries(int First, int Components, int Spacing)
{
    public int this[int component] => First + component * Spacing;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec Read<T>(ReadOnlySpan<T> values)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new(
            double.CreateTruncating(values[First]),
            Components > 1 ? double.CreateTruncating(values[this[1]]) : 0,
            Components > 2 ? double.CreateTruncating(values[this[2]]) : 0
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write<T>(Span<T> values, Vec value)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        for (var component = 0; component < Components; component++)
        {
            values[this[component]] = T.CreateTruncating(value[component]);
        }
    }
}
