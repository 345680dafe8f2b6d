using System.Runtime.CompilerServices;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Equations;

/// <summary>Acoustics in the pressure: p_tt / (ρc²) = ∇·(∇p / ρ). The one modulus is 1/ρ.</summary>
internal readonly struct Acoustic : IWaveEquation
{
    public static bool IsVector => false;

    public static int ModulusCount(int dimension) => 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Flux<TLanes>(ref Tensor<TLanes> tensor, PointData<TLanes> point, TLanes scale, int dimension)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        var modulus = scale * point.Modulus(0);
        tensor.X.X *= modulus;
        tensor.X.Y *= modulus;
        tensor.X.Z *= modulus;
    }
}
