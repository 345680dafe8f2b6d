using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;

namespace StreamSim.Numerics.Receivers;

/// <summary>What a receiver can record.</summary>
/// <param name="Derivatives">How often it differentiates the displacement; the pressure counts as none.</param>
public sealed record Quantity(string Name, string Symbol, string Unit, int Derivatives)
{
    public static Quantity Pressure { get; } = new("pressure", "p", "Pa", 0);

    public static Quantity Displacement { get; } = new("displacement", "u", "m", 0);

    public static Quantity Velocity { get; } = new("velocity", "v", "m/s", 1);

    public static Quantity Acceleration { get; } = new("acceleration", "a", "m/s²", 2);

    public static IReadOnlyList<Quantity> All { get; } = [Pressure, Displacement, Velocity, Acceleration];

    /// <summary>The phases in which it exists, in the order of preference where they meet.</summary>
    public IReadOnlyList<Phase> Phases => this == Pressure ? [Phase.Fluid] : [Phase.Solid, Phase.Fluid];
}

public sealed record Receiver(string Name, Vec Position, IReadOnlyList<Quantity> Quantities);

/// <summary>One recorded history: a receiver's pressure, or one component of its motion.</summary>
public sealed record Channel(Receiver Receiver, Quantity Quantity, int Component, string Name)
{
    internal MeshPoint PointIn(WaveModel model, PointLocator locator) =>
        model.Holding(locator, Receiver.Position, Quantity.Phases)[0];

    public static IReadOnlyList<Channel> In(WaveModel model, IEnumerable<Receiver> receivers) =>
        [
            .. receivers.SelectMany(receiver =>
                Of(
                    receiver,
                    model.Immersed is { } sheet && sheet.Holds(receiver.Position)
                        ? model.MotionLetters.Substring(sheet.Axis, 1)
                        : model.MotionLetters
                )
            ),
        ];

    public static IEnumerable<Channel> Of(Receiver receiver, string axisLetters) =>
        receiver.Quantities.SelectMany(quantity =>
            quantity == Quantity.Pressure
                ? [new Channel(receiver, quantity, 0, quantity.Symbol)]
                : axisLetters.Select((letter, axis) => new Channel(receiver, quantity, axis, quantity.Symbol + letter))
        );
}
