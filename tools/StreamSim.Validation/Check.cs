using System.Numerics;

namespace StreamSim.Validation;

/// <summary>A row of the validation table: a result of StreamSim against a reference. The tests run every row.</summary>
public sealed record Check(string Name, string Reference, Func<Outcome> Run)
{
    /// <summary>Whether it is left to the long tests, as it takes several seconds.</summary>
    public bool IsLong { get; init; }

    /// <summary>
    /// Whether the reference also comes from StreamSim: another method, a finer mesh or step, or an equivalent model.
    /// A fault that both sides share passes such a row, so the table marks it.
    /// </summary>
    public bool IsCrossCheck { get; init; }

    /// <summary>The reference as the table shows it.</summary>
    public string LabelledReference => IsCrossCheck ? $"cross-check: {Reference}" : Reference;
}

/// <summary>The result of a check. None of the comparisons here passes on a value that is not finite.</summary>
public sealed record Outcome(string Expected, string Computed, string Error, bool Passes)
{
    /// <summary>Traces against exact ones, with no shift or scaling. The peaks are shown with their signs.</summary>
    public static Outcome Traces(double[] expected, double[] computed, double tolerance)
    {
        var (at, misfit) = (expected.Index().MaxBy(sample => Math.Abs(sample.Item)).Index, Misfit(expected, computed));
        return new Outcome(
            $"peak {expected[at]:0.000e0}",
            $"peak {computed[at]:0.000e0}",
            $"misfit {Percent(misfit)}",
            misfit <= tolerance
        );
    }

    public static Outcome Value(double expected, double computed, double relativeTolerance) =>
        new(
            $"{expected:G5}",
            $"{computed:G5}",
            Percent(Math.Abs(computed / expected - 1)),
            Math.Abs(computed / expected - 1) <= relativeTolerance
        );

    /// <summary>
    /// The worst of some values, each against the one in its place. More may have been computed than are expected.
    /// </summary>
    public static Outcome Each(IReadOnlyList<Complex> expected, IReadOnlyList<Complex> computed, double relativeTolerance)
    {
        static string Text(Complex value) =>
            value.Imaginary == 0
                ? $"{value.Real:G7}"
                : $"{value.Real:G6} {(value.Imaginary < 0 ? '-' : '+')} {Math.Abs(value.Imaginary):G5}i";
        var worst = expected
            .Select(
                (value, index) => (Expected: value, Computed: computed[index], Error: (computed[index] / value - 1).Magnitude)
            )
            .MaxBy(pair => double.IsNaN(pair.Error) ? double.PositiveInfinity : pair.Error);
        return new Outcome(
            Text(worst.Expected),
            Text(worst.Computed),
            $"{Percent(worst.Error)} at worst of {expected.Count}",
            worst.Error <= relativeTolerance
        );
    }

    public static Outcome Each(IEnumerable<double> expected, IEnumerable<double> computed, double relativeTolerance) =>
        Each([.. expected.Select(value => (Complex)value)], [.. computed.Select(value => (Complex)value)], relativeTolerance);

    public static Outcome AtMost(double limit, double computed) =>
        new($"at most {limit:G3}", $"{computed:G2}", "", double.IsFinite(computed) && computed <= limit);

    /// <summary>The order of convergence from the errors at one resolution and at twice that.</summary>
    public static Outcome Order(double expected, double coarseError, double fineError)
    {
        var order = Math.Log2(coarseError / fineError);
        return new Outcome(
            $"order {expected} or more",
            $"order {order:F2}",
            $"misfit {Percent(fineError)} when fine",
            double.IsFinite(order) && order >= expected - 0.2
        );
    }

    /// <summary>
    /// The relative L2 misfit. Where it is undefined it is infinite and never NaN, so that the largest of several keeps it.
    /// </summary>
    public static double Misfit(double[] expected, double[] computed)
    {
        var misfit = Math.Sqrt(expected.Zip(computed, (a, b) => (a - b) * (a - b)).Sum() / expected.Sum(a => a * a));
        return expected.Length != computed.Length || double.IsNaN(misfit) ? double.PositiveInfinity : misfit;
    }

    private static string Percent(double share) =>
        double.IsFinite(share) ? $"{double.Parse($"{100 * share:G2}"):0.############}%" : "not finite";
}
