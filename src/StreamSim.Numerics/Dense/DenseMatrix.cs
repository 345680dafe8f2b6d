using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Dense;

/// <summary>A large matrix, stored by rows. Its results depend neither on the threads nor on the vector width.</summary>
public sealed class DenseMatrix(int rows, int columns)
{
    /// <summary>The most rows of a square one, whose entries must fit one array.</summary>
    public const int MostRows = 46_000;

    private const int RowsPerTask = 128;
    private const int PanelWidth = 96;

    private readonly double[] entries = new double[(long)rows * columns];

    public int Rows => rows;

    public int Columns => columns;

    internal double[] Entries => entries;

    public Span<double> this[int row] => entries.AsSpan(row * columns, columns);

    /// <param name="fill">Writes a row, given its number.</param>
    public static DenseMatrix ByRows(int rows, int columns, ParallelOptions parallel, Action<int, Span<double>> fill)
    {
        var matrix = new DenseMatrix(rows, columns);
        Parallel.For(0, rows, parallel, row => fill(row, matrix[row]));
        return matrix;
    }

    /// <summary>A new matrix: this one times a factor, with something added on the diagonal.</summary>
    public DenseMatrix Scaled(double factor, Func<int, double> diagonal)
    {
        var result = new DenseMatrix(rows, columns);
        DenseKernel.AddScaled(factor, entries, result.entries);
        for (var row = 0; row < rows; row++)
        {
            result[row][row] += diagonal(row);
        }

        return result;
    }

    /// <summary>Adds a multiple of a matrix, whose first entry goes to some row and column.</summary>
    public void Add(double factor, DenseMatrix other, int firstRow = 0, int firstColumn = 0)
    {
        for (var row = 0; row < other.Rows; row++)
        {
            DenseKernel.AddScaled(factor, other[row], this[firstRow + row][firstColumn..]);
        }
    }

    /// <summary>Adds a sparse matrix, whose first entry goes to some place on the diagonal. Returns this one.</summary>
    public DenseMatrix Add(IEnumerable<(int Row, int Column, double Value)> sparse, int first = 0)
    {
        foreach (var (row, column, value) in sparse)
        {
            this[first + row][first + column] += value;
        }

        return this;
    }

    /// <summary>Adds a multiple of x yᵀ.</summary>
    public void AddOuter(double factor, double[] x, double[] y)
    {
        for (var row = 0; row < rows; row++)
        {
            DenseKernel.AddScaled(factor * x[row], y, this[row]);
        }
    }

    /// <summary>As many rows of the product with a vector as the result holds, from some first one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(ReadOnlySpan<double> vector, int first, Span<double> result)
    {
        for (var row = 0; row < result.Length; row++)
        {
            result[row] = DenseKernel.Dot(this[first + row], vector);
        }
    }

    /// <summary>Its product, or its transpose's, with a complex vector.</summary>
    public Complex[] Times(Complex[] vector, bool isTransposed = false)
    {
        double[][] parts = [Array.ConvertAll(vector, value => value.Real), Array.ConvertAll(vector, value => value.Imaginary)];
        var sums = Array.ConvertAll(parts, _ => new double[isTransposed ? columns : rows]);
        for (var index = 0; index < 2 * rows; index++)
        {
            var (row, part) = Math.DivRem(index, 2);
            if (isTransposed)
            {
                DenseKernel.AddScaled(parts[part][row], this[row], sums[part]);
            }
            else
            {
                sums[part][row] = DenseKernel.Dot(this[row], parts[part]);
            }
        }

        return [.. sums[0].Zip(sums[1], (real, imaginary) => new Complex(real, imaginary))];
    }

    public DenseMatrix Transposed()
    {
        var result = new DenseMatrix(columns, rows);
        for (var entry = 0; entry < entries.Length; entry++)
        {
            result[entry % columns][entry / columns] = entries[entry];
        }

        return result;
    }

    public DenseMatrix Times(DenseMatrix other, ParallelOptions parallel)
    {
        var result = new DenseMatrix(rows, other.Columns);
        result.AddProduct(this, other, parallel);
        return result;
    }

    /// <summary>Replaces it by its inverse: Gauss-Jordan elimination with row pivots, a panel of columns at a time.</summary>
    public DenseMatrix Invert(ParallelOptions parallel)
    {
        var pivots = new int[rows];
        for (var first = 0; first < rows; first += PanelWidth)
        {
            var width = Math.Min(PanelWidth, rows - first);
            var (panel, pivotRows) = (new DenseMatrix(rows, width), new DenseMatrix(width, columns));
            for (var row = 0; row < rows; row++)
            {
                this[row].Slice(first, width).CopyTo(panel[row]);
            }

            for (var column = 0; column < width; column++)
            {
                pivots[first + column] = panel.Eliminate(first + column, column);
                SwapRows(first + column, pivots[first + column]);
                this[first + column].CopyTo(pivotRows[column]);
                this[first + column].Clear();
            }

            AddProduct(panel, pivotRows, parallel);
            for (var row = 0; row < rows; row++)
            {
                panel[row].CopyTo(this[row][first..]);
            }
        }

        Parallel.For(0, rows, parallel, row =>
        {
            var line = this[row];
            for (var column = columns - 1; column >= 0; column--)
            {
                (line[column], line[pivots[column]]) = (line[pivots[column]], line[column]);
            }
        });
        return this;
    }

    private void AddProduct(DenseMatrix left, DenseMatrix right, ParallelOptions parallel) =>
        Parallel.For(0, (rows + RowsPerTask - 1) / RowsPerTask, parallel, task =>
        {
            var (first, count) = (task * RowsPerTask, Math.Min(RowsPerTask, rows - task * RowsPerTask));
            DenseKernel.AddProduct(
                left.entries.AsSpan(first * left.Columns, count * left.Columns),
                right.entries,
                entries.AsSpan(first * columns),
                left.Columns,
                columns,
                columns
            );
        });

    /// <summary>Clears a column with its largest entry from some row down, and returns the row that this was in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Eliminate(int target, int column)
    {
        var best = target;
        for (var row = target + 1; row < rows; row++)
        {
            best = Math.Abs(this[row][column]) > Math.Abs(this[best][column]) ? row : best;
        }

        SwapRows(target, best);
        var pivot = this[target];
        (var inverse, pivot[column]) = (1 / pivot[column], 1);
        foreach (ref var entry in pivot)
        {
            entry *= inverse;
        }

        for (var row = 0; row < rows; row++)
        {
            if (row != target)
            {
                (var factor, this[row][column]) = (-this[row][column], 0);
                DenseKernel.AddScaled(factor, pivot, this[row]);
            }
        }

        return best;
    }

    private void SwapRows(int a, int b)
    {
        Span<double> first = this[a],
            second = this[b];
        for (var column = 0; a != b && column < columns; column++)
        {
            (first[column], second[column]) = (second[column], first[column]);
        }
    }
}
