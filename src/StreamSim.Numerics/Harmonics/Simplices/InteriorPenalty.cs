using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;

namespace StreamSim.Numerics.Harmonics.Simplices;

/// <summary>
/// The symmetric interior-penalty method (Bonnasse-Gahot 2015, §4.1). A face adds −{t(u)}·[w] − {t(w)}·[u] + γ [u]·[w]. The
/// penalty γ is that for which the trace inequality of Warburton and Hesthaven (2003) keeps the stiffness positive.
/// </summary>
public sealed class InteriorPenalty(WaveModel model) : SimplexMethod(model, model.Dimension)
{
    /// <summary>The cells, and then the faces.</summary>
    private protected override IEnumerable<(int[] Unknowns, int Cell)> Blocks =>
        Mesh
            .Cells.Select((_, cell) => (UnknownsOf(cell), cell))
            .Concat(
                Mesh.Faces.Select(face => (face.Sides.SelectMany(side => UnknownsOf(side.Cell)).ToArray(), face.Sides[0].Cell))
            );

    private protected override ComplexMatrix Matrix(int block, Complex omega) =>
        block < Mesh.Count ? OfCell(block, omega) : OfFace(Mesh.Faces[block - Mesh.Count], omega);

    private protected override void AddTraction(int face, Complex[][] modes, Complex omega, Complex[] right)
    {
        foreach (var (component, own) in modes.Index())
        {
            AddOnCell(face, component, 1, own, right);
        }
    }

    private ComplexMatrix OfCell(int index, Complex omega)
    {
        var (cell, moduli, fields) = (
            Mesh.Cells[index],
            new ComplexModuli(MediumOf(index), omega, Dimension),
            (Dimension, Dimension)
        );
        var (matrix, derivatives) = (new ComplexMatrix(Dimension * Basis.Count, Dimension * Basis.Count), Derivatives(cell));
        Add(
            matrix,
            default,
            fields,
            (i, k) => i == k ? -omega * omega * moduli.Inertia * cell.Volume : 0,
            CreateMatrix.DenseIdentity<double>(Basis.Count)
        );
        AddStiffness(matrix, cell.Volume, moduli, derivatives);
        return matrix;
    }

    private ComplexMatrix OfFace(SimplexFace face, Complex omega)
    {
        var (sides, size, fields, dashpots) = (face.Sides, Dimension * Basis.Count, (Dimension, Dimension), Dashpots(face));
        var (matrix, (normal, area)) = (
            new ComplexMatrix(sides.Length * size, sides.Length * size),
            Mesh.Cells[sides[0].Cell].Face(sides[0].Local)
        );
        var isTied = sides.Length > 1 || IsRigid(face);
        var penalty = !isTied
            ? 0
            : 2.0
                / sides.Length
                * (Dimension + 1)
                * Model.Degree
                * (Model.Degree + Dimension - 1)
                / Dimension
                * sides.Max(side =>
                    MediumOf(side.Cell).Density
                    * Math.Pow(MediumOf(side.Cell).FastestSpeed, 2)
                    * area
                    / Mesh.Cells[side.Cell].Volume
                );
        for (var pair = 0; pair < sides.Length * sides.Length; pair++)
        {
            var (a, b) = Math.DivRem(pair, sides.Length);
            var (jump, moduli, derivatives) = (
                (1 - 2 * a) * area * Traces[sides[a].Local],
                new ComplexModuli(MediumOf(sides[b].Cell), omega, Dimension),
                Derivatives(Mesh.Cells[sides[b].Cell])
            );
            var product = jump.TransposeThisAndMultiply(Traces[sides[b].Local]);
            Add(
                matrix,
                (a * size, b * size),
                fields,
                (i, k) => (i == k ? (1 - 2 * b) * penalty : 0) + Complex.ImaginaryOne * omega * dashpots[k][i],
                product
            );
            for (var axis = 0; isTied && axis < Dimension; axis++)
            {
                var (along, term) = (Vec.Unit(axis), product * derivatives[axis] / -sides.Length);
                Add(matrix, (a * size, b * size), fields, (i, k) => moduli.Flux(i, normal, k, along), term);
                Add(matrix, (b * size, a * size), fields, (k, i) => moduli.Flux(i, normal, k, along), term.Transpose());
            }
        }

        return matrix;
    }
}
