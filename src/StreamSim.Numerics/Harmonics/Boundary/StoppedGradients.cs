using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Harmonics.Boundary;

/// <summary>
/// Conjugate gradients on the normal equations of an ill-posed system, by Lanczos bidiagonalisation with full
/// reorthogonalisation. The iterate that is kept has the least ψ = |u₁ₘ| / σₘ, from the smallest singular triple of its
/// bidiagonal matrix (DeLillo and Hrycak 2006, eq. 20). That needs no estimate of the noise.
/// </summary>
public static class StoppedGradients
{
    /// <summary>
    /// Returns the solution, its iteration, and whether that was the last one allowed, so that more might be better.
    /// </summary>
    public static (Complex[] Solution, int Iteration, bool IsLast) Solve(ComplexMatrix matrix, Complex[] data, int mostIterations)
    {
        List<Complex[]> left = [],
            right = [];
        List<double> alphas = [],
            betas = [];
        var (norm, best, least) = (Extend(left, [.. data]), Array.Empty<double>(), double.MaxValue);
        while (
            norm > 0
            && alphas.Count < Math.Min(mostIterations, Math.Min(matrix.Rows - 1, matrix.Columns))
            && !(betas is [.., var last] && last <= 1e-13 * alphas[0])
        )
        {
            var alpha = Extend(right, matrix.AdjointTimes(left[^1]));
            if (alpha <= 1e-13 * alphas.FirstOrDefault())
            {
                break;
            }

            alphas.Add(alpha);
            betas.Add(Extend(left, matrix.Times(right[^1])));
            var (count, svd) = (
                alphas.Count,
                CreateMatrix
                    .Dense(alphas.Count + 1, alphas.Count, (i, j) =>
                        i == j ? alphas[j]
                        : i == j + 1 ? betas[j]
                        : 0
                    )
                    .Svd()
            );
            if (Math.Abs(svd.U[0, count - 1]) / svd.S[count - 1] is var psi && psi < least)
            {
                (best, least) = (
                    (svd.VT.TransposeThisAndMultiply(svd.U.Row(0, 0, count).PointwiseDivide(svd.S)) * norm).ToArray(),
                    psi
                );
            }
        }

        var solution = new Complex[matrix.Columns];
        foreach (var (weight, vector) in best.Zip(right))
        {
            ComplexKernel.AddScaled(weight, vector, solution);
        }

        return (solution, best.Length, best.Length == mostIterations);
    }

    /// <summary>Adds the unit vector along what is new in another, and returns the length of that.</summary>
    private static double Extend(List<Complex[]> basis, Complex[] vector)
    {
        foreach (var known in basis.Concat(basis))
        {
            ComplexKernel.AddScaled(-ComplexKernel.Dot(Array.ConvertAll(known, Complex.Conjugate), vector), known, vector);
        }

        var length = ComplexKernel.Norm(vector);
        basis.Add(Array.ConvertAll(vector, value => value / length));
        return length;
    }
}
