using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Factorization;

namespace StreamSim.Numerics.Recurrences;

/// <summary>Replaces some entries of an array by the solution of a sparse system that has them on its right.</summary>
/// <param name="isDefinite">Whether the matrix is symmetric and positive definite.</param>
internal sealed class SparseSolve(int[] slots, (int Row, int Column, double Value)[] matrix, bool isDefinite = true)
{
    private readonly double[] right = new double[slots.Length];
    private readonly double[] solution = new double[slots.Length];
    private ISparseFactorization<double>? factors;

    /// <summary>Roughly the operations of one solve, with the fill of a plane mesh.</summary>
    public double Work => matrix.Length * Math.Log2(2 + slots.Length) / 2;

    /// <summary>
    /// The system that some rows make in their own variables, which are also its slots unless others are given.
    /// </summary>
    public static SparseSolve Of(
        IReadOnlyList<(int Variable, Row Row)> rows,
        bool isDefinite = true,
        Func<int, int>? slotOf = null
    )
    {
        var place = rows.Index().ToDictionary(pair => pair.Item.Variable, pair => pair.Index);
        return new SparseSolve(
            [.. rows.Select(row => slotOf?.Invoke(row.Variable) ?? row.Variable)],
            [
                .. rows.SelectMany(
                    (row, index) =>
                        row.Row.Where(place.ContainsKey).Terms.Select(term => (index, place[term.Variable], term.Weight))
                ),
            ],
            isDefinite
        );
    }

    /// <summary>Only the process that steps the block need do this.</summary>
    public SparseSolve Factorise()
    {
        if (factors is null)
        {
            var entries = SparseMatrix.OfIndexed(slots.Length, slots.Length, matrix);
            factors = isDefinite
                ? SparseCholesky.Create(entries, ColumnOrdering.MinimumDegreeAtPlusA)
                : SparseLU.Create(entries, ColumnOrdering.Natural, 1);
        }

        return this;
    }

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
