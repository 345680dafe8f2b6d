using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Receivers;

namespace StreamSim.Numerics.Flows;

/// <summary>f(u)_x = s(x, u), in up to three unknowns.</summary>
public abstract class ConservationLaw
{
    public abstract int Unknowns { get; }

    /// <summary>What a profile shows of a state.</summary>
    public abstract IReadOnlyList<Quantity> Quantities { get; }

    public abstract double[] Describe(Vec state);

    internal abstract Vec Flux(Vec state);

    internal abstract Matrix3 Jacobian(Vec state);

    internal abstract Vec Source(double x, Vec state);

    /// <summary>Of the fastest characteristic; NaN for a state that cannot be.</summary>
    internal abstract double Speed(Vec state);
}

/// <summary>(u² / 2)_x = g(x) u.</summary>
/// <param name="growth">The coefficients of g, from the constant one up.</param>
public sealed class Burgers(double[] growth) : ConservationLaw
{
    public override int Unknowns => 1;

    public override IReadOnlyList<Quantity> Quantities { get; } = [new("velocity", "u", "m/s", 0)];

    public override double[] Describe(Vec state) => [state.X];

    internal override Vec Flux(Vec state) => new(state.X * state.X / 2, 0);

    internal override Matrix3 Jacobian(Vec state) => new(state, default, default);

    internal override Vec Source(double x, Vec state) => MathNet.Numerics.Polynomial.Evaluate(x, growth) * state;

    internal override double Speed(Vec state) => Math.Abs(state.X);
}

/// <summary>The Euler equations of an ideal gas in a duct, for ρ, ρw and the energy per volume.</summary>
/// <param name="widening">a′ / a, with a the duct's area.</param>
public sealed class Nozzle(double gamma, Func<double, double> widening) : ConservationLaw
{
    public override int Unknowns => 3;

    public override IReadOnlyList<Quantity> Quantities { get; } =
    [
        new("density", "rho", "kg/m³", 0),
        new("velocity", "w", "m/s", 0),
        new("pressure", "p", "Pa", 0),
        new("Mach number", "mach", "", 0),
    ];

    public Vec State(double density, double velocity, double pressure) =>
        new(density, density * velocity, pressure / (gamma - 1) + density * velocity * velocity / 2);

    public override double[] Describe(Vec state) =>
        [state.X, state.Y / state.X, Pressure(state), state.Y / state.X / Sound(state)];

    internal override Vec Flux(Vec state) => Carried(state) + new Vec(0, Pressure(state));

    internal override Matrix3 Jacobian(Vec state)
    {
        var (w, enthalpy) = (state.Y / state.X, (state.Z + Pressure(state)) / state.X);
        return new Matrix3(
            new Vec(0, (gamma - 3) / 2 * w * w, w * ((gamma - 1) / 2 * w * w - enthalpy)),
            new Vec(1, (3 - gamma) * w, enthalpy - (gamma - 1) * w * w),
            new Vec(0, gamma - 1, gamma * w)
        );
    }

    internal override Vec Source(double x, Vec state) => -widening(x) * Carried(state);

    internal override double Speed(Vec state) => state.X > 0 ? Math.Abs(state.Y / state.X) + Sound(state) : double.NaN;

    private Vec Carried(Vec state) => state.Y / state.X * (state + new Vec(0, 0, Pressure(state)));

    private double Pressure(Vec state) => (gamma - 1) * (state.Z - state.Y * state.Y / (2 * state.X));

    private double Sound(Vec state) => Math.Sqrt(gamma * Pressure(state) / state.X);
}
