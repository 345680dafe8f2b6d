using System.Runtime.CompilerServices;

namespace StreamSim.Numerics.Kernels;

/// <summary>What an equation may read at one point of a batch of elements.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct PointData<TLanes>(TLanes* moduli)
    where TLanes : unmanaged
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes Modulus(int index) => moduli[index];
}
