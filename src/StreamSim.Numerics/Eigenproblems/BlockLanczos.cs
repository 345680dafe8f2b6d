using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Sparse;

namespace StreamSim.Numerics.Eigenproblems;

/// <summary>
/// The block Lanczos iteration on (K + σM)⁻¹ M, with full reorthogonalisation. A Sturm count then shows whether any eigenvalue below
/// the last was missed, as a repeated one can be; if so, the block is widened.
/// </summary>
internal sealed class BlockLanczos
{
    private const int FirstWidth = 8;
    private const double Converged = 1e-9;

    private readonly SymmetricPencil.Matrices matrices;
    private readonly double shift;
    private readonly ParallelOptions parallel;
    private readonly SymmetricFronts factors;
    private readonly WeightedBasis basis;

    /// <summary>The coordinates of the operator's product with each vector that it has been applied to.</summary>
    private readonly List<double[]> columns = [];
    private ulong state = 1;

    public BlockLanczos(SymmetricPencil.Matrices matrices, double shift, ParallelOptions parallel)
    {
        // Rounding in a stiffness must not outweigh the shift.
        (this.matrices, this.parallel) = (matrices, parallel);
        this.shift = matrices
            .StiffnessDiagonal.Zip(matrices.MassDiagonal, (stiffness, mass) => mass > 0 ? 1e-14 * stiffness / mass : 0)
            .Append(shift)
            .Max();
        (factors, basis) = (matrices.Factorise(this.shift, keepsFactors: true), new WeightedBasis(matrices.MassTimes, parallel));
        if (factors.Negative > 0)
        {
            throw new ConvergenceException(
                "the mass and stiffness are not positive: an unknown has neither, or one has a negative eigenvalue"
            );
        }
    }

    /// <summary>Fewer are returned if there are no more, or if the rest do not converge.</summary>
    public Eigenpairs Lowest(int count)
    {
        for (var (width, target) = (FirstWidth, 3 * count + 6 * FirstWidth); ; target += Math.Max(target / 5, 4 * width))
        {
            while (columns.Count < target && Advance(width)) { }

            var ritz = Ritz();
            var noises = basis
                .Combine([.. ritz.TakeWhile(pair => pair.Value < shift).Select(pair => pair.Coordinates)])
                .Select(Noise);
            var zeros = ritz.Zip(noises).TakeWhile(pair => pair.First.Value < pair.Second).Count();
            var isLast = columns.Count < target || target > 12 * (count + zeros) + 600;
            ritz = ritz[..Math.Min(ritz.Count, zeros + count)];
            if (ritz.Count < zeros + count && !isLast)
            {
                continue;
            }

            var missed = ritz.Count > zeros ? Missed(ritz.ConvertAll(pair => pair.Value)) : 0;
            if (missed <= 0)
            {
                return Finish(ritz, zeros);
            }

            width = isLast
                ? throw new ConvergenceException($"{missed} of the lowest modes could not be found; ask for fewer")
                : Math.Min(width + missed, 4 * width);
        }
    }

    /// <summary>
    /// Tops the block up with random vectors, and applies the operator to it. False once the whole space is spanned.
    /// </summary>
    private bool Advance(int width)
    {
        double[] Random() =>
            Array.ConvertAll(matrices.MassDiagonal, mass => mass > 0 ? Lanczos.NextRandom(ref state) / Math.Sqrt(mass) : 0);
        if (width - (basis.Count - columns.Count) is > 0 and var lacking)
        {
            basis.Absorb([.. Enumerable.Range(0, lacking).Select(_ => Random())]);
        }

        double[][] block = [.. Enumerable.Range(columns.Count, basis.Count - columns.Count).Select(basis.Weighted)];
        if (block.Length > 0)
        {
            factors.Solve(block, parallel);
            columns.AddRange(basis.Absorb(block));
        }

        return block.Length > 0;
    }

