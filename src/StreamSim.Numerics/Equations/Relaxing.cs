using System.Runtime.CompilerServices;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Equations;

/// <summary>
/// Any solid with standard linear solids added: σ = C ε − Σ ζ_l, where each ζ_l relaxes towards ΔC_l ε at the rate ω_l.
/// The moduli are the unrelaxed C and then each ΔC_l.
/// </summary>
internal readonly struct Relaxing<TEquation> : IWaveEquation
    where TEquation : IWaveEquation
{
    public static bool IsVector => TEquation.IsVector;

    public static int ModulusCount(int dimension) => TEquation.ModulusCount(dimension);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int MemoryCount(int dimension) => TEquation.IsVector ? 3 * dimension - 3 : dimension;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Flux<TLanes>(ref Tensor<TLanes> tensor, PointData<TLanes> point, TLanes scale, int dimension)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        var gradient = tensor;
        TEquation.Flux(ref tensor, point, scale, dimension);
        for (var mechanism = 0; mechanism < point.Mechanisms; mechanism++)
        {
            var own = point.OfMechanism(mechanism, ModulusCount(dimension), MemoryCount(dimension));
            var defect = gradient;
            TEquation.Flux(ref defect, own, scale, dimension);
            tensor.X.X -= own.Relax(0, defect.X.X);
            tensor.Y.X = tensor.X.Y -= own.Relax(1, defect.X.Y);
            if (IsVector)
            {
                tensor.Y.Y -= own.Relax(2, defect.Y.Y);
            }

            if (IsVector && dimension == 3)
            {
                tensor.Z.X = tensor.X.Z -= own.Relax(3, defect.X.Z);
                tensor.Z.Y = tensor.Y.Z -= own.Relax(4, defect.Y.Z);
                tensor.Z.Z -= own.Relax(5, defect.Z.Z);
            }
        }
    }
}
