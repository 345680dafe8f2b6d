using MathNet.Numerics.RootFinding;

namespace StreamSim.Numerics.Signals;

/// <summary>
/// Richardson's estimate from traces on meshes and steps cut into 1, 2, 3, … parts, whose errors fall as C / partsᵖ.
/// </summary>
/// <param name="Errors">Of each level, relative to the extrapolated trace.</param>
/// <param name="Order">The observed p; NaN with two levels, or if the differences do not fall like that.</param>
public sealed record Extrapolation(IReadOnlyList<double> Errors, double Order)
{
    private const double LowestOrder = 0.25;
    private const double HighestOrder = 20;

    /// <param name="assumedOrder">Is used with two levels, from which none can be observed.</param>
    /// <param name="rounding">Relative differences below this say nothing of the order.</param>
    public static Extrapolation Of(IReadOnlyList<double[]> levels, double assumedOrder, double rounding)
    {
        var n = levels.Count;
        double Gap(int parts, double p) => Math.Pow(parts - 1, -p) - Math.Pow(parts, -p);

        var (last, order) = (TraceMatch.Distance(levels[^1], levels[^2]), double.NaN);
        if (n > 2 && last > rounding * TraceMatch.Norm(levels[^1]))
        {
            var ratio = TraceMatch.Distance(levels[^2], levels[^3]) / last;
            order = Bisection.TryFindRoot(
                p => Math.Log(Gap(n - 1, p) / Gap(n, p) / ratio),
                LowestOrder,
                HighestOrder,
                1e-9,
                200,
                out var root
            )
                ? root
                : double.NaN;
        }

        // Without an observed order the errors are taken to fall slowly, which overstates them rather than hides them.
        var used =
            n == 2 ? assumedOrder
            : double.IsNaN(order) ? 1
            : order;
        double[] limit =
        [
            .. levels[^1].Zip(levels[^2], (fine, coarse) => fine + (fine - coarse) * Math.Pow(n, -used) / Gap(n, used)),
        ];
        var size = TraceMatch.Norm(limit);
        return new Extrapolation([.. levels.Select(level => TraceMatch.Distance(level, limit) / size)], order);
    }
}
