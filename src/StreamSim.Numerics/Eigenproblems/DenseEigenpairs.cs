using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace StreamSim.Numerics.Eigenproblems;

/// <summary>All eigenvalues and right vectors of a small matrix with no symmetry. A real one takes real arithmetic.</summary>
internal static class DenseEigenpairs
{
    public static IEnumerable<(Complex Value, Complex[] Vector)> Of(int size, Func<int, int, Complex> entry)
    {
        var matrix = CreateMatrix.Dense(size, size, entry);
        if (matrix.ForAll(value => value == Complex.Zero))
        {
            // The QR iteration does not converge on a zero matrix, which a body with no inertia gives.
            return CreateMatrix.DenseIdentity<Complex>(size).EnumerateColumns().Select(unit => (Complex.Zero, unit.ToArray()));
        }

        if (matrix.ForAll(value => value.Imaginary == 0))
        {
            return OfReal(matrix.Map(value => value.Real));
        }

        var decomposed = matrix.Evd(Symmetricity.Asymmetric);
        return decomposed.EigenValues.Select((value, index) => (value, decomposed.EigenVectors.Column(index).ToArray()));
    }

    /// <summary>A conjugate pair has two columns: the real and the imaginary part of the upper value's vector.</summary>
    private static IEnumerable<(Complex Value, Complex[] Vector)> OfReal(Matrix<double> matrix)
    {
        var decomposed = matrix.Evd(Symmetricity.Asymmetric);
        Complex[] Joined(int real, int imaginary, int sign) =>
            [
                .. decomposed
                    .EigenVectors.Column(real)
                    .Zip(decomposed.EigenVectors.Column(imaginary), (x, y) => new Complex(x, sign * y)),
            ];
        return decomposed.EigenValues.Select(
            (value, index) =>
                (
                    value,
                    value.Imaginary switch
                    {
                        > 0 => Joined(index, index + 1, 1),
                        < 0 => Joined(index - 1, index, -1),
                        _ => Joined(index, index, 0),
                    }
                )
        );
    }
}
