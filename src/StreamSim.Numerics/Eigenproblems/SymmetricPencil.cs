using System.Runtime.CompilerServices;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Sparse;

namespace StreamSim.Numerics.Eigenproblems;

/// <summary>A block's symmetric matrices, each by rows or as its diagonal alone.</summary>
internal sealed record SymmetricBlock(double[] Stiffness, double[] Mass);

/// <summary>K x = ω² M x, where K and M are sums of small blocks and have no negative eigenvalues.</summary>
/// <param name="unknowns">Of each block.</param>
internal sealed class SymmetricPencil(int size, IReadOnlyList<int[]> unknowns, IReadOnlyList<Vec> places)
{
    private readonly FrontalTree tree = new(size, unknowns, places);

    public int Size => size;

    /// <summary>The blocks, the factors, the open fronts, and the basis and modes of a search for so many.</summary>
    public double Bytes(int count) =>
        tree.Widest > Dense.DenseMatrix.MostRows
            ? double.PositiveInfinity
            : 8 * unknowns.Sum(block => Math.Pow(block.Length, 2))
                + 6 * tree.Stored
                + 48 * Math.Pow(tree.Widest, 2)
                + (96.0 * count + 1500) * size;

    /// <param name="scale">An angular frequency near the lowest above zero.</param>
    public Eigenpairs Lowest(Func<int, SymmetricBlock> blockOf, int count, double scale, ParallelOptions parallel)
    {
        var blocks = new SymmetricBlock[unknowns.Count];
        Parallel.For(0, blocks.Length, parallel, block => blocks[block] = blockOf(block));
        return new BlockLanczos(new Matrices(this, blocks, parallel), 0.05 * scale * scale, parallel).Lowest(count);
    }

    private IReadOnlyList<int[]> Unknowns => unknowns;

    /// <summary>K and M themselves.</summary>
    internal sealed class Matrices(SymmetricPencil pencil, SymmetricBlock[] blocks, ParallelOptions parallel)
    {
        public double[] StiffnessDiagonal => field ??= Diagonal(block => block.Stiffness);

        public double[] MassDiagonal => field ??= Diagonal(block => block.Mass);

        public double[] StiffnessTimes(double[] vector) => Times(block => block.Stiffness, vector);

        public double[] MassTimes(double[] vector) => Times(block => block.Mass, vector);

        /// <summary>K + shift × M.</summary>
        public SymmetricFronts Factorise(double shift, bool keepsFactors) =>
            new(
                pencil.tree,
                block =>
                {
                    var count = pencil.Unknowns[block].Length;
                    var sum = new double[count * count];
                    foreach (var (factor, matrix) in new[] { (1, blocks[block].Stiffness), (shift, blocks[block].Mass) })
                    {
                        DenseKernel.AddScaled(factor, matrix.Length > count ? matrix : [], sum);
                        for (var row = 0; matrix.Length == count && row < count; row++)
                        {
                            sum[row * count + row] += factor * matrix[row];
                        }
                    }

                    return sum;
                },
                keepsFactors,
                parallel
            );

        private double[] Diagonal(Func<SymmetricBlock, double[]> part)
        {
            var sums = new double[pencil.Size];
            foreach (var (own, matrix) in pencil.Unknowns.Zip(blocks.Select(part)))
            {
                for (var row = 0; row < own.Length; row++)
                {
                    sums[own[row]] += matrix[matrix.Length == own.Length ? row : row * own.Length + row];
                }
            }

            return sums;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private double[] Times(Func<SymmetricBlock, double[]> part, double[] vector)
        {
            var (sums, local) = (new double[vector.Length], new double[pencil.tree.Widest]);
            for (var block = 0; block < blocks.Length; block++)
            {
                var (own, matrix) = (pencil.Unknowns[block], part(blocks[block]));
                for (var row = 0; row < own.Length; row++)
                {
                    local[row] = vector[own[row]];
                }

                for (var row = 0; row < own.Length; row++)
                {
                    sums[own[row]] +=
                        matrix.Length == own.Length
                            ? matrix[row] * local[row]
                            : DenseKernel.Dot(matrix.AsSpan(row * own.Length, own.Length), local);
                }
            }

            return sums;
        }
    }
}
