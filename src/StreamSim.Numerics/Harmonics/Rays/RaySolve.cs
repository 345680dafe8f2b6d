using System.Numerics;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Harmonics.Rays;

/// <summary>
/// Solves with the square part of a <see cref="RayAssembly"/>'s matrix. Rays are nearly dependent, so it is scaled to unit rows
/// and columns, and a little damping on the diagonal keeps combinations that add up to nothing out of the solution.
/// </summary>
internal sealed class RaySolve
{
    private const double Damping = 1e-13;

    private readonly ComplexLu factors;

    public RaySolve(ComplexMatrix matrix, ParallelOptions parallel)
    {
        var square = matrix.Part(0, matrix.Rows, 0, matrix.Rows);
        Scales = [.. Enumerable.Repeat(1.0, square.Rows)];
        for (var pass = 0; pass < 6; pass++)
        {
            double[] own = [.. Scales.Select((_, row) => 1 / Math.Sqrt(ComplexKernel.Norm(square[row])))];
            for (var entry = 0; entry < square.Entries.Length; entry++)
            {
                square.Entries[entry] *= own[entry / own.Length] * own[entry % own.Length];
            }

            Scales = [.. Scales.Zip(own, (a, b) => a * b)];
        }

        for (var row = 0; row < square.Rows; row++)
        {
            square[row][row] += new Complex(0, Damping);
        }

        factors = new ComplexLu(square, parallel);
    }

    /// <summary>Of each row, and of each column.</summary>
    public double[] Scales { get; }

    /// <summary>The rays that cancel a residual.</summary>
    public Complex[] Cancel(Complex[] residual) =>
        [
            .. factors
                .Solve([.. residual.Zip(Scales, (value, scale) => -scale * value)])
                .Zip(Scales, (value, scale) => scale * value),
        ];
}
