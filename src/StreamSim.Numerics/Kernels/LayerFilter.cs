using System.Runtime.CompilerServices;

namespace StreamSim.Numerics.Kernels;

/// <summary>
/// The perfectly matched layer. It stretches one coordinate by s = 1 + d / (α + iω), so each derivative along that axis is
/// divided by s: the gradient before the flux, and the divergence after it. No equation needs to know.
/// </summary>
[SkipLocalsInit]
internal static unsafe class LayerFilter<TLanes, TLayout>
    where TLanes : unmanaged, ILanes<TLanes>
    where TLayout : IElementLayout
{
    /// <summary>
    /// Divides a plane of derivatives by s, into or onto the target, and returns the memory that follows its own.
    /// </summary>
    /// <param name="profile">Per point along the axis, the gain of a low-pass at the rate d + α, and then −d / (d + α).</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static TLanes* Apply<TAxis, TAdd>(TLanes* profile, int plane, TLanes* source, TLanes* target, TLanes* memory)
        where TAxis : IConstant
        where TAdd : IConstant
    {
        for (var component = 0; component < TLayout.Components; component++)
        {
            for (var j = 0; j < TLayout.Edge; j++)
            {
                for (var i = 0; i < TLayout.Edge; i++, source++, target++, memory++)
                {
                    var at =
                        profile
                        + 2
                            * (
                                TAxis.Value == 0 ? i
                                : TAxis.Value == 1 ? j
                                : plane
                            );
                    var stretched = TLanes.MultiplyAdd(at[1], LowPass.Step(memory, at[0], *source), *source);
                    *target = TAdd.Value == 1 ? stretched + *target : stretched;
                }
            }
        }

        return memory;
    }
}
