using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Numerics.Flows;

/// <summary>f(u)_x = s(x, u) + ε u_xx between two given states.</summary>
/// <param name="Iterations">The most that one Newton solve may take.</param>
/// <param name="Adaptations">The most times that the nodes are moved at one viscosity.</param>
public sealed record SteadyFlow(
    ConservationLaw Law,
    (double X, Vec State) Left,
    (double X, Vec State) Right,
    double Viscosity,
    int Cells,
    int Iterations,
    int Adaptations
)
{
    public const string Method = "streamline-diffusion";

    /// <summary>The name of the one receiver, whose samples are the nodes.</summary>
    public const string Profile = "profile";

    /// <summary>From one that smooths the whole duct, halved down to the case's own.</summary>
    public IReadOnlyList<double> Viscosities
    {
        get
        {
            var smooth = 0.08 * (Right.X - Left.X) * Math.Max(Law.Speed(Left.State), Law.Speed(Right.State));
            var halvings = (int)Math.Max(0, Math.Ceiling(Math.Log2(smooth / Viscosity) - 1e-9));
            return [.. Enumerable.Range(0, halvings + 1).Select(done => Math.ScaleB(Viscosity, halvings - done))];
        }
    }

    /// <summary>A sample for each node, at its share of the way through the nodes.</summary>
    public TimeGrid Samples => new(1.0 / Cells, 1, Cells + 1);

    public IReadOnlyList<Channel> Channels =>
        [
            .. Law
                .Quantities.Prepend(new Quantity("position", "x", "m", 0))
                .Select(quantity => new Channel(
                    new Receiver(Profile, new Vec(Left.X, 0), [quantity]),
                    quantity,
                    0,
                    quantity.Symbol
                )),
        ];

    /// <summary>The size of each unknown, by which errors are measured.</summary>
    internal Vec Scales =>
        Vec.From(
            Array.ConvertAll([0, 1, 2], index =>
                Math.Max(Math.Abs(Left.State[index]), Math.Abs(Right.State[index])) is > 0 and var size ? size : 1
            )
        );
}
