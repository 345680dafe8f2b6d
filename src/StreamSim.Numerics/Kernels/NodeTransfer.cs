using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace StreamSim.Numerics.Kernels;

/// <summary>
/// Moves values between a tile's nodes and a batch's lanes. Three components are padded to four, so a single-precision
/// node is one 128-bit block, and four nodes become lanes through a transpose in registers. Fused members lie side by side
/// at a node, so whole vectors move.
/// </summary>
[SkipLocalsInit]
internal static unsafe class NodeTransfer<T, TLanes, TLayout>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where TLayout : IElementLayout
{
    private static bool MovesBlocks
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TLayout.Components == 3 && typeof(T) == typeof(float);
    }

    /// <summary>Reads one plane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Gather<TFused>(T* field, ushort* nodes, TLanes* values)
        where TFused : IConstant
    {
        for (var end = values + TLayout.Plane; values < end; values++, nodes += TFused.Value == 1 ? 1 : TLanes.Count)
        {
            if (TFused.Value == 1)
            {
                var node = (TLanes*)field + (nint)(*nodes) * TLayout.Components;
                for (var component = 0; component < TLayout.Components; component++)
                {
                    values[component * TLayout.Plane] = node[component];
                }
            }
            else if (MovesBlocks)
            {
                var blocks = (Vector128<float>*)field;
                TLanes a = TLanes.GatherBlocks(blocks, nodes),
                    c = TLanes.GatherBlocks(blocks, nodes + 2);
                TLanes b = TLanes.GatherBlocks(blocks, nodes + 1),
                    d = TLanes.GatherBlocks(blocks, nodes + 3);
                TLanes ac = TLanes.ZipLow(a, c),
                    bd = TLanes.ZipLow(b, d);
                values[0] = TLanes.ZipLow(ac, bd);
                values[TLayout.Plane] = TLanes.ZipHigh(ac, bd);
                values[2 * TLayout.Plane] = TLanes.ZipLow(TLanes.ZipHigh(a, c), TLanes.ZipHigh(b, d));
            }
            else
            {
                EachLane<Read>(field, nodes, (T*)values);
            }
        }
    }

    /// <summary>Adds one plane to the nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Scatter<TFused>(T* field, ushort* nodes, TLanes* values)
        where TFused : IConstant
    {
        for (var end = values + TLayout.Plane; values < end; values++, nodes += TFused.Value == 1 ? 1 : TLanes.Count)
        {
            if (TFused.Value == 1)
            {
                var node = (TLanes*)field + (nint)(*nodes) * TLayout.Components;
                for (var component = 0; component < TLayout.Components; component++)
                {
                    node[component] += values[component * TLayout.Plane];
                }
            }
            else if (MovesBlocks)
            {
                var blocks = (Vector128<float>*)field;
                TLanes x = values[0],
                    y = values[TLayout.Plane],
                    z = values[2 * TLayout.Plane];
                TLanes xz = TLanes.ZipLow(x, z),
                    y0 = TLanes.ZipLow(y, default);
                TLanes.AddBlocks(TLanes.ZipLow(xz, y0), blocks, nodes);
                TLanes.AddBlocks(TLanes.ZipHigh(xz, y0), blocks, nodes + 1);
                xz = TLanes.ZipHigh(x, z);
                y0 = TLanes.ZipHigh(y, default);
                TLanes.AddBlocks(TLanes.ZipLow(xz, y0), blocks, nodes + 2);
                TLanes.AddBlocks(TLanes.ZipHigh(xz, y0), blocks, nodes + 3);
            }
            else
            {
                EachLane<Add>(field, nodes, (T*)values);
            }
        }
    }

    /// <summary>Unrolled by hand, since the JIT unrolls no more than four turns of a loop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void EachLane<TMove>(T* field, ushort* nodes, T* values)
        where TMove : IMove
    {
        TwoLanes<TMove>(field, nodes, values, 0);
        if (TLanes.Count > 2)
        {
            TwoLanes<TMove>(field, nodes, values, 2);
        }

        if (TLanes.Count > 4)
        {
            TwoLanes<TMove>(field, nodes, values, 4);
            TwoLanes<TMove>(field, nodes, values, 6);
        }

        if (TLanes.Count > 8)
        {
            TwoLanes<TMove>(field, nodes, values, 8);
            TwoLanes<TMove>(field, nodes, values, 10);
            TwoLanes<TMove>(field, nodes, values, 12);
            TwoLanes<TMove>(field, nodes, values, 14);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TwoLanes<TMove>(T* field, ushort* nodes, T* values, nint lane)
        where TMove : IMove
    {
        OneLane<TMove>(field, nodes[lane], values, lane);
        OneLane<TMove>(field, nodes[lane + 1], values, lane + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void OneLane<TMove>(T* field, nint node, T* values, nint lane)
        where TMove : IMove
    {
        var first = node * (TLayout.Components == 3 ? 4 : TLayout.Components);
        TMove.Move(field, first, values, lane);
        if (TLayout.Components > 1)
        {
            TMove.Move(field, first + 1, values, lane + TLayout.Plane * TLanes.Count);
        }

        if (TLayout.Components > 2)
        {
            TMove.Move(field, first + 2, values, lane + 2 * TLayout.Plane * TLanes.Count);
        }
    }

    private interface IMove
    {
        static abstract void Move(T* field, nint entry, T* values, nint lane);
    }

    private readonly struct Read : IMove
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Move(T* field, nint entry, T* values, nint lane) => values[lane] = field[entry];
    }

    private readonly struct Add : IMove
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Move(T* field, nint entry, T* values, nint lane) => field[entry] += values[lane];
    }
}
