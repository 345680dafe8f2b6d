namespace StreamSim.Numerics.Elements;

/// <summary>The polynomials that are orthogonal on [−1, 1] with the weight (1 + x)^β. For β = 0 they are Legendre's.</summary>
internal static class Jacobi
{
    public static (double Value, double Slope)[] Values(int degree, int beta, double x)
    {
        var values = new (double Value, double Slope)[degree + 1];
        Fill(beta, x, values);
        return values;
    }

    /// <summary>From degree zero up.</summary>
    public static void Fill(int beta, double x, Span<(double Value, double Slope)> values)
    {
        for (var n = 0; n < Math.Min(2, values.Length); n++)
        {
            values[n] = n == 0 ? (1, 0) : (((beta + 2) * x - beta) / 2, (beta + 2) / 2.0);
        }

        for (var n = 2; n < values.Length; n++)
        {
            var sum = 2.0 * n + beta;
            var divisor = 2 * n * (n + beta) * (sum - 2);
            var (rate, back) = ((sum - 1) * sum * (sum - 2) / divisor, 2 * (n - 1) * (n + beta - 1) * sum / divisor);
            var factor = rate * x - (sum - 1) * beta * beta / divisor;
            var (last, before) = (values[n - 1], values[n - 2]);
            values[n] = (
                factor * last.Value - back * before.Value,
                factor * last.Slope + rate * last.Value - back * before.Slope
            );
        }
    }
}
