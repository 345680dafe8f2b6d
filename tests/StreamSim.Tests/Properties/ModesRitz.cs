using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;

namespace StreamSim.Tests.Properties;

/// <summary>Reference frequencies by the Rayleigh-Ritz method on Legendre polynomials, with no mesh.</summary>
internal static class ModesRitz
{
    /// <summary>A random elastic block with free sides: its text, and its frequencies above zero.</summary>
    public static (string Text, double[] Hertz, int Zeros) FreeBlock(ModesDraw draw, double[] sides)
    {
        var dimension = sides.Length;
        var vs = draw.Spread(100, 4000);
        var ratio = draw.Between(1.45, 3);
        var degree = dimension == 2 ? 20 : 11;

        // The block's mirror planes split the problem by the parity of the motion along each axis.
        var squares = Enumerable.Range(0, 1 << dimension).SelectMany(parity => Block(sides, ratio * ratio - 2, degree, parity));
        var zeros = dimension * (dimension + 1) / 2;
        return (
            $"{draw.Box(sides)}materials.solid {{ type = elastic, density = {draw.Spread(500, 9000)}, "
                + $"vp = {ratio * vs}, vs = {vs} }}\n",
            [.. squares.Order().Skip(zeros).Select(square => vs * Math.Sqrt(square) / (2 * Math.PI))],
            zeros
        );
    }

    /// <summary>
    /// The values of ω √(ρh / D) for a thin plate that moves as sin(rx) Y(y), from the energy of Y″² + r⁴ Y² − 2ν r² Y Y″ + 2 (1
    /// − ν) r² Y′².
    /// </summary>
    public static IEnumerable<double> Strip(double r, double width, double poisson, string low, string high)
    {
        const int Size = 36;
        var q = r * width / 2;
        var mass = Overlaps(Size, 0, 0);
        var stiffness =
            Overlaps(Size, 2, 2)
            + Math.Pow(q, 4) * mass
            - poisson * q * q * (Overlaps(Size, 0, 2) + Overlaps(Size, 2, 0))
            + 2 * (1 - poisson) * q * q * Overlaps(Size, 1, 1);
        static int[] HeldOrders(string edge) =>
            edge switch
            {
                "clamped" => [0, 1],
                "simply-supported" => [0],
                "roller" => [1],
                _ => [],
            };
        double[][] held =
        [
            .. HeldOrders(low).Select(order => Legendre(Size, -1)[order]),
            .. HeldOrders(high).Select(order => Legendre(Size, 1)[order]),
        ];
        var free = CreateMatrix.DenseIdentity<double>(Size);
        if (held.Length > 0)
        {
            // The lowest polynomials take the constraints, which keeps the large stiffnesses of the highest ones apart.
            var rows = CreateMatrix.DenseOfRowArrays(held);
            free = free.SubMatrix(0, Size, 4, Size - 4);
            var first = rows.SubMatrix(0, held.Length, 0, 4);
            free.SetSubMatrix(0, 0, -first.PseudoInverse() * rows.SubMatrix(0, held.Length, 4, Size - 4));
            foreach (var loose in first.Svd().VT.EnumerateRows().Skip(held.Length))
            {
                free = free.InsertColumn(0, CreateVector.Dense<double>(Size, index => index < 4 ? loose[index] : 0));
            }
        }

        var shift = 1 + Math.Pow(q, 4);
        var inverses = Eigenvalues(free.Transpose() * mass * free, free.Transpose() * (stiffness + shift * mass) * free);
        return inverses
            .Where(inverse => inverse > 0)
            .Select(inverse => 1 / inverse - shift)
            .Where(square => r > 0 || square > 1e-6)
            .Select(square => Math.Sqrt(square) * 4 / (width * width));
    }

    /// <summary>The eigenvalues of A x = λ B x, for symmetric matrices of which B is positive definite.</summary>
    public static double[] Eigenvalues(Matrix<double> a, Matrix<double> b)
    {
        var inverse = ((b + b.Transpose()) / 2).Cholesky().Factor.Inverse();
        var reduced = inverse * a * inverse.Transpose();
        return [.. ((reduced + reduced.Transpose()) / 2).Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real)];
    }

    /// <summary>
    /// The values of (ω / vs)² in one class of symmetry. The polynomials are orthonormal, so the mass is the identity.
    /// </summary>
    private static IEnumerable<double> Block(double[] sides, double lambdaOverMu, int degree, int parity)
    {
        var axes = Enumerable.Range(0, sides.Length).ToList();
        var terms = (
            from component in axes
            from code in Enumerable.Range(0, (int)Math.Pow(degree + 1, sides.Length))
            let powers = axes.Select(axis => code / (int)Math.Pow(degree + 1, axis) % (degree + 1)).ToArray()
            where powers.Sum() <= degree
            where axes.TrueForAll(axis => (powers[axis] + (axis == component ? 1 : 0)) % 2 == (parity >> axis & 1))
            select (Component: component, Powers: powers)
        ).ToList();
        var overlaps = Array.ConvertAll([0, 1, 2, 3], orders => Overlaps(degree + 1, orders / 2, orders % 2));
        double Gradients(int[] a, int i, int[] b, int j)
        {
            var product = 4 / (sides[i] * sides[j]);
            foreach (var axis in axes)
            {
                product *= overlaps[(axis == i ? 2 : 0) + (axis == j ? 1 : 0)][a[axis], b[axis]];
            }

            return product;
        }

        var stiffness = CreateMatrix.Dense<double>(terms.Count, terms.Count, (row, column) =>
        {
            var (i, a) = terms[row];
            var (j, b) = terms[column];
            var shear = i == j ? axes.Sum(axis => Gradients(a, axis, b, axis)) : 0;
            return lambdaOverMu * Gradients(a, i, b, j) + Gradients(a, j, b, i) + shear;
        });
        return stiffness.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real);
    }

    /// <summary>The integrals over (−1, 1) of one derivative of each orthonormal polynomial times another of each.</summary>
    private static Matrix<double> Overlaps(int size, int rowOrder, int columnOrder)
    {
        var rule = new GaussLegendreRule(-1, 1, 64);
        var tables = Array.ConvertAll(rule.Abscissas, x => Legendre(size, x));
        var rows = CreateMatrix.Dense<double>(size, 64, (n, point) => rule.GetWeight(point) * tables[point][rowOrder][n]);
        return rows * CreateMatrix.Dense<double>(64, size, (point, n) => tables[point][columnOrder][n]);
    }

    /// <summary>The values, slopes and curvatures of the orthonormal Legendre polynomials.</summary>
    private static double[][] Legendre(int size, double x)
    {
        double[][] table = [new double[size], new double[size], new double[size]];
        (table[0][0], table[0][1], table[1][1]) = (1, x, 1);
        for (var n = 1; n < size - 1; n++)
        {
            table[0][n + 1] = ((2 * n + 1) * x * table[0][n] - n * table[0][n - 1]) / (n + 1);
            table[1][n + 1] = table[1][n - 1] + (2 * n + 1) * table[0][n];
            table[2][n + 1] = table[2][n - 1] + (2 * n + 1) * table[1][n];
        }

        return Array.ConvertAll(table, row => row.Select((value, n) => value * Math.Sqrt(n + 0.5)).ToArray());
    }
}
