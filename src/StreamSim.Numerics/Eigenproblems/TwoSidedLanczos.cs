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
                Absorb(1, (_, _) => (Complex[])start.Clone());
            }

            if (columns.Count == rights.Count)
            {
                return false;
            }

            var count = Math.Min(rights.Count, steps) - columns.Count;
            columns.AddRange(Absorb(count, (index, isLeft) => product((isLeft ? lefts : rights)[columns.Count + index], isLeft)));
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

    /// <summary>Adds what is new in some pairs of a right and a left vector, and returns the right ones' coordinates.</summary>
    private Complex[][] Absorb(int count, Func<int, bool, Complex[]> make)
    {
        var known = rights.Count;
        Remainder[] Cleared(bool isLeft, List<Complex[]> along, List<Complex[]> duals)
        {
            Remainder[] made = [.. Enumerable.Range(0, count).Select(index => new Remainder(make(index, isLeft), along, duals))];

            // The recurrence puts the large parts along the latest vectors, so that one pass over all is then mostly enough.
            Remainder.Clear(made, Math.Max(0, known - 2 * count));
            Remainder.ClearFully(made);
            return made;
        }

        Remainder[] newRights = [],
            newLefts = [];
        Parallel.Invoke(parallel, () => newRights = Cleared(false, rights, lefts), () => newLefts = Cleared(true, lefts, rights));
        return [.. newRights.Zip(newLefts, (right, left) => Append(right, left, known))];
    }

    /// <param name="known">How many of the vectors the pair is already clear of.</param>
    private Complex[] Append(Remainder right, Remainder left, int known)
    {
        Parallel.Invoke(parallel, () => right.ClearFrom(known), () => left.ClearFrom(known));
        var norm = ComplexKernel.Norm(right.Vector);
        if (!double.IsFinite(norm))
        {
            throw new ConvergenceException("the shifted system is singular");
        }

        Complex[] coordinates = [.. right.Parts];
        if (norm <= 1e-13 * ComplexKernel.Norm(coordinates) || rights.Count == size)
        {
            return coordinates;
        }

        var unit = Divided(right.Vector, norm);
        if (!(ComplexKernel.Dot(left.Vector, unit).Magnitude > LeastCosine * ComplexKernel.Norm(left.Vector)))
        {
            left = new Remainder(Array.ConvertAll(unit, Complex.Conjugate), lefts, rights);
            Remainder.ClearFully([left]);
        }

        rights.Add(unit);
        lefts.Add(Divided(left.Vector, ComplexKernel.Dot(left.Vector, unit)));
        return [.. coordinates, norm];
    }
}
