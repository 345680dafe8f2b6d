using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;

namespace StreamSim.Numerics.Recurrences;

/// <summary>
/// Replaces some entries of an array by the solution of a symmetric positive definite system that has them on its right.
/// </summary>
internal sealed class SparseSolve(int[] slots, (int Row, int Column, double Value)[] matrix)
{
    private readonly double[] right = new double[slots.Length];
    private readonly double[] solution = new double[slots.Length];
    private SparseCholesky? factors;

    /// <summary>Roughly the operations of one solve, with the fill of a plane mesh.</summary>
    public double Work => matrix.Length * Math.Log2(2 + slots.Length) / 2;

    /// <summary>Only the process that steps the block need do this.</summary>
    public void Factorise() =>
        factors ??= SparseCholesky.Create(
            SparseMatrix.OfIndexed(slots.Length, slots.Length, matrix),
            ColumnOrdering.MinimumDegreeAtPlusA
        );

    public void Apply(Span<double> values)
    {
        for (var row = 0; row < slots.Length; row++)
        {
            right[row] = values[slots[row]];
        }

        factors!.Solve(right, solution);
        for (var row = 0; row < slots.Length; row++)
        {
            values[slots[row]] = Math.Abs(solution[row]) < SparseRows.Negligible ? 0 : solution[row];
        }
    }
}
