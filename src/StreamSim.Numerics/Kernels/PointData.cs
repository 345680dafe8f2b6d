using System.Runtime.CompilerServices;

namespace StreamSim.Numerics.Kernels;

/// <summary>What an equation may use at one point of a batch of elements: its moduli, and its memory of earlier steps.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct PointData<TLanes>(TLanes* moduli, TLanes* memory, TLanes* gains, int mechanisms)
    where TLanes : unmanaged, ILanes<TLanes>
{
    public int Mechanisms => mechanisms;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes Modulus(int index) => moduli[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PointData<TLanes> OfMechanism(int mechanism, int modulusCount, int memoryCount) =>
        new(moduli + (mechanism + 1) * modulusCount, memory + mechanism * memoryCount, gains + mechanism, 0);

    /// <summary>Advances one of a mechanism's memory variables towards a value, and returns it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes Relax(int variable, TLanes towards) => LowPass.Step(memory + variable, *gains, towards);
}
