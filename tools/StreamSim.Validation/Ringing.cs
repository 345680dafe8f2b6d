using System.Numerics;

namespace StreamSim.Validation;

/// <summary>The modes of a case, through the bare loop. One that was not found has a frequency of zero.</summary>
public sealed class Ringing(string text, params (string Name, byte[] Contents)[] files)
{
    private readonly Recording recording = Recording.Of($"{text}\nstudy = modes\nmodes.shapes = false\n", files);

    public double[] this[string column] =>
        recording.Traces[recording.Channels.Index().Single(pair => pair.Item.Name == column).Index];

    public double[] Hertz => this["frequency"];

    /// <summary>The frequency in Hz, with the decay over 2π as its imaginary part.</summary>
    public Complex[] Damped => [.. Hertz.Zip(this["decay"], (hertz, decay) => new Complex(hertz, decay / (2 * Math.PI)))];

    /// <summary>The lowest frequencies of a box above zero, given the half-waves that fit along each side.</summary>
    /// <param name="offsets">For each axis, 0 between rigid walls, 1 between soft ones, and a half between one of each.</param>
    public static double[] OfBox(double speed, double[] sides, int count, params double[] offsets) =>
        [
            .. sides
                .Select(
                    (side, axis) =>
                        Enumerable.Range(0, 25).Select(n => Math.Pow((n + offsets.ElementAtOrDefault(axis)) / side, 2))
                )
                .Aggregate((sums, squares) => sums.SelectMany(_ => squares, (sum, square) => sum + square))
                .Where(sum => sum > 0)
                .Order()
                .Take(count)
                .Select(sum => speed / 2 * Math.Sqrt(sum)),
        ];

    /// <summary>A complex root near a guess, by the secant method.</summary>
    public static Complex Root(Func<Complex, Complex> function, Complex guess)
    {
        var (before, root) = (1.001 * guess, guess);
        for (var step = 0; step < 100 && (root / before - 1).Magnitude > 1e-13; step++)
        {
            (before, root) = (root, root - function(root) * (root - before) / (function(root) - function(before)));
        }

        return root;
    }

    /// <summary>The worst of the modes from the first on, and the count of those at zero if that is given.</summary>
    public Outcome Against(IEnumerable<Complex> expected, double tolerance, int? zeros = null)
    {
        var (outcome, left) = (Outcome.Each([.. expected], Damped, tolerance), this["zero_modes"][0]);
        return zeros is null
            ? outcome
            : new Outcome(
                $"{outcome.Expected}; {zeros} at zero",
                $"{outcome.Computed}; {left} at zero",
                outcome.Error,
                outcome.Passes && left == zeros
            );
    }

    public Outcome Against(IEnumerable<double> expected, double tolerance, int? zeros = null) =>
        Against(expected.Select(hertz => (Complex)hertz), tolerance, zeros);
}
