using System.Numerics;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Dense;

/// <summary>A complex matrix, stored by rows.</summary>
public sealed class ComplexMatrix(int rows, int columns)
{
    public int Rows => rows;

    public int Columns => columns;

    internal Complex[] Entries { get; } = new Complex[(long)rows * columns];

    public Span<Complex> this[int row] => Entries.AsSpan(row * columns, columns);

    public Complex[] Times(ReadOnlySpan<Complex> vector)
    {
        var product = new Complex[rows];
        for (var row = 0; row < rows; row++)
        {
            product[row] = ComplexKernel.Dot(this[row], vector);
        }

        return product;
    }

    /// <summary>The product with its conjugate transpose.</summary>
    public Complex[] AdjointTimes(Complex[] vector) =>
        Array.ConvertAll(TransposeTimes(Array.ConvertAll(vector, Complex.Conjugate)), Complex.Conjugate);

    public Complex[] TransposeTimes(ReadOnlySpan<Complex> vector)
    {
        var product = new Complex[columns];
        for (var row = 0; row < rows; row++)
        {
            ComplexKernel.AddScaled(vector[row], this[row], product);
        }

        return product;
    }

    /// <summary>A new matrix: a multiple of this one, plus a multiple of another.</summary>
    internal ComplexMatrix Combined(Complex factor, Complex otherFactor, ComplexMatrix other)
    {
        var sum = new ComplexMatrix(rows, columns);
        ComplexKernel.AddScaled(factor, Entries, sum.Entries);
        ComplexKernel.AddScaled(otherFactor, other.Entries, sum.Entries);
        return sum;
    }

    internal ComplexMatrix Part(int firstRow, int rowCount, int firstColumn, int columnCount)
    {
        var part = new ComplexMatrix(rowCount, columnCount);
        for (var row = 0; row < rowCount; row++)
        {
            this[firstRow + row].Slice(firstColumn, columnCount).CopyTo(part[row]);
        }

        return part;
    }
}
