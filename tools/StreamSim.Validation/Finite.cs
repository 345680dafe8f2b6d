namespace StreamSim.Validation;

/// <summary>
/// Keeps values that are not finite from passing a check. LINQ's <c>Max</c> and <c>MaxBy</c> order NaN below every number, so
/// the worst of some errors would pass over one that is NaN.
/// </summary>
public static class Finite
{
    /// <summary>Returns a finite value, and throws on any other.</summary>
    /// <param name="describe">Says what the value is.</param>
    public static double Require(double value, Func<string> describe) =>
        double.IsFinite(value) ? value : throw new NotFiniteNumberException($"{describe()} is {value}", value);

    /// <summary>The largest magnitude among some values. It throws if any is not finite.</summary>
    public static double LargestMagnitude(this IEnumerable<double> values) =>
        values.Select((value, index) => Math.Abs(Require(value, () => $"value {index}"))).Max();
}
