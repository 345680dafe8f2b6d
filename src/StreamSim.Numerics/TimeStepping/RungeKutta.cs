using System.Runtime.CompilerServices;

namespace StreamSim.Numerics.TimeStepping;

/// <summary>A value and its first three time derivatives.</summary>
public readonly record struct Taylor(double Value, double First, double Second, double Third)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(in Taylor other) => Value * other.Value + First * other.First + Second * other.Second + Third * other.Third;
}

/// <summary>A value and its slope at the start of a step.</summary>
public readonly record struct Slope(double Value, double Rate);

/// <summary>
/// A Runge-Kutta method whose every stage starts from y along the last stage's slope, with what its local steps need
/// (Ashbourne 2016, chapter 4).
/// </summary>
/// <param name="Nodes">Each stage's time, as a share of the step.</param>
/// <param name="Radius">Of the largest left half-disc on which it is stable.</param>
/// <param name="ImaginaryLimit">How far it is stable along the imaginary axis.</param>
public sealed record RungeKutta(double[] Nodes, double[] Weights, double Radius, double ImaginaryLimit)
{
    public static RungeKutta Third { get; } = new([0, 2.0 / 3, 2.0 / 3], [0.25, 0.375, 0.375], Math.Sqrt(3), Math.Sqrt(3));

    public static RungeKutta Fourth { get; } = new([0, 0.5, 0.5, 1], [1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6], 2.6155, Math.Sqrt(8));

    /// <summary>Which is also its order.</summary>
    public int Stages => Nodes.Length;

    /// <summary>
    /// What a neighbour's stage would be if it took this step too. Its true value at the stage's time would not do, since the
    /// stages' errors cancel only among themselves.
    /// </summary>
    /// <returns>The weight of the neighbour's value and of each of its derivatives.</returns>
    public Taylor Ghost(int stage, double step)
    {
        double Factor(int back) => stage > back ? Nodes[stage - back] * step : 0;
        return new Taylor(1, Factor(0), Factor(0) * Factor(1), Factor(0) * Factor(1) * Factor(2));
    }

    /// <summary>The derivatives at the start of a step, from there and from the start of the last one.</summary>
    public Taylor Extrapolate(Slope before, Slope now, double step)
    {
        var third = Stages < 4 ? 0 : 6 * (now.Rate + before.Rate - 2 * (now.Value - before.Value) / step) / (step * step);
        return new Taylor(now.Value, now.Rate, (now.Rate - before.Rate) / step + step * third / 2, third);
    }

    /// <summary>At a time within a step, the polynomial that also takes the value at the step's end.</summary>
    public Taylor Interpolate(Slope before, Slope now, double end, double step, double time)
    {
        var (past, chord) = (Extrapolate(before, now, step), (end - now.Value - step * now.Rate) / (step * step));
        var c4 = Stages < 4 ? 0 : (chord - past.Second / 2 - step * past.Third / 6) / (4 * step * step);
        var c3 = Stages < 4 ? (2 * chord - past.Second) / (5 * step) : past.Third / 6 + 2 * step * c4;
        var c2 = chord - step * (c3 + step * c4);
        return new Taylor(
            now.Value + time * (now.Rate + time * (c2 + time * (c3 + time * c4))),
            now.Rate + time * (2 * c2 + time * (3 * c3 + 4 * time * c4)),
            2 * c2 + time * (6 * c3 + 12 * time * c4),
            6 * c3 + 24 * time * c4
        );
    }
}
