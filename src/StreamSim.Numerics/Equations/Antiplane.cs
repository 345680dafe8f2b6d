using System.Runtime.CompilerServices;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Equations;

/// <summary>SH waves in 2D: ρ u_tt = ∂σ_xy/∂x + ∂σ_yz/∂z, with u along y. The moduli are c66, c44 and c46.</summary>
internal readonly struct Antiplane : IWaveEquation
{
    public static bool IsVector => false;

    public static int ModulusCount(int dimension) => 3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Flux<TLanes>(ref Tensor<TLanes> tensor, PointData<TLanes> point, TLanes scale, int dimension)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes alongX = scale * tensor.X.X,
            alongZ = scale * tensor.X.Y;
        tensor.X.X = TLanes.MultiplyAdd(point.Modulus(0), alongX, point.Modulus(2) * alongZ);
        tensor.X.Y = TLanes.MultiplyAdd(point.Modulus(1), alongZ, point.Modulus(2) * alongX);
    }
}
