using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Dense;

/// <summary>
/// The LU factors of a square matrix's leading rows and columns, with pivots from those rows. It is recursive, so nearly all its
/// work is in matrix products. The matrix is overwritten, and what lies beyond the pivots becomes their Schur complement.
/// </summary>
public sealed class ComplexLu
{
    private const int NarrowPanel = 8;
    private const int RowsPerTask = 256;

    private readonly int[] swaps;
    private readonly ComplexMatrix upper;
    private readonly ComplexMatrix lower;

    /// <param name="pivots">How many; all if null.</param>
    public ComplexLu(ComplexMatrix matrix, ParallelOptions parallel, int? pivots = null)
    {
        swaps = new int[pivots ?? matrix.Rows];
        Eliminate(matrix, 0, swaps.Length, matrix.Columns, parallel);
        upper = swaps.Length == matrix.Rows ? matrix : matrix.Part(0, swaps.Length, 0, matrix.Columns);
        lower = matrix.Part(swaps.Length, matrix.Rows - swaps.Length, 0, swaps.Length);
    }

    public Complex[] Solve(ReadOnlySpan<Complex> right)
    {
        var values = right.ToArray();
        Forward(values);
        Backward(values);
        return values;
    }

    internal void Forward(Span<Complex> values)
    {
        for (var row = 0; row < swaps.Length; row++)
        {
            (values[row], values[swaps[row]]) = (values[swaps[row]], values[row]);
            values[row] -= ComplexKernel.Dot(upper[row][..row], values);
        }

        for (var row = 0; row < lower.Rows; row++)
        {
            values[swaps.Length + row] -= ComplexKernel.Dot(lower[row], values);
        }
    }

    /// <summary>Given the solution beyond the pivots, finds the rest.</summary>
    internal void Backward(Span<Complex> values)
    {
        for (var row = swaps.Length - 1; row >= 0; row--)
        {
            values[row] = (values[row] - ComplexKernel.Dot(upper[row][(row + 1)..], values[(row + 1)..])) / upper[row][row];
        }
    }

    /// <summary>Solves with the transposed matrix.</summary>
    public Complex[] SolveTransposed(ReadOnlySpan<Complex> right)
    {
        var values = right.ToArray();
        ForwardTransposed(values);
        BackwardTransposed(values);
        return values;
    }

    internal void ForwardTransposed(Span<Complex> values)
    {
        for (var row = 0; row < swaps.Length; row++)
        {
            values[row] /= upper[row][row];
            ComplexKernel.AddScaled(-values[row], upper[row][(row + 1)..], values[(row + 1)..]);
        }
    }

    internal void BackwardTransposed(Span<Complex> values)
    {
        for (var row = 0; row < lower.Rows; row++)
        {
            ComplexKernel.AddScaled(-values[swaps.Length + row], lower[row], values);
        }

        for (var row = swaps.Length - 1; row >= 0; row--)
        {
            ComplexKernel.AddScaled(-values[row], upper[row][..row], values);
            (values[row], values[swaps[row]]) = (values[swaps[row]], values[row]);
        }
    }

    /// <summary>Takes from some rows and columns their product through some pivots.</summary>
    private static void Update(
        ComplexMatrix matrix,
        (int From, int To) rows,
        (int From, int To) pivots,
        (int From, int To) columns,
        ParallelOptions parallel
    )
    {
        var (size, tasks) = (
            matrix.Columns,
            columns.To > columns.From && pivots.To > pivots.From ? (rows.To - rows.From + RowsPerTask - 1) / RowsPerTask : 0
        );
        void Task(int task)
        {
            var first = rows.From + task * RowsPerTask;
            DenseKernel.SubtractProduct(
                matrix.Entries.AsSpan(first * size + pivots.From),
                matrix.Entries.AsSpan(pivots.From * size + columns.From),
                matrix.Entries.AsSpan(first * size + columns.From),
                (Math.Min(RowsPerTask, rows.To - first), pivots.To - pivots.From, columns.To - columns.From),
                size
            );
        }

        if (tasks > 1)
        {
            Parallel.For(0, tasks, parallel, Task);
        }
        else if (tasks == 1)
        {
            Task(0);
        }
    }

    /// <summary>Applies the inverse of the unit lower triangle of some pivots to their rows, in some columns.</summary>
    private static void Substitute(ComplexMatrix matrix, int first, int end, (int From, int To) columns, ParallelOptions parallel)
    {
        if (end - first > NarrowPanel)
        {
            var middle = (first + end) / 2;
            Substitute(matrix, first, middle, columns, parallel);
            Update(matrix, (middle, end), (first, middle), columns, parallel);
            Substitute(matrix, middle, end, columns, parallel);
            return;
        }

        for (var row = first + 1; row < end; row++)
        {
            for (var pivot = first; pivot < row; pivot++)
            {
                ComplexKernel.AddScaled(
                    -matrix[row][pivot],
                    matrix[pivot][columns.From..columns.To],
                    matrix[row][columns.From..]
                );
            }
        }
    }

    /// <summary>Eliminates some columns, and brings those after them, up to some last, up to date.</summary>
    private void Eliminate(ComplexMatrix matrix, int first, int end, int last, ParallelOptions parallel)
    {
        if (end - first > NarrowPanel)
        {
            Eliminate(matrix, first, (first + end) / 2, end, parallel);
            Eliminate(matrix, (first + end) / 2, end, end, parallel);
        }

        for (var column = first; end - first <= NarrowPanel && column < end; column++)
        {
            Pivot(matrix, column, end);
        }

        Substitute(matrix, first, end, (end, last), parallel);
        Update(matrix, (end, matrix.Rows), (first, end), (end, last), parallel);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pivot(ComplexMatrix matrix, int column, int end)
    {
        var (best, largest) = (column, 0.0);
        for (var row = column; row < swaps.Length; row++)
        {
            var size = Math.Abs(matrix[row][column].Real) + Math.Abs(matrix[row][column].Imaginary);
            (best, largest) = size > largest ? (row, size) : (best, largest);
        }

        Span<Complex> pivot = matrix[column],
            other = matrix[swaps[column] = best];
        for (var entry = 0; best != column && entry < pivot.Length; entry++)
        {
            (pivot[entry], other[entry]) = (other[entry], pivot[entry]);
        }

        var inverse = 1 / pivot[column];
        for (var row = column + 1; row < matrix.Rows; row++)
        {
            var line = matrix[row];
            var factor = line[column] *= inverse;
            for (var entry = column + 1; entry < end; entry++)
            {
                line[entry] -= factor * pivot[entry];
            }
        }
    }
}
