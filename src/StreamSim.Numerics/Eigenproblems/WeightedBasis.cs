using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Eigenproblems;

/// <summary>A growing set of vectors that are orthonormal in the product xᵀ M y.</summary>
internal sealed class WeightedBasis(Func<double[], double[]> massTimes, ParallelOptions parallel)
{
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
        BasisKernel.AddMultiples([.. vectors.Take(coordinates.FirstOrDefault()?.Length ?? 0)], coordinates, sums, parallel);
        return sums;
    }

    private static double Length(ReadOnlySpan<double> values) => Math.Sqrt(DenseKernel.Dot(values, values));

    /// <summary>Takes out the parts along its vectors from some first one on, and adds them to the coordinates.</summary>
    private void Project(double[][] block, double[][] coordinates, int first)
    {
        var parts = BasisKernel.Dots([.. weighted[first..]], block, parallel);
        BasisKernel.AddMultiples(
            [.. vectors[first..]],
            Array.ConvertAll(parts, own => Array.ConvertAll(own, part => -part)),
            block,
            parallel
        );
        foreach (var (part, own) in parts.Zip(coordinates))
        {
            DenseKernel.AddScaled(1, part, own.AsSpan(first));
        }
    }
}
