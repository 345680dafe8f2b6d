using System.Runtime.CompilerServices;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Equations;

/// <summary>
/// Isotropic elasticity, plane strain in 2D: ρ u_tt = ∇·σ with σ = λ (∇·u) I + μ (∇u + ∇uᵀ). The moduli are λ and μ.
/// </summary>
internal readonly struct Elastic : IWaveEquation
{
    public static bool IsVector => true;

    public static int ModulusCount(int dimension) => 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Flux<TLanes>(ref Tensor<TLanes> tensor, PointData<TLanes> point, TLanes scale, int dimension)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        var mu = scale * point.Modulus(1);
        var twoMu = mu + mu;
        var bulk = scale * point.Modulus(0) * (tensor.X.X + tensor.Y.Y + tensor.Z.Z);
        tensor.X.X = TLanes.MultiplyAdd(twoMu, tensor.X.X, bulk);
        tensor.Y.Y = TLanes.MultiplyAdd(twoMu, tensor.Y.Y, bulk);
        tensor.Z.Z = TLanes.MultiplyAdd(twoMu, tensor.Z.Z, bulk);
        tensor.X.Y = tensor.Y.X = mu * (tensor.X.Y + tensor.Y.X);
        tensor.X.Z = tensor.Z.X = mu * (tensor.X.Z + tensor.Z.X);
        tensor.Y.Z = tensor.Z.Y = mu * (tensor.Y.Z + tensor.Z.Y);
    }
}
