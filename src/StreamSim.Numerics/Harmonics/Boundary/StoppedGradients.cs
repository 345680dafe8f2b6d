using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Dense;

namespace StreamSim.Numerics.Harmonics.Boundary;

/// <summary>
/// Conjugate gradients on the normal equations of an ill-posed system, by Lanczos bidiagonalisation. The iterate that is kept has
/// the least ψ = |u₁ₘ| / σₘ, from the smallest singular triple of its bidiagonal matrix (DeLillo and Hrycak 2006, eq. 20).
/// The rule needs no estimate of the noise, but it can fit the noise when the iterations come near the number of equations.
/// </summary>
public static class StoppedGradients
{
    public static (Complex[] Solution, int Iteration) Solve(ComplexMatrix matrix, Complex[] data, int mostIterations)
    {
        var reduction = new Bidiagonalisation(matrix, data);
        var limit = Math.Min(mostIterations, Math.Min(matrix.Rows - 1, matrix.Columns));
        double[] best = [];
        var leastPsi = double.MaxValue;
        for (var count = 1; count <= limit; count++)
        {
            reduction.Step();
            if (reduction.Alphas[^1] == 0)
            {
                break;
            }

            var bidiagonal = CreateMatrix.Dense<double>(count + 1, count);
            for (var column = 0; column < count; column++)
            {
                bidiagonal[column, column] = reduction.Alphas[column];
                bidiagonal[column + 1, column] = reduction.Betas[column];
            }

            var svd = bidiagonal.Svd();
            var psi = Math.Abs(svd.U[0, count - 1]) / svd.S[count - 1];
            if (psi < leastPsi)
            {
                leastPsi = psi;
                best = [.. reduction.DataNorm * svd.VT.TransposeThisAndMultiply(svd.U.Row(0, 0, count).PointwiseDivide(svd.S))];
            }

            if (reduction.Betas[^1] == 0)
            {
                break;
            }
        }

        return (reduction.Expand(best), best.Length);
    }
}
