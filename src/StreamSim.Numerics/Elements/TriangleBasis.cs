using System.Numerics;
using MathNet.Numerics.Integration;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Elements;

/// <summary>
/// The orthonormal polynomials on the unit triangle, in order of degree (Ashbourne 2016, (3.41)), and Legendre's along its
/// edges. The edges run anticlockwise from the origin.
/// </summary>
internal sealed class TriangleBasis
{
    private static readonly Vec[] Corners = [default, Vec.Unit(0), Vec.Unit(1), default];

    public TriangleBasis(int degree)
    {
        var gauss = new GaussLegendreRule(0, 1, (Degree = degree) + 2);
        Line =
        [
            .. gauss.Abscissas.Zip(gauss.Weights, (at, weight) =>
                (
                    at,
                    Enumerable
                        .Range(0, EdgeModes)
                        .Select(mode => weight * Math.Sqrt(2 * mode + 1) * Legendre(mode, 2 * at - 1, 1).Real)
                        .ToArray()
                )
            ),
        ];
        Area =
        [
            .. from i in Enumerable.Range(0, gauss.Order)
            from j in Enumerable.Range(0, gauss.Order)
            let xi = new Vec(2 * gauss.GetAbscissa(i) - 1, 2 * gauss.GetAbscissa(j) - 1)
            let weight = gauss.GetWeight(i) * gauss.GetWeight(j) * (1 - gauss.GetAbscissa(j))
            select (xi, Array.ConvertAll(At(xi), value => weight * value)),
        ];
        Slopes =
        [
            Project(Area, xi => Values(ElementShape.InUnitTriangle(xi), Vec.Unit(0))),
            Project(Area, xi => Values(ElementShape.InUnitTriangle(xi), Vec.Unit(1))),
        ];
        Traces =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(edge => Project(Line, at => Values(Corners[edge] + at * (Corners[edge + 1] - Corners[edge]), null))),
        ];
    }

    public int Degree { get; }

    public int Modes => (Degree + 1) * (Degree + 2) / 2;

    public int EdgeModes => Degree + 1;

    /// <summary>Quadratures that give modes: points, and each mode's weight there. An edge runs from zero to one.</summary>
    public (double At, double[] Weights)[] Line { get; }

    public (Vec Xi, double[] Weights)[] Area { get; }

    /// <summary>The matrices from modes to those of the derivative along each axis, by row.</summary>
    public double[][][] Slopes { get; }

    /// <summary>The matrices from modes to those on each edge, by row.</summary>
    public double[][][] Traces { get; }

    /// <summary>Every mode at an element's reference coordinates.</summary>
    public double[] At(Vec xi) => Values(ElementShape.InUnitTriangle(xi), null);

    private static double[][] Project<TPoint>((TPoint At, double[] Weights)[] rule, Func<TPoint, double[]> functions)
    {
        var values = Array.ConvertAll(rule, point => functions(point.At));
        return
        [
            .. rule[0]
                .Weights.Select(
                    (_, row) =>
                        values[0]
                            .Select(
                                (_, column) =>
                                    rule.Select((point, index) => point.Weights[row] * values[index][column]).Sum() is var entry
                                    && Math.Abs(entry) > 1e-11
                                        ? entry
                                        : 0
                            )
                            .ToArray()
                ),
        ];
    }

    /// <summary>scaleⁿ Pₙ(x / scale), which is a polynomial in both.</summary>
    private static Complex Legendre(int degree, Complex x, Complex scale)
    {
        var (before, now) = (Complex.Zero, Complex.One);
        for (var n = 0; n < degree; n++)
        {
            (before, now) = (now, ((2 * n + 1) * x * now - n * scale * scale * before) / (n + 1));
        }

        return now;
    }

    /// <summary>Pₙ^(0, β)(x).</summary>
    private static Complex Jacobi(int degree, int beta, Complex x)
    {
        var (before, now) = (Complex.Zero, Complex.One);
        for (var n = 1; n <= degree; n++)
        {
            var sum = 2.0 * n + beta;
            (before, now) = (
                now,
                ((sum - 1) * (sum * (sum - 2) * x - beta * beta) * now - 2 * (n - 1) * (n + beta - 1) * sum * before)
                    / (2 * n * (n + beta) * (sum - 2))
            );
        }

        return now;
    }

    /// <summary>A derivative is the imaginary part after a tiny imaginary step, which loses no digits.</summary>
    private double[] Values(Vec at, Vec? derivative)
    {
        const double Tiny = 1e-30;
        var (x, y) = (new Complex(at.X, Tiny * (derivative?.X ?? 0)), new Complex(at.Y, Tiny * (derivative?.Y ?? 0)));
        return
        [
            .. from degree in Enumerable.Range(0, Degree + 1)
            from i in Enumerable.Range(0, degree + 1)
            let value = Math.Sqrt((2 * i + 1) * (2 * degree + 2))
                * Jacobi(degree - i, 2 * i + 1, 1 - 2 * x)
                * Legendre(i, 1 - x - 2 * y, 1 - x)
            select derivative is null ? value.Real : value.Imaginary / Tiny,
        ];
    }
}
