using System.Runtime.CompilerServices;

namespace StreamSim.Numerics.Kernels;

/// <summary>A place in an array of geometric factors, read as vectors.</summary>
internal interface IMetric<TSelf, TLanes>
{
    TLanes this[nint index] { get; }

    TSelf Skip(nint entries);
}

/// <summary>Each lane is another element, with factors of its own.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct OwnMetrics<TLanes>(TLanes* first) : IMetric<OwnMetrics<TLanes>, TLanes>
    where TLanes : unmanaged
{
    public TLanes this[nint index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => first[index];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public OwnMetrics<TLanes> Skip(nint entries) => new(first + entries);
}

/// <summary>Every lane is the same element, so a factor is stored once.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct CommonMetric<T, TLanes>(T* first) : IMetric<CommonMetric<T, TLanes>, TLanes>
    where T : unmanaged
    where TLanes : unmanaged, ILanes<TLanes, T>
{
    public TLanes this[nint index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TLanes.Broadcast(first[index]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CommonMetric<T, TLanes> Skip(nint entries) => new(first + entries);
}
