using System.Numerics;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Harmonics.Boundary;

/// <summary>
/// Tikhonov's solution of A z = b, which minimises Q = |A z − b|² + λ² |z|². It is the mean of z given the m data, if the noise
/// and z are white and Gaussian with variances η² and η² / λ². The likeliest η² is Q / m, and λ is chosen to maximise the
/// likelihood of the data too, so the level of the noise need not be known.
/// </summary>
internal sealed class RidgeFit
{
    private const int Decades = 8;
    private const int StepsPerDecade = 8;

    private readonly Bidiagonalisation reduction;
    private readonly int equations;
    private readonly Factors chosen;

    public RidgeFit(ComplexMatrix matrix, Complex[] data)
    {
        equations = matrix.Rows;
        reduction = new Bidiagonalisation(matrix, data);
        while (!reduction.IsComplete)
        {
            reduction.Step();
        }

        chosen = Enumerable
            .Range(0, Decades * StepsPerDecade + 1)
            .Select(step => Factorise(reduction.MatrixNorm * Math.Pow(10, -(double)step / StepsPerDecade)))
            .MaxBy(LogLikelihoodOf)!;
        var coordinates = new double[chosen.Diagonal.Length];
        var next = 0.0;
        for (var row = coordinates.Length - 1; row >= 0; row--)
        {
            next = coordinates[row] = (chosen.Right[row] - chosen.Above[row] * next) / chosen.Diagonal[row];
        }

        Solution = reduction.Expand(coordinates);
    }

    public Complex[] Solution { get; }

    /// <summary>The logarithm of the data's likelihood, apart from a constant that every matrix shares.</summary>
    public double LogLikelihood => LogLikelihoodOf(chosen);

    /// <summary>The variance of row · z given the data, which is η² row (A* A + λ²)⁻¹ row*.</summary>
    public double Variance(Complex[] row)
    {
        var seen = reduction.Project(row);
        var unseen = Math.Max(0, Math.Pow(ComplexKernel.Norm(row), 2) - Math.Pow(ComplexKernel.Norm(seen), 2));
        for (var index = 0; index < seen.Length; index++)
        {
            var carried = index > 0 ? chosen.Above[index - 1] * seen[index - 1] : 0;
            seen[index] = (seen[index] - carried) / chosen.Diagonal[index];
        }

        return chosen.Minimum / equations * (Math.Pow(ComplexKernel.Norm(seen), 2) + unseen / (chosen.Lambda * chosen.Lambda));
    }

    /// <summary>−m ln Q − ln det(1 + A* A / λ²).</summary>
    private double LogLikelihoodOf(Factors factors) =>
        -equations * Math.Log(factors.Minimum) - 2 * factors.Diagonal.Sum(entry => Math.Log(entry / factors.Lambda));

    /// <summary>
    /// The QR factorisation of B above λ times the identity, by two plane rotations for each column, as in LSQR.
    /// </summary>
    private Factors Factorise(double lambda)
    {
        var count = reduction.Alphas.Count;
        var diagonal = new double[count];
        var above = new double[count];
        var right = new double[count];
        var pivot = reduction.Alphas[0];
        var residual = reduction.DataNorm;
        var minimum = 0.0;
        for (var column = 0; column < count; column++)
        {
            var damped = double.Hypot(pivot, lambda);
            minimum += Math.Pow(lambda / damped * residual, 2);
            residual *= pivot / damped;

            diagonal[column] = double.Hypot(damped, reduction.Betas[column]);
            var cosine = damped / diagonal[column];
            var sine = reduction.Betas[column] / diagonal[column];
            var nextAlpha = column + 1 < count ? reduction.Alphas[column + 1] : 0;
            above[column] = sine * nextAlpha;
            right[column] = cosine * residual;
            pivot = -cosine * nextAlpha;
            residual *= sine;
        }

        return new Factors(lambda, diagonal, above, right, minimum + residual * residual);
    }

    /// <summary>An upper bidiagonal factor R, the rotated data, and the least value of Q.</summary>
    private sealed record Factors(double Lambda, double[] Diagonal, double[] Above, double[] Right, double Minimum);
}
