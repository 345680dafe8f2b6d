using System.Runtime.CompilerServices;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Eigenproblems;

/// <summary>A growing set of vectors that are orthonormal in the product xᵀ M y.</summary>
internal sealed class WeightedBasis(Func<double[], double[]> massTimes, ParallelOptions parallel)
{
    /// <summary>Vectors are worked on in pieces this long, so that a whole block's pieces stay in cache.</summary>
    private const int Piece = 2048;

    private readonly List<double[]> vectors = [];
    private readonly List<double[]> weighted = [];

    public int Count => vectors.Count;

    /// <summary>M times one of them, as a new array.</summary>
    public double[] Weighted(int index) => (double[])weighted[index].Clone();

    /// <summary>Adds what is new in each of some vectors, which it overwrites, and returns their coordinates.</summary>
    public double[][] Absorb(double[][] block)
    {
        var (old, coordinates) = (Count, Array.ConvertAll(block, _ => new double[Count + block.Length]));
        Project(block, coordinates, 0);
        Project(block, coordinates, 0);
        foreach (var (vector, own) in block.Zip(coordinates))
        {
            var before = Count;
            Project([vector], [own], old);
            var product = massTimes(vector);
            var norm = Math.Sqrt(Math.Max(0, DenseKernel.Dot(vector, product)));

            // Cancellation within the block brings back what had been taken out.
            for (var pass = 0; pass < 2 && norm < 0.01 * Length(own.AsSpan(old..before)); pass++)
            {
                Project([vector], [own], 0);
                norm = Math.Sqrt(Math.Max(0, DenseKernel.Dot(vector, product = massTimes(vector))));
            }

            if (norm > 1e-13 * Length(own) && Count < vector.Length)
            {
                own[Count] = norm;
                vectors.Add(Array.ConvertAll(vector, value => value / norm));
                weighted.Add(Array.ConvertAll(product, value => value / norm));
            }
        }

        return coordinates;
    }

    /// <summary>The vectors that have some coordinates.</summary>
    public double[][] Combine(double[][] coordinates)
    {
        var sums = Array.ConvertAll(coordinates, _ => new double[vectors[0].Length]);
        Add(1, coordinates, 0, sums);
        return sums;
    }

    private static double Length(ReadOnlySpan<double> values) => Math.Sqrt(DenseKernel.Dot(values, values));

    /// <summary>Takes out the parts along its vectors from some first one on, and adds them to the coordinates.</summary>
    private void Project(double[][] block, double[][] coordinates, int first)
    {
        var parts = Array.ConvertAll(block, _ => new double[Count]);
        Parallel.ForEach(Enumerable.Range(first, Count - first).Chunk(8), parallel, group => AddProducts(group, block, parts));
        Add(-1, parts, first, block);
        foreach (var (part, own) in parts.Zip(coordinates))
        {
            DenseKernel.AddScaled(1, part, own);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddProducts(int[] group, double[][] block, double[][] parts)
    {
        for (var start = 0; start < block[0].Length; start += Piece)
        {
            foreach (var index in group)
            {
                var piece = weighted[index].AsSpan(start, Math.Min(Piece, block[0].Length - start));
                for (var member = 0; member < block.Length; member++)
                {
                    parts[member][index] += DenseKernel.Dot(piece, block[member].AsSpan(start));
                }
            }
        }
    }

    private void Add(double factor, double[][] coordinates, int first, double[][] sums) =>
        Parallel.For(0, sums.Length == 0 ? 0 : (sums[0].Length + Piece - 1) / Piece, parallel, piece =>
            AddPiece(factor, coordinates, first, sums, piece * Piece)
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPiece(double factor, double[][] coordinates, int first, double[][] sums, int start)
    {
        for (var index = first; index < coordinates[0].Length; index++)
        {
            var piece = vectors[index].AsSpan(start, Math.Min(Piece, sums[0].Length - start));
            for (var member = 0; member < sums.Length; member++)
            {
                DenseKernel.AddScaled(factor * coordinates[member][index], piece, sums[member].AsSpan(start));
            }
        }
    }
}
