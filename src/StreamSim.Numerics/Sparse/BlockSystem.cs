using System.Numerics;
using CSparse;
using CSparse.Complex;
using CSparse.Complex.Factorization;
using CSparse.Storage;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Harmonics;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Sparse;

public enum SparseSolver
{
    /// <summary>CSparse for a small system, and fronts for a large one.</summary>
    Auto,
    CSparse,
    Frontal,
}

/// <summary>A sparse complex system that is a sum of small dense blocks, and its direct solution.</summary>
/// <param name="blocks">The unknowns of each.</param>
internal sealed class BlockSystem(int size, IReadOnlyList<int[]> blocks, IReadOnlyList<Vec> places)
{
    private const int SmallSize = 1000;

    /// <summary>Fronts pivot only within themselves. If that fails, CSparse can take over up to this size.</summary>
    private const int LargestFallback = 200_000;

    private readonly FrontalTree tree = new(size, blocks, places);

    public int Size => size;

    /// <summary>The factors, the fronts that are open at once, and the vectors.</summary>
    public double Bytes(SparseSolver solver) =>
        tree.Widest > Dense.DenseMatrix.MostRows / 2
            ? double.PositiveInfinity
            : (
                solver == SparseSolver.CSparse
                    ? 80 * tree.Stored + 60 * blocks.Sum(block => Math.Pow(block.Length, 2))
                    : 20 * tree.Stored + 64 * Math.Pow(tree.Widest, 2)
            )
                + 200.0 * size
                + 600.0 * blocks.Count;

    /// <summary>Adds a multiple of some blocks' products with a vector.</summary>
    public void AddProducts(
        double factor,
        IEnumerable<int> which,
        Func<int, ComplexMatrix> matrixOf,
        Complex[] vector,
        Complex[] sums
    )
    {
        foreach (var block in which.Where(block => blocks[block].Any(unknown => vector[unknown] != 0)))
        {
            foreach (
                var (unknown, value) in blocks[block]
                    .Zip(matrixOf(block).Times(Array.ConvertAll(blocks[block], own => vector[own])))
            )
            {
                sums[unknown] += factor * value;
            }
        }
    }

    /// <summary>
    /// All right-hand sides share one factorisation, and each solution is refined until its residual is rounding.
    /// </summary>
    /// <param name="inertia">The size of the term in ω² on the diagonal, by which a resonance is known.</param>
    public (Complex[][] Solutions, string? Warning) Solve(
        Func<int, ComplexMatrix> matrixOf,
        Complex[][] rights,
        double[] inertia,
        SparseSolver solver,
        ParallelOptions parallel
    )
    {
        var isLibrary = solver == SparseSolver.CSparse || (solver == SparseSolver.Auto && size <= SmallSize);
        var solve = isLibrary ? Library(matrixOf) : new ComplexFronts(tree, matrixOf, parallel).Solve;
        var solutions = Array.ConvertAll(rights, right => solve(right));
        for (var pass = 0; Residuals(matrixOf, rights, solutions, parallel) is { } residuals; pass++)
        {
            if (pass == 3)
            {
                return !isLibrary && size <= LargestFallback
                    ? Solve(matrixOf, rights, inertia, SparseSolver.CSparse, parallel)
                    : throw Resonance.Singular();
            }

            foreach (var (solution, residual) in solutions.Zip(residuals))
            {
                ComplexKernel.AddScaled(1, solve(residual), solution);
            }
        }

        return (
            solutions,
            Resonance.Near(
                Resonance.Growth(size, vector => solve([.. vector.Zip(inertia, (value, weight) => weight * value)])) * 2
            )
        );
    }

    private Func<Complex[], Complex[]> Library(Func<int, ComplexMatrix> matrixOf)
    {
        var entries = new CoordinateStorage<Complex>(size, size, 16);
        foreach (var (block, unknowns) in blocks.Index())
        {
            foreach (var (entry, value) in matrixOf(block).Entries.Index())
            {
                entries.At(unknowns[entry / unknowns.Length], unknowns[entry % unknowns.Length], value);
            }
        }

        try
        {
            var factors = SparseLU.Create(SparseMatrix.OfIndexed(entries), ColumnOrdering.MinimumDegreeAtPlusA, 1e-3);
            return right =>
            {
                var solution = new Complex[size];
                factors.Solve(right, solution);
                return solution;
            };
        }
        catch (Exception fault) when (fault.Message.Contains("pivot", StringComparison.Ordinal))
        {
            throw Resonance.Singular();
        }
    }

    /// <summary>Null if all are small beside the terms that they are the sum of.</summary>
    private Complex[][]? Residuals(
        Func<int, ComplexMatrix> matrixOf,
        Complex[][] rights,
        Complex[][] solutions,
        ParallelOptions parallel
    )
    {
        var (products, sizes) = (new Complex[blocks.Count][][], new double[blocks.Count]);
        Parallel.For(0, blocks.Count, parallel, block =>
        {
            var matrix = matrixOf(block);
            sizes[block] = ComplexKernel.Norm(matrix.Entries) / Math.Sqrt(matrix.Rows);
            products[block] = Array.ConvertAll(solutions, solution =>
                matrix.Times(Array.ConvertAll(blocks[block], unknown => solution[unknown]))
            );
        });
        var (residuals, isSmall) = (Array.ConvertAll(rights, right => (Complex[])right.Clone()), true);
        foreach (var (index, residual) in residuals.Index())
        {
            for (var block = 0; block < blocks.Count; block++)
            {
                for (var row = 0; row < blocks[block].Length; row++)
                {
                    residual[blocks[block][row]] -= products[block][index][row];
                }
            }

            isSmall &= ComplexKernel.Norm(residual) <= 1e-12 * sizes.Max() * ComplexKernel.Norm(solutions[index]);
        }

        return isSmall ? null : residuals;
    }
}
