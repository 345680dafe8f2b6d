using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;

namespace StreamSim.Numerics.Harmonics.Simplices;

/// <summary>
/// DG for the first-order system (Bonnasse-Gahot 2015, ch. 2), with a centred or an upwind flux. The fields are u and then
/// Voigt's components of s = σ / iωZ₀, for one impedance Z₀. Upwind, a face has (Z + Z′) u* = Z u + Z′ u′ + (t′ − t) / iω and t*
/// = t + iωZ (u* − u), which holds across a jump in the material too. Boundaries are always upwind.
/// </summary>
public sealed class VelocityStress(WaveModel model, bool isUpwind)
    : SimplexMethod(model, model.Dimension * (model.Dimension + 3) / 2)
{
    private readonly (int I, int J)[] voigt =
    [
        .. from i in Enumerable.Range(0, model.Dimension) from j in Enumerable.Range(i, model.Dimension - i) select (i, j),
    ];

    private protected override IEnumerable<(int[] Unknowns, int Cell)> Blocks =>
        Mesh
            .Cells.Select((_, cell) => (UnknownsOf(cell), cell))
            .Concat(
                Mesh.Faces.Select(face => (face.Sides.SelectMany(side => UnknownsOf(side.Cell)).ToArray(), face.Sides[0].Cell))
            );

    private double Speed => MediumOf(0).FastestSpeed;

    /// <summary>Takes the fields to u.</summary>
    private Matrix<double> Motion => CreateMatrix.Dense(Dimension, Fields, (i, own) => i == own ? 1.0 : 0);

    private protected override ComplexMatrix Matrix(int block, Complex omega)
    {
        var size = Fields * Basis.Count;
        if (block >= Mesh.Count)
        {
            return OfFace(Mesh.Faces[block - Mesh.Count], omega, size);
        }

        var (cell, matrix) = (Mesh.Cells[block], new ComplexMatrix(size, size));
        Add(
            matrix,
            default,
            (Fields, Fields),
            (i, k) => i == k ? -omega * omega * cell.Volume * MediumOf(i < Dimension ? block : 0).Density : 0,
            CreateMatrix.DenseIdentity<double>(Basis.Count)
        );
        foreach (var (axis, derivative) in Derivatives(cell).Index())
        {
            var flux = Flux(block, Vec.Unit(axis), Motion, Traction(Vec.Unit(axis)), omega);
            Add(matrix, default, (Fields, Fields), (i, k) => cell.Volume * flux[i, k], derivative.Transpose());
        }

        return matrix;
    }

    /// <summary>With t* = g − iωB u*, the traction g adds (Z + B)⁻¹ g / iω to u*.</summary>
    private protected override void AddTraction(int face, Complex[][] modes, Complex omega, Complex[] right)
    {
        var (cell, local) = Mesh.Faces[face].Sides[0];
        var normal = Mesh.Cells[cell].Face(local).Normal;
        var motion = (Impedance(cell, normal) + Small(Dashpots(Mesh.Faces[face]))).Inverse();
        foreach (
            var (field, component, weight) in Flux(cell, normal, motion, Impedance(cell, normal) * motion, omega)
                .EnumerateIndexed()
        )
        {
            AddOnCell(face, field, weight / (Complex.ImaginaryOne * omega), modes[component], right);
        }
    }

    private Matrix<double> Small(Matrix3 matrix) => CreateMatrix.Dense(Dimension, Dimension, (i, k) => matrix[k][i]);

    private Matrix<double> Impedance(int cell, Vec normal) => Small(MediumOf(cell).Impedance(normal));

    /// <summary>Takes the fields to the traction over iω.</summary>
    private Matrix<double> Traction(Vec normal) =>
        CreateMatrix.Dense(Dimension, Fields, (i, field) =>
            field < Dimension
                ? 0
                : MediumOf(0).Density
                    * Speed
                    * (
                        voigt[field - Dimension] is var (a, b) && i == a ? normal[b]
                        : i == voigt[field - Dimension].J ? normal[voigt[field - Dimension].I]
                        : 0
                    )
        );

    /// <summary>
    /// The flux of each equation, given a face's u and its traction over iω. The stresses' rows are scaled like the others.
    /// </summary>
    private Matrix<Complex> Flux(int cell, Vec normal, Matrix<double> motion, Matrix<double> traction, Complex omega)
    {
        var moduli = new ComplexModuli(MediumOf(cell), omega, Dimension);
        var stresses = CreateMatrix.Dense(voigt.Length, Dimension, (row, k) =>
            moduli.Flux(voigt[row].I, Vec.Unit(voigt[row].J), k, normal) / Speed
        );
        return Complex.ImaginaryOne * omega * traction.ToComplex().Stack(stresses * motion.ToComplex());
    }

    private ComplexMatrix OfFace(SimplexFace face, Complex omega, int size)
    {
        var (sides, matrix) = (face.Sides, new ComplexMatrix(face.Sides.Length * size, face.Sides.Length * size));
        for (var pair = 0; pair < sides.Length * sides.Length; pair++)
        {
            var (a, b) = Math.DivRem(pair, sides.Length);
            var (normal, area) = Mesh.Cells[sides[a].Cell].Face(sides[a].Local);
            var (own, other, traction) = (
                Impedance(sides[a].Cell, normal),
                sides.Length > 1 ? Impedance(sides[1 - a].Cell, normal) : Small(Dashpots(face)),
                Traction(normal)
            );
            var isCentred = !isUpwind && sides.Length > 1;
            var motion = isCentred
                ? Motion / 2
                : (IsRigid(face) ? 0 : 1) * (own + other).Solve(a == b ? own * Motion - traction : other * Motion + traction);
            var flux = Flux(
                sides[a].Cell,
                normal,
                motion,
                isCentred ? traction / 2
                    : a == b ? traction + own * (motion - Motion)
                    : own * motion,
                omega
            );
            Add(
                matrix,
                (a * size, b * size),
                (Fields, Fields),
                (i, k) => -area * flux[i, k],
                Traces[sides[a].Local].TransposeThisAndMultiply(Traces[sides[b].Local])
            );
        }

        return matrix;
    }
}