    /// <summary>The lowest values of ω², up to the first that has not converged.</summary>
    private List<(double Value, double[] Coordinates)> Ritz()
    {
        var size = columns.Count;
        if (size == 0)
        {
            return [];
        }

        double Entry(int row, int column) => row < columns[column].Length ? columns[column][row] : 0;
        var small = CreateMatrix
            .Dense<double>(size, size, (i, j) => Entry(Math.Max(i, j), Math.Min(i, j)))
            .Evd(Symmetricity.Symmetric);
        double[][] beyond =
        [
            .. Enumerable
                .Range(size, basis.Count - size)
                .Select(row => columns.Select((_, column) => Entry(row, column)).ToArray()),
        ];
        return
        [
            .. Enumerable
                .Range(0, size)
                .Select(index => (Theta: small.EigenValues[index].Real, Index: index))
                .OrderByDescending(pair => pair.Theta)
                .Select(pair => (pair.Theta, Coordinates: small.EigenVectors.Column(pair.Index).ToArray()))
                .TakeWhile(pair =>
                    Math.Sqrt(beyond.Sum(row => Math.Pow(DenseKernel.Dot(row, pair.Coordinates), 2))) < Converged * pair.Theta
                )
                .Select(pair => (1 / pair.Theta - shift, pair.Coordinates)),
        ];
    }

    /// <summary>The ω² that rounding alone could give a mode.</summary>
    private double Noise(double[] mode) =>
        1e-9 * shift + 2e-15 * matrices.StiffnessDiagonal.Zip(mode, (stiffness, value) => stiffness * value * value).Sum();

    /// <summary>Counts the eigenvalues below a cut that is just under the last of some, and clear of them all.</summary>
    private int Missed(List<double> values)
    {
        var cut = (1 - 1e-4) * values[^1];
        while (values.Exists(value => Math.Abs(value - cut) < 3e-5 * cut))
        {
            cut *= 1 - 1e-4;
        }

        return matrices.Factorise(-cut, keepsFactors: false).Negative - values.Count(value => value < cut);
    }

    private Eigenpairs Finish(List<(double Value, double[] Coordinates)> ritz, int zeros)
    {
        var (modes, residuals) = (basis.Combine([.. ritz.Select(pair => pair.Coordinates)]), new double[ritz.Count][]);
        if (matrices.MassDiagonal.Contains(0))
        {
            // The iteration does not see unknowns that have no mass, and one more step settles them.
            modes =
            [
                .. modes.Zip(ritz, (mode, pair) =>
                    Array.ConvertAll(matrices.MassTimes(mode), value => (pair.Value + shift) * value)
                ),
            ];
            factors.Solve(modes, parallel);
        }

        Parallel.For(0, modes.Length, parallel, index =>
        {
            residuals[index] = matrices.StiffnessTimes(modes[index]);
            DenseKernel.AddScaled(-ritz[index].Value, matrices.MassTimes(modes[index]), residuals[index]);
        });
        factors.Solve(residuals, parallel);
        double Size(double[] residual)
        {
            // The shift magnifies the rounding that lies along the modes at zero, which does not move the others' frequencies.
            var weighted = matrices.MassTimes(residual);
            return Math.Sqrt(
                Math.Abs(
                    DenseKernel.Dot(residual, weighted) - modes[..zeros].Sum(zero => Math.Pow(DenseKernel.Dot(zero, weighted), 2))
                )
            );
        }

        return new Eigenpairs(
            [
                .. Enumerable
                    .Range(zeros, ritz.Count - zeros)
                    .Select(index => new Eigenpair(
                        Math.Sqrt(ritz[index].Value),
                        Array.ConvertAll(modes[index], value => (Complex)value),
                        Size(residuals[index])
                    )),
            ],
            zeros
        )
        {
            Rounding = ritz.Count > zeros ? 0.05 * Noise(modes[zeros]) / ritz[zeros].Value : 0,
        };
    }
}
