using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Eigenproblems;

/// <summary>A matrix's product with a vector, or its transpose's, as a new array.</summary>
internal delegate Complex[] TwoSided(Complex[] vector, bool isTransposed);

/// <param name="Error">Its estimated residual, as a share of its value.</param>
internal sealed record RitzPair(Complex Value, Complex[] Coordinates, double Error);

/// <summary>
/// The two-sided Lanczos iteration with full rebiorthogonalisation (Ali and Rajakumar 2004, §11.3), from several starts at once, so
/// that it finds an eigenvalue as often as it has starts. The book's B is taken into the left vectors, which leaves the pairing wᵀv.
/// </summary>
internal sealed class TwoSidedLanczos(int size, TwoSided product, ParallelOptions parallel)
{
    /// <summary>A pair whose cosine is less is near a breakdown, and gets another left vector.</summary>
    private const double LeastCosine = 1e-2;

    private readonly List<Complex[]> rights = [];
    private readonly List<Complex[]> lefts = [];

    /// <summary>The coordinates of the product with each right vector so far.</summary>
    private readonly List<Complex[]> columns = [];
    private ulong state = 1;

    /// <summary>Returns false if the whole space is spanned first.</summary>
    /// <param name="width">How many starts it is to have.</param>
    public bool AdvanceTo(int steps, int width)
    {
        while (columns.Count < steps)
        {
            for (var lacking = width - (rights.Count - columns.Count); lacking > 0 && rights.Count < size; lacking--)
            {
                Complex[] start = [.. Enumerable.Range(0, size).Select(_ => (Complex)Lanczos.NextRandom(ref state))];
                Absorb(isLeft => (Complex[])start.Clone());
            }

            if (columns.Count == rights.Count)
            {
                return false;
            }

            columns.Add(Absorb(isLeft => product((isLeft ? lefts : rights)[columns.Count], isLeft)));
        }

        return columns.Count < size;
    }

    public List<RitzPair> Ritz()
    {
        var count = columns.Count;
        Complex Entry(int row, int column) => row < columns[column].Length ? columns[column][row] : 0;
        var small = CreateMatrix.Dense<Complex>(count, count, Entry).Evd(Symmetricity.Asymmetric);
        Complex[][] beyond =
        [
            .. Enumerable
                .Range(count, rights.Count - count)
                .Select(row => columns.Select((_, column) => Entry(row, column)).ToArray()),
        ];
        return
        [
            .. small.EigenValues.Select(
                (value, index) =>
                {
                    var coordinates = small.EigenVectors.Column(index).ToArray();
                    var error =
                        beyond.Sum(row => ComplexKernel.Dot(row, coordinates).Magnitude) / ComplexKernel.Norm(coordinates);
                    return new RitzPair(value, coordinates, error / value.Magnitude);
                }
            ),
        ];
    }

    /// <summary>The first entries of a pair's right vector, scaled to length one.</summary>
    public Complex[] VectorOf(RitzPair pair, int length)
    {
        var sum = new Complex[length];
        foreach (var (weight, right) in pair.Coordinates.Zip(rights))
        {
            ComplexKernel.AddScaled(weight, right.AsSpan(0, length), sum);
        }

        return Divided(sum, ComplexKernel.Norm(sum));
    }

    private static Complex[] Divided(Complex[] vector, Complex divisor)
    {
        var quotient = new Complex[vector.Length];
        ComplexKernel.AddScaled(1 / divisor, vector, quotient);
        return quotient;
    }

    /// <summary>Takes out of a vector its parts along some others, which their duals measure, and returns those parts.</summary>
    private static Complex[] Clear(Complex[] vector, List<Complex[]> along, List<Complex[]> duals)
    {
        var parts = new Complex[along.Count + 1];
        for (var (pass, before) = (0, double.PositiveInfinity); pass < 3 && ComplexKernel.Norm(vector) < 0.05 * before; pass++)
        {
            before = ComplexKernel.Norm(vector);
            for (var index = 0; index < along.Count; index++)
            {
                var part = ComplexKernel.Dot(duals[index], vector);
                ComplexKernel.AddScaled(-part, along[index], vector);
                parts[index] += part;
            }
        }

        return parts;
    }

    /// <summary>Adds what is new in a right and a left vector, and returns the right one's coordinates.</summary>
    private Complex[] Absorb(Func<bool, Complex[]> make)
    {
        Complex[] right = [],
            left = [],
            coordinates = [];
        Parallel.Invoke(
            parallel,
            () => coordinates = Clear(right = make(false), rights, lefts),
            () => Clear(left = make(true), lefts, rights)
        );
        var norm = ComplexKernel.Norm(right);
        if (!double.IsFinite(norm))
        {
            throw new ConvergenceException("the shifted system is singular");
        }

        if (norm > 1e-13 * ComplexKernel.Norm(coordinates) && rights.Count < size)
        {
            (right, coordinates[^1]) = (Divided(right, norm), norm);
            if (!(ComplexKernel.Dot(left, right).Magnitude > LeastCosine * ComplexKernel.Norm(left)))
            {
                Clear(left = Array.ConvertAll(right, Complex.Conjugate), lefts, rights);
            }

            rights.Add(right);
            lefts.Add(Divided(left, ComplexKernel.Dot(left, right)));
        }

        return coordinates;
    }
}
