using System.Numerics;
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

    /// <summary>The pairing of vectors that should have none, from which on every vector is cleared twice.</summary>
    private const double MostDrift = 1e-10;

    private const int StepsPerCheck = 16;

    private readonly List<SplitVector> rights = [];
    private readonly List<SplitVector> lefts = [];

    /// <summary>The coordinates of the product with each right vector so far.</summary>
    private readonly List<Complex[]> columns = [];
    private ulong state = 1;

    /// <summary>Whether the matrix is real, as its products with the first random vectors show.</summary>
    private bool? isReal;

    /// <summary>An oblique projection can magnify the bases' errors from step to step, without any cancellation to show it.</summary>
    private bool hasDrifted;

    private ObliqueBasis Right => new(rights, lefts, hasDrifted, parallel);

    private ObliqueBasis Left => new(lefts, rights, hasDrifted, parallel);

    /// <summary>Returns false if the whole space is spanned first.</summary>
    /// <param name="width">How many starts it is to have.</param>
    public bool AdvanceTo(int steps, int width)
    {
        while (columns.Count < steps)
        {
            for (var lacking = width - (rights.Count - columns.Count); lacking > 0 && rights.Count < size; lacking--)
            {
                double[] start = [.. Enumerable.Range(0, size).Select(_ => Lanczos.NextRandom(ref state))];
                Absorb([new SplitVector(start)], [new SplitVector([.. start])]);
            }

            if (columns.Count == rights.Count)
            {
                return false;
            }

            var next = columns.Count..Math.Min(rights.Count, steps);
            SplitVector[] newRights = [],
                newLefts = [];
            Parallel.Invoke(
                parallel,
                () => newRights = Products(rights[next], false),
                () => newLefts = Products(lefts[next], true)
            );
            isReal ??= newRights.Concat(newLefts).All(vector => vector.IsReal);
            columns.AddRange(Absorb(newRights, newLefts));
            if (!hasDrifted && columns.Count / StepsPerCheck > next.Start.Value / StepsPerCheck)
            {
                hasDrifted = Math.Max(Right.Drift(), Left.Drift()) > MostDrift;
            }
        }

        return columns.Count < size;
    }

    public List<RitzPair> Ritz()
    {
        var count = columns.Count;
        Complex Entry(int row, int column) => row < columns[column].Length ? columns[column][row] : 0;
        Complex[][] beyond =
        [
            .. Enumerable
                .Range(count, rights.Count - count)
                .Select(row => columns.Select((_, column) => Entry(row, column)).ToArray()),
        ];
        return
        [
            .. DenseEigenpairs
                .Of(count, Entry)
                .Select(pair => new RitzPair(
                    pair.Value,
                    pair.Vector,
                    beyond.Sum(row => ComplexKernel.Dot(row, pair.Vector).Magnitude)
                        / (ComplexKernel.Norm(pair.Vector) * pair.Value.Magnitude)
                )),
        ];
    }

    /// <summary>The first entries of some pairs' right vectors, each scaled to length one.</summary>
    public Complex[][] VectorsOf(RitzPair[] pairs, int length)
    {
        var sums = Array.ConvertAll(pairs, _ => new SplitVector(new double[length]));
        SplitVector.AddMultiples(rights[..columns.Count], Array.ConvertAll(pairs, pair => pair.Coordinates), sums, parallel);
        return Array.ConvertAll(sums, sum => sum.Times(1 / sum.Norm, parallel).Joined());
    }

    /// <summary>A real matrix takes two real vectors at once, as the parts of a complex one.</summary>
    private SplitVector[] Products(List<SplitVector> vectors, bool isTransposed)
    {
        SplitVector Product(SplitVector vector) => SplitVector.Of(product(vector.Joined(), isTransposed));
        return isReal is true && vectors.TrueForAll(vector => vector.IsReal)
            ?
            [
                .. vectors
                    .Chunk(2)
                    .SelectMany(two =>
                        two is [var first, var second] ? Product(first.WithImaginary(second)).Parts() : [Product(two[0])]
                    ),
            ]
            : [.. vectors.Select(Product)];
    }

    /// <summary>Adds what is new in some pairs of a right and a left vector, and returns the right ones' coordinates.</summary>
    private Complex[][] Absorb(SplitVector[] newRights, SplitVector[] newLefts)
    {
        var known = rights.Count;
        Remainder[] Cleared(SplitVector[] vectors, ObliqueBasis side)
        {
            // The recurrence puts the large parts along the latest vectors, so that one pass over all is then mostly enough.
            var made = Array.ConvertAll(vectors, vector => new Remainder(vector));
            side.ClearOnce(made, Math.Max(0, known - 2 * made.Length));
            side.Clear(made, 0);
            return made;
        }

        return [.. Cleared(newRights, Right).Zip(Cleared(newLefts, Left), (right, left) => Append(right, left, known))];
    }

    /// <param name="known">How many of the vectors the pair is already clear of.</param>
    private Complex[] Append(Remainder right, Remainder left, int known)
    {
        Right.Clear([right], known);
        Left.Clear([left], known);
        var norm = right.Vector.Norm;
        if (!double.IsFinite(norm))
        {
            throw new ConvergenceException("the shifted system is singular");
        }

        Complex[] coordinates = [.. right.Parts];
        if (norm <= 1e-13 * ComplexKernel.Norm(coordinates) || rights.Count == size)
        {
            return coordinates;
        }

        var unit = right.Vector.Times(1 / norm, parallel);
        Complex Pairing() => SplitVector.Dots([unit], [left.Vector], parallel)[0][0];
        if (!(Pairing().Magnitude > LeastCosine * left.Vector.Norm))
        {
            left = new Remainder(SplitVector.Of(Array.ConvertAll(unit.Joined(), Complex.Conjugate)));
            Left.Clear([left], 0);
        }

        rights.Add(unit);
        lefts.Add(left.Vector.Times(1 / Pairing(), parallel));
        return [.. coordinates, norm];
    }
}
