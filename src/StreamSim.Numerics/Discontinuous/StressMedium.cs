using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;

namespace StreamSim.Numerics.Discontinuous;

/// <summary>
/// A plane medium as ρ v_t = ∇·σ and σ_t = C ε(v). A fluid's one stress is −p; a solid's are xx, zz and xz; those of antiplane
/// motion are xy and yz. Across a face each pair of a velocity and a traction is a wave of its own: the normal one, then the
/// tangential one.
/// </summary>
internal sealed class StressMedium
{
    public StressMedium(WaveModel model, Medium medium)
    {
        (Medium, Velocities, Stresses) = (
            medium,
            medium is AntiplaneSolid ? 1 : 2,
            medium is Fluid ? 1
            : medium is AntiplaneSolid ? 2
            : 3
        );
        var modulus = 1 / model.InertiaOf(medium);
        double[][] moduli =
            medium is Fluid
                ?
                [
                    [modulus],
                    .. model.FluidFit(medium)?.Defects.Select(defect => new[] { defect * modulus }) ?? [],
                ]
                : [.. model.ModuliOf(medium).Chunk(medium.Moduli(1, 1).Length)];
        Root = StiffnessOf(moduli[0]).Cholesky().Factor;
        Compliance = Root.Inverse();
        Defects = [.. moduli.Skip(1).Select(defect => Compliance * StiffnessOf(defect) * Compliance.Transpose())];
    }

    public Medium Medium { get; }

    public int Velocities { get; }

    public int Stresses { get; }

    public int Pairs => Stresses == 3 ? 2 : 1;

    /// <summary>The L of the unrelaxed C = L Lᵀ. The solver holds L⁻¹σ, whose square is the energy.</summary>
    public Matrix<double> Root { get; }

    /// <summary>L⁻¹.</summary>
    public Matrix<double> Compliance { get; }

    /// <summary>L⁻¹ ΔC L⁻ᵀ of each relaxation mechanism.</summary>
    public Matrix<double>[] Defects { get; }

    /// <summary>The direction of a pair's velocity.</summary>
    public Vec Polarisation(Vec normal, int pair) =>
        Velocities == 1 ? Vec.Unit(0)
        : pair == 0 ? normal
        : new Vec(-normal.Y, normal.X);

    /// <summary>
    /// The strain of the gradient motion ⊗ direction. It also turns stresses into the traction along the motion.
    /// </summary>
    public Vector<double> Strain(Vec motion, Vec direction) =>
        CreateVector.DenseOfArray<double>(
            Stresses switch
            {
                1 => [motion.Dot(direction)],
                2 => [motion.X * direction.X, motion.X * direction.Y],
                _ => [motion.X * direction.X, motion.Y * direction.Y, motion.X * direction.Y + motion.Y * direction.X],
            }
        );

    /// <summary>What an absorbing side matches: with losses, the speeds at the reference frequency.</summary>
    public double OpenImpedance(Vec normal, int pair) =>
        Medium is Fluid fluid
            ? fluid.Density * fluid.Speed
            : Polarisation(normal, pair).Dot(Medium.Impedance(normal) * Polarisation(normal, pair));

    /// <summary>Unrelaxed; zero for a fluid's tangential pair.</summary>
    public double Impedance(Vec normal, int pair) =>
        pair >= Pairs
            ? 0
            : Math.Sqrt(Medium.Density) * Root.TransposeThisAndMultiply(Strain(Polarisation(normal, pair), normal)).L2Norm();

    private Matrix<double> StiffnessOf(double[] moduli) =>
        CreateMatrix.Dense<double>(
            Stresses,
            Stresses,
            (Stresses, moduli) switch
            {
                (2, [var xy, var yz, var between]) => [xy, between, between, yz],
                (3, [var lambda, var mu]) => [lambda + 2 * mu, lambda, 0, lambda, lambda + 2 * mu, 0, 0, 0, mu],
                (3, [var c11, var c13, var c15, var c33, var c35, var c55]) => [c11, c13, c15, c13, c33, c35, c15, c35, c55],
                _ => moduli,
            }
        );
}
