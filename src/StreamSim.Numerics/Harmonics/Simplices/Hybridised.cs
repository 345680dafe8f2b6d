using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;

namespace StreamSim.Numerics.Harmonics.Simplices;

/// <summary>
/// Hybridisable DG (Bonnasse-Gahot 2015, ch. 3), with the traction σn − iωτ (u − û). The stress is C G(u, û), with G the gradient
/// that takes the trace û on the faces. So a cell is one block in u and û, and its u is eliminated before any other block is met.
/// </summary>
/// <param name="stabilisation">τ; null for each cell's ρ vp.</param>
public sealed class Hybridised(WaveModel model, double? stabilisation) : SimplexMethod(model, model.Dimension)
{
    public override long Unknowns => (long)Mesh.Faces.Length * Dimension * FaceModes;

    /// <summary>Component by component: the cell's modes, and then each face's.</summary>
    private protected override IEnumerable<(int[] Unknowns, int Cell)> Blocks =>
        Mesh.Cells.Select(
            (cell, index) =>
                (
                    Enumerable
                        .Range(0, Dimension)
                        .SelectMany(component =>
                            Enumerable
                                .Range(First(index, component), Basis.Count)
                                .Concat(cell.Faces.SelectMany(face => Enumerable.Range(FirstOnFace(face, component), FaceModes)))
                        )
                        .ToArray(),
                    index
                )
        );

    private protected override ComplexMatrix Matrix(int block, Complex omega)
    {
        var (cell, medium, modes, fields) = (
            Mesh.Cells[block],
            MediumOf(block),
            Basis.Count + (Dimension + 1) * FaceModes,
            (Dimension, Dimension)
        );
        var (matrix, moduli, drag) = (
            new ComplexMatrix(Dimension * modes, Dimension * modes),
            new ComplexModuli(medium, omega, Dimension),
            Complex.ImaginaryOne * omega
        );
        Matrix<double> Placed(Matrix<double> part, int first)
        {
            var whole = CreateMatrix.Dense<double>(part.RowCount, modes);
            whole.SetSubMatrix(0, first, part);
            return whole;
        }

        var gradients = Array.ConvertAll(Derivatives(cell), derivative => Placed(-derivative.Transpose(), 0));
        var (own, tau) = (
            Placed(CreateMatrix.DenseIdentity<double>(Basis.Count), 0),
            stabilisation ?? medium.Density * medium.FastestSpeed
        );
        Add(
            matrix,
            default,
            fields,
            (i, k) => i == k ? -omega * omega * medium.Density * cell.Volume : 0,
            own.TransposeThisAndMultiply(own)
        );
        for (var local = 0; local <= Dimension; local++)
        {
            // The trace of a rigid face stands apart, and so stays zero.
            var (face, (normal, area)) = (Mesh.Faces[cell.Faces[local]], cell.Face(local));
            var (trace, share, dashpots) = (
                Placed(CreateMatrix.DenseIdentity<double>(FaceModes), Basis.Count + local * FaceModes),
                IsRigid(face) ? 0.0 : 1,
                Dashpots(face) + (IsRigid(face) ? tau : 0) * Matrix3.Identity
            );
            var jump = Placed(Traces[local], 0) - share * trace;
            Add(matrix, default, fields, (i, k) => i == k ? drag * tau * area : 0, jump.TransposeThisAndMultiply(jump));
            Add(matrix, default, fields, (i, k) => drag * area * dashpots[k][i], trace.TransposeThisAndMultiply(trace));
            for (var axis = 0; axis < Dimension; axis++)
            {
                gradients[axis] += share * area / cell.Volume * normal[axis] * Traces[local].TransposeThisAndMultiply(trace);
            }
        }

        AddStiffness(matrix, cell.Volume, moduli, gradients);
        return matrix;
    }

    private protected override void AddTraction(int face, Complex[][] modes, Complex omega, Complex[] right)
    {
        var (cell, local) = Mesh.Faces[face].Sides[0];
        for (var entry = 0; entry < Dimension * FaceModes; entry++)
        {
            right[FirstOnFace(face, 0) + entry] +=
                Mesh.Cells[cell].Face(local).Area * modes[entry / FaceModes][entry % FaceModes];
        }
    }

    private int FirstOnFace(int face, int component) => CellUnknowns + (face * Dimension + component) * FaceModes;
}
