using MathNet.Numerics.Integration;

namespace StreamSim.Numerics.Cylinders;

/// <summary>cos mθ or sin mθ, scaled so that its square integrates to one round the circle.</summary>
internal readonly record struct Harmonic(int Order, bool IsSine)
{
    /// <summary>From the constant up: number 2m − 1 is the cosine of order m, and 2m its sine.</summary>
    public static Harmonic[] UpTo(int order) =>
        [.. Enumerable.Range(0, 2 * order + 1).Select(index => new Harmonic((index + 1) / 2, index > 0 && index % 2 == 0))];

    /// <summary>Gauss points and weights between two limits.</summary>
    public static IEnumerable<(double At, double Weight)> Gauss(double from, double to, int count)
    {
        var rule = new GaussLegendreRule(from, to, count);
        return rule.Abscissas.Zip(rule.Weights);
    }

    public double At(double angle) =>
        (IsSine ? Math.Sin(Order * angle) : Math.Cos(Order * angle)) / Math.Sqrt(Order == 0 ? 2 * Math.PI : Math.PI);

    public double Slope(double angle) => Order * (IsSine ? 1 : -1) * (this with { IsSine = !IsSine }).At(angle);
}
