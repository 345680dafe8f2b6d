using System.Runtime.CompilerServices;
using CSparse.Double;
using CSparse.Storage;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Recurrences;

/// <summary>A sparse matrix by rows, which acts on spans. Entries that are given twice are added.</summary>
public sealed class SparseOperator
{
    /// <summary>CSparse stores columns, so this is the transpose.</summary>
    private readonly CompressedColumnStorage<double> byRows;

    public SparseOperator(int rows, int columns, IEnumerable<(int Row, int Column, double Value)> entries)
    {
        var storage = new CoordinateStorage<double>(columns, rows, 16);
        foreach (var (row, column, value) in entries)
        {
            storage.At(column, row, value);
        }

        byRows = SparseMatrix.OfIndexed(storage);
    }

    public int Rows => byRows.ColumnCount;

    public int Columns => byRows.RowCount;

    public int EntryCount => byRows.NonZerosCount;

    public IEnumerable<(int Row, int Column, double Value)> Entries => Swapped(byRows);

    /// <summary>The entries of Aᵀ W A, for a diagonal W.</summary>
    public IEnumerable<(int Row, int Column, double Value)> Gram(double[] weights) =>
        Swapped(byRows.Multiply(SparseMatrix.OfDiagonalArray(weights)).Multiply(byRows.Transpose()));

    /// <summary>One row of A x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(int row, ReadOnlySpan<double> x)
    {
        var (start, end) = (byRows.ColumnPointers[row], byRows.ColumnPointers[row + 1]);
        var values = byRows.Values.AsSpan(start..end);
        if (values.Length == Columns)
        {
            return DenseKernel.Dot(values, x);
        }

        var columns = byRows.RowIndices.AsSpan(start..end);
        var sum = 0.0;
        for (var entry = 0; entry < values.Length; entry++)
        {
            sum += values[entry] * x[columns[entry]];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(ReadOnlySpan<double> x, Span<double> result)
    {
        for (var row = 0; row < Rows; row++)
        {
            result[row] = Dot(row, x);
        }
    }

    /// <summary>Adds a multiple of Aᵀ x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTransposed(double factor, ReadOnlySpan<double> x, Span<double> sums)
    {
        for (var row = 0; row < Rows; row++)
        {
            AddRow(factor * x[row], row, sums);
        }
    }

    /// <summary>Adds a multiple of one row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddRow(double factor, int row, Span<double> sums)
    {
        var (columns, values) = (byRows.RowIndices, byRows.Values);
        for (var (entry, end) = (byRows.ColumnPointers[row], byRows.ColumnPointers[row + 1]); entry < end; entry++)
        {
            sums[columns[entry]] += factor * values[entry];
        }
    }

    private static IEnumerable<(int Row, int Column, double Value)> Swapped(CompressedColumnStorage<double> matrix) =>
        matrix.EnumerateIndexedAsValueTuples().Select(entry => (entry.column, entry.row, entry.value));
}
