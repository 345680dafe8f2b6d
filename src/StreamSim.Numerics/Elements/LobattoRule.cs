namespace StreamSim.Numerics.Elements;

/// <summary>Gauss-Lobatto nodes and weights on [−1, 1], and the Lagrange polynomials through those nodes.</summary>
public sealed class LobattoRule
{
    public LobattoRule(int degree)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(degree, 1);
        Nodes = new double[degree + 1];
        Weights = new double[degree + 1];
        for (var i = 0; 2 * i <= degree; i++)
        {
            var x = 2 * i == degree ? 0 : FindNode(degree, -Math.Cos(Math.PI * i / degree));
            (Nodes[degree - i], Nodes[i]) = (-x, x);
            Weights[i] = Weights[degree - i] = 2 / (degree * (degree + 1) * Math.Pow(Legendre(degree, x).Last, 2));
        }

        Derivative = [.. Nodes.Select(Slopes)];
    }

    public int Count => Nodes.Length;

    public double[] Nodes { get; }

    public double[] Weights { get; }

    /// <summary>Entry [i][j] is the slope of polynomial j at node i.</summary>
    public double[][] Derivative { get; }

    public double[] Values(double x) => [.. Enumerable.Range(0, Count).Select(j => Product(x, j, j))];

    public double[] Slopes(double x)
    {
        var slopes = new double[Count];
        for (var j = 0; j < Count; j++)
        {
            for (var k = 0; k < Count; k++)
            {
                slopes[j] += k == j ? 0 : Product(x, j, k) / (Nodes[j] - Nodes[k]);
            }
        }

        return slopes;
    }

    /// <summary>Newton's method on x P_r − P_{r−1}, whose roots are ±1 and those of P_r′.</summary>
    private static double FindNode(int degree, double x)
    {
        for (var iteration = 0; iteration < 12; iteration++)
        {
            var (before, last) = Legendre(degree, x);
            x -= (x * last - before) / ((degree + 1) * last);
        }

        return x;
    }

    private static (double Before, double Last) Legendre(int degree, double x)
    {
        var (before, last) = (1.0, x);
        for (var n = 2; n <= degree; n++)
        {
            (before, last) = (last, ((2 * n - 1) * x * last - (n - 1) * before) / n);
        }

        return (before, last);
    }

    private double Product(double x, int j, int skipped)
    {
        var product = 1.0;
        for (var m = 0; m < Count; m++)
        {
            product *= m == j || m == skipped ? 1 : (x - Nodes[m]) / (Nodes[j] - Nodes[m]);
        }

        return product;
    }
}
