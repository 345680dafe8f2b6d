using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Boundaries;

namespace StreamSim.Numerics.Modes.Plates;

/// <summary>
/// A Kirchhoff plate's modes with one wavenumber r between its separable edges (Coleman and McSweeney 2006). Across the width b they
/// are a wave of wavenumber k and two layers that die away like exp(−sy), with λ = r² + k² and s² = 2r² + k². The unknown is t = k², which is
/// negative for a wave that clings to a free edge.
/// </summary>
internal sealed record LevyStrip(double R, double Width, double Poisson, BoundaryCondition Low, BoundaryCondition High)
{
    /// <summary>A beam has these; any other strip has none.</summary>
    public int RigidModes =>
        R > 0
            ? 0
            : Math.Max(
                0,
                2
                    - new[] { Low, High }.Sum(edge =>
                        edge == BoundaryCondition.Free ? 0
                        : edge == BoundaryCondition.Rigid ? 2
                        : 1
                    )
            ) + (Low == BoundaryCondition.Roller && High == Low ? 1 : 0);

    /// <summary>No mode has a lower λ than √(1 − ν²) r², and this is a little under that.</summary>
    public double Floor => 0.9 * Math.Sqrt(1 - Poisson * Poisson) * R * R;

    /// <summary>
    /// Brackets each root of the whole determinant with λ up to some highest, so that none is skipped. With like edges the even and the
    /// odd modes are sought apart, since their roots can be as close as rounding.
    /// </summary>
    public IEnumerable<(double Low, double High, int? Parity)> Brackets(double highest)
    {
        var spacing = Math.PI / 8 / Width;
        var grid = Enumerable
            .Range(0, (int)(Math.Sqrt(Math.Max(0, highest - R * R)) / spacing) + 3)
            .Select(i => Math.Pow((i + 0.41) * spacing, 2))
            .ToList();
        grid.InsertRange(0, R > 0 ? [Floor - R * R] : []);
        return from parity in Low == High ? [0, 1] : new int?[] { null }
               let signs = grid.ConvertAll(t => Determinant(t, parity) > 0)
               from i in Enumerable.Range(0, grid.Count - 1)
               where signs[i] != signs[i + 1]
               select (grid[i], grid[i + 1], parity);
    }

    /// <summary>
    /// The paper's estimate. With ε = exp(−sb) the determinant is g₀ + ε g₁ + O(ε²); k₀ is the root of g₀, and each pass takes k to
    /// k₀ − ε(k) g₁ / g₀′. Null where g₀ has no root near the bracket.
    /// </summary>
    public double? Perturbed(double low, double high, int passes)
    {
        double Part(double k, double epsilon) => Edges(k * k, epsilon).Determinant();
        var (from, to) = (Math.Max(0.05 / Width, Math.Sqrt(low) - 0.8 / Width), Math.Sqrt(high) + 0.8 / Width);
        if (!(low > 0) || Part(from, 0) > 0 == Part(to, 0) > 0)
        {
            return null;
        }

        var (first, step) = (Root(k => Part(k, 0), from, to), 1e-5 / Width);
        var rate = -step * (Part(first, 1) - Part(first, -1)) / (Part(first + step, 0) - Part(first - step, 0));
        return Math.Pow(
            Enumerable
                .Range(0, passes)
                .Aggregate(first, (k, _) => first + rate * Math.Exp(-Width * Math.Sqrt(2 * R * R + k * k))),
            2
        );
    }

    public double Exact(double low, double high, int? parity) => Root(t => Determinant(t, parity), low, high);

    /// <summary>Newton's step from a root, as a share of λ.</summary>
    public double Residual(double t, int? parity)
    {
        var step = 1e-6 * Math.Min(R * R + t, (Math.Sqrt(Math.Abs(t)) + 1 / Width) / Width);
        return Math.Abs(2 * step * Determinant(t, parity) / (Determinant(t + step, parity) - Determinant(t - step, parity)))
            / (R * R + t);
    }

    /// <summary>The deflection at a distance from the middle line.</summary>
    public Func<double, double> Profile(double t, int? parity)
    {
        var weights = Conditions(t, parity).Svd().VT.EnumerateRows().Last();
        return y =>
            Functions(t, y, 0, Math.Exp(-Rate(t) * (Width / 2 - y)), Math.Exp(-Rate(t) * (Width / 2 + y)))
                .Where((_, column) => column % 2 == (parity ?? column % 2))
                .Zip(weights, (value, weight) => value * weight)
                .Sum();
    }

    private static double Root(Func<double, double> function, double low, double high)
    {
        var isRising = function(high) > 0;
        return Halving.Narrow(low, high, place => function(place) > 0 == isRising).Before;
    }

    private double Rate(double t) => Math.Sqrt(2 * R * R + t);

    private double Determinant(double t, int? parity) => Conditions(t, parity).Determinant();

    private Matrix<double> Conditions(double t, int? parity) =>
        Edges(t, Math.Exp(-Rate(t) * Width)) is var all && parity is { } own
            ? CreateMatrix.Dense<double>(2, 2, (row, column) => all[row, own + 2 * column])
            : all;

    /// <summary>Two conditions at each edge, on the four functions.</summary>
    private Matrix<double> Edges(double t, double epsilon)
    {
        double[][] Rows(BoundaryCondition edge, int side)
        {
            double[] Slope(int order) => Functions(t, side * Width / 2, order, side > 0 ? 1 : epsilon, side > 0 ? epsilon : 1);
            double[] Mixed(int order, double factor) =>
                [.. Slope(order + 2).Zip(Slope(order), (high, low) => high - factor * Math.Pow(R / Rate(t), 2) * low)];
            return edge == BoundaryCondition.Free ? [Mixed(0, Poisson), Mixed(1, 2 - Poisson)]
                : edge == BoundaryCondition.Roller ? [Slope(1), Slope(3)]
                : [Slope(0), Slope(edge == BoundaryCondition.Rigid ? 1 : 2)];
        }

        return CreateMatrix.DenseOfRowArrays([.. Rows(High, 1), .. Rows(Low, -1)]);
    }

    /// <summary>
    /// A derivative, over s to its order, of the even and the odd wave and of the even and the odd pair of layers.
    /// </summary>
    /// <param name="fromHigh">The value here of the layer at the high edge.</param>
    private double[] Functions(double t, double y, int order, double fromHigh, double fromLow)
    {
        var (k, s) = (Math.Sqrt(Math.Abs(t)), Rate(t));
        var envelope = t < 0 ? Math.Exp(k * (Math.Abs(y) - Width / 2)) : 1;
        var (even, odd) =
            t < 0
                ? (
                    envelope / (1 + Math.Tanh(k * Math.Abs(y))),
                    envelope / (1 + Math.Tanh(k * Math.Abs(y))) * Math.Tanh(k * y) / k
                )
                : (Math.Cos(k * y), k > 0 ? Math.Sin(k * y) / k : y);
        double[] values = [even, s * odd, fromHigh + fromLow, fromHigh - fromLow];
        for (var taken = 0; taken < order; taken++)
        {
            values = [-t / (s * s) * values[1], values[0], values[3], values[2]];
        }

        return values;
    }
}
