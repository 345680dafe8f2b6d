using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Harmonics.Simplices;

/// <summary>
/// The polynomials of some degree on the unit interval, triangle or tetrahedron, orthonormal in the mean over it.
/// </summary>
internal sealed class SimplexBasis
{
    private readonly int dimension;
    private readonly int[][] powers;
    private readonly Matrix<double> coefficients;

    public SimplexBasis(int dimension, int degree)
    {
        this.dimension = dimension;
        var gauss = new GaussLegendreRule(0, 1, degree + 3);
        Rule = [(default, 1)];
        foreach (var axis in Enumerable.Range(0, dimension))
        {
            Rule =
            [
                .. from point in Rule
                from next in gauss.Abscissas.Zip(gauss.Weights)
                select (
                    ((1 - next.First) * point.At).With(axis, next.First),
                    point.Share * next.Second * (axis + 1) * Math.Pow(1 - next.First, axis)
                ),
            ];
        }

        powers =
        [
            .. Enumerable
                .Range(0, Axes.Power(degree + 1, dimension))
                .Select(code =>
                    new[] { code % (degree + 1), code / (degree + 1) % (degree + 1), code / (degree + 1) / (degree + 1) }
                )
                .Where(own => own.Sum() <= degree)
                .OrderBy(own => own.Sum()),
        ];
        coefficients = CreateMatrix
            .DenseOfRowVectors(Rule.Select(point => Math.Sqrt(point.Share) * Monomials(point.At, -1)))
            .QR()
            .R.Inverse()
            .Transpose();
    }

    public int Count => powers.Length;

    /// <summary>Points, and their shares of the whole.</summary>
    public (Vec At, double Share)[] Rule { get; }

    /// <summary>Every function at a point, or their derivatives along an axis.</summary>
    public Vector<double> At(Vec point, int derivativeAxis = -1) => coefficients * Monomials(point, derivativeAxis);

    /// <summary>The matrix whose columns are the coefficients of some functions.</summary>
    public Matrix<double> Project(Func<Vec, Vector<double>> functions) =>
        Rule.Select(point => (point.Share * At(point.At)).OuterProduct(functions(point.At))).Aggregate((a, b) => a + b);

    private Vector<double> Monomials(Vec point, int derivativeAxis) =>
        CreateVector.Dense(powers.Length, term =>
        {
            var product = 1.0;
            for (var axis = 0; axis < dimension; axis++)
            {
                var (power, offset) = (powers[term][axis], point[axis] - 1.0 / (dimension + 1));
                product *=
                    axis == derivativeAxis ? power * Math.Pow(offset, Math.Max(0, power - 1)) : Math.Pow(offset, power);
            }

            return product;
        });
}
