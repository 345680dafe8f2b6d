using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Kernels;
using Complex = System.Numerics.Complex;

namespace StreamSim.Numerics.Harmonics.Rays;

/// <summary>
/// The rays over a band from one factorisation (Ladevèze and Riou 2005, §5). With s from −1 to 1 across it, the matrix is a
/// polynomial in s. The mean solves ⟨K⟩ U₀ = ⟨F⟩, and the fluctuation ⟨K⟩ δU = δF − δK U₀; two factors on those then minimise the
/// mean residual. The polynomial is the one through Gauss points, which follows the true phase as Taylor's would.
/// </summary>
internal sealed class RayBand
{
    private readonly GaussLegendreRule rule;
    private readonly ComplexMatrix[] matrices;
    private readonly ComplexMatrix mean;
    private readonly RaySolve solve;

    /// <param name="matrixAt">By s.</param>
    public RayBand(Func<double, ComplexMatrix> matrixAt, int order, ParallelOptions parallel)
    {
        rule = new GaussLegendreRule(-1, 1, order + 1);
        matrices = Array.ConvertAll(rule.Abscissas, s => matrixAt(s));
        mean = new ComplexMatrix(matrices[0].Rows, matrices[0].Columns);
        foreach (var (matrix, weight) in matrices.Zip(rule.Weights))
        {
            ComplexKernel.AddScaled(weight / 2, matrix.Entries, mean.Entries);
        }

        solve = new RaySolve(mean, parallel);
    }

    /// <summary>The rays as a function of s, which keeps none of the matrices.</summary>
    /// <param name="forces">Their strengths.</param>
    public Func<double, Complex[]> SeriesFor(Complex[] forces)
    {
        Complex[] still = new Complex[mean.Rows],
            silent = new Complex[forces.Length],
            steady = solve.Cancel(mean.Times([.. still, .. forces]));
        var changes = Array.ConvertAll(matrices, matrix => solve.Cancel(matrix.Times([.. steady, .. forces])));
        Vector<Complex> Residuals(Func<int, Complex[]> amplitudes) =>
            CreateVector.DenseOfEnumerable(
                matrices.SelectMany(
                    (matrix, point) =>
                        matrix
                            .Times(amplitudes(point))
                            .Zip(solve.Scales, (value, scale) => Math.Sqrt(rule.GetWeight(point)) * scale * value)
                )
            );
        var (first, second, loads) = (
            Residuals(_ => [.. steady, .. silent]),
            Residuals(point => [.. changes[point], .. silent]),
            Residuals(_ => [.. still, .. forces])
        );
        var factors =
            matrices.Length > 1 && second.L2Norm() > 1e-13 * first.L2Norm()
                ? CreateMatrix.DenseOfColumnVectors(first, second).QR().Solve(-loads).ToArray()
                : [1, 0];
        return Series(rule.Abscissas, steady, changes, factors);
    }

    private static Func<double, Complex[]> Series(double[] nodes, Complex[] steady, Complex[][] changes, Complex[] factors) =>
        s =>
        {
            var rays = Array.ConvertAll(steady, value => factors[0] * value);
            foreach (var (node, change) in nodes.Zip(changes))
            {
                var lagrange = nodes
                    .Where(other => other != node)
                    .Aggregate(1.0, (product, other) => product * (s - other) / (node - other));
                ComplexKernel.AddScaled(factors[1] * lagrange, change, rays);
            }

            return rays;
        };
}
