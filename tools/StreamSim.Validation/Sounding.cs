using System.Numerics;
using StreamSim.Cases.Harmonics;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Validation;

/// <summary>The responses of a harmonic case, through the bare loop.</summary>
public sealed class Sounding
{
    private readonly Recording recording;

    public Sounding(string text, params (string Name, byte[] Contents)[] files)
    {
        Case = (HarmonicCase)Recording.LoadAny(text, files);
        recording = new Recording(Case.Solver);
    }

    public HarmonicCase Case { get; }

    /// <summary>Those of a channel, at each receiver whose name starts so, and at each frequency in turn.</summary>
    public List<(Vec Position, double Hertz, Complex Value)> this[string receiver, string channel] =>
        [
            .. Case
                .Channels.Index()
                .Where(pair =>
                    pair.Item.Receiver.Name.StartsWith(receiver, StringComparison.Ordinal) && pair.Item.Name == $"{channel}.re"
                )
                .SelectMany(pair =>
                    Case.Solved.Select(
                        (hertz, sample) =>
                            (
                                pair.Item.Receiver.Position,
                                hertz,
                                new Complex(recording.Traces[pair.Index][sample], recording.Traces[pair.Index + 1][sample])
                            )
                    )
                ),
        ];

    /// <summary>The relative L2 misfit.</summary>
    public static double Misfit(IEnumerable<Complex> expected, IEnumerable<Complex> computed) =>
        Outcome.Misfit(Parts(expected), Parts(computed));

    public static Outcome Within(double tolerance, double misfit) =>
        new(
            $"misfit at most {100 * tolerance:G3}%",
            $"{double.Parse($"{100 * misfit:G2}"):0.##########}%",
            "",
            misfit <= tolerance
        );

    public Complex[] Values(string receiver, string channel) => [.. this[receiver, channel].Select(point => point.Value)];

    /// <param name="exact">By position and frequency.</param>
    public double Misfit(string receiver, string channel, Func<Vec, double, Complex> exact) =>
        Misfit(this[receiver, channel].Select(point => exact(point.Position, point.Hertz)), Values(receiver, channel));

    /// <summary>The largest relative error of any one value.</summary>
    public double Worst(string receiver, string channel, Func<Vec, double, Complex> exact) =>
        this[receiver, channel]
            .Max(point =>
                (point.Value / exact(point.Position, point.Hertz) - 1).Magnitude is var error && double.IsNaN(error)
                    ? double.PositiveInfinity
                    : error
            );

    private static double[] Parts(IEnumerable<Complex> values) =>
        [.. values.SelectMany(value => new[] { value.Real, value.Imaginary })];
}
