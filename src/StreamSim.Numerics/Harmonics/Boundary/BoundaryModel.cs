using System.Numerics;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Numerics.Harmonics.Boundary;

/// <summary>A uniform fluid on one side of a closed surface, what drives it, and what is recorded in it.</summary>
/// <param name="Boundaries">For each patch, an index into the conditions.</param>
/// <param name="IsScattered">Whether the field of the sources and plane waves themselves is left out of what is recorded.</param>
public sealed record BoundaryModel(
    BoundarySpace Space,
    Fluid Fluid,
    bool IsOutside,
    int[] Boundaries,
    IReadOnlyList<BoundaryCondition> Conditions,
    IReadOnlyList<Cause> Causes,
    IReadOnlyList<Channel> Channels,
    bool IsScattered
)
{
    /// <summary>What turns the surface's outward normal into the one out of the fluid.</summary>
    internal int Sign => IsOutside ? -1 : 1;

    /// <param name="others">Places that it must reach besides the receivers and the sources.</param>
    internal Green GreenAt(Complex omega, IEnumerable<Vec>? others = null) =>
        new(
            Space.Dimension,
            omega / (Fluid.Speed * Complex.Sqrt(new ComplexModuli(Fluid, omega, Space.Dimension).Compression)),
            Channels
                .Select(channel => channel.Receiver.Position)
                .Concat(Causes.Select(cause => cause.Point?.Position).OfType<Vec>())
                .Concat(others ?? [])
                .Aggregate(Space.Bounds, (box, place) => box.Including(place))
                .Size.Length
        );

    /// <summary>
    /// A patch's condition. With q the pressure's slope out of the fluid, either p is given, or q + Robin × p is.
    /// </summary>
    internal (bool FixesPressure, Complex Robin) LawOf(int patch, Complex omega) =>
        Conditions[Boundaries[patch]] is var condition && condition is GradientBoundary gradient
            ? (false, gradient.Robin)
            : (
                condition.Fixes(Phase.Fluid),
                Complex.ImaginaryOne * omega * Fluid.Density * (condition.Damping(Fluid, Vec.Unit(0))?.A.X ?? 0)
            );

    /// <summary>What a mix gives it. A piston's velocity v into the fluid gives q = iωρv.</summary>
    internal Complex GivenOn(int patch, Complex[] mix, Complex omega) =>
        Conditions[Boundaries[patch]] is DrivenBoundary driven
            ? Causes
                .Zip(mix)
                .Where(pair => pair.First.Boundary == Boundaries[patch])
                .Aggregate(Complex.Zero, (sum, pair) => sum + pair.Second)
                * driven.Amplitude
                * (driven is VelocityBoundary ? Complex.ImaginaryOne * omega * Fluid.Density : 1)
            : 0;

    /// <summary>The pressure of a mix's sources and plane waves at a place; or with a direction, its slope along that.</summary>
    internal Complex Incident(Green green, Complex[] mix, Vec position, Vec? direction = null)
    {
        var sum = Complex.Zero;
        for (var index = 0; index < mix.Length; index++)
        {
            foreach (var wave in Causes[index].Waves)
            {
                var omega = green.Wavenumber * Fluid.Speed;
                sum +=
                    mix[index]
                    * wave.Amplitude.X
                    * Cause.PhaseOf(wave, position, omega)
                    * (direction is { } along ? -Complex.ImaginaryOne * omega * wave.Slowness.Dot(along) : 1);
            }

            if (Causes[index].Point is { } source)
            {
                sum +=
                    mix[index]
                    * source.Amplitude
                    * Multipole(
                        green,
                        position - source.Position,
                        source.Mechanism is Monopole ? 1 : 0,
                        (source.Mechanism as Force)?.Direction ?? default,
                        direction
                    );
            }
        }

        return sum;
    }

    /// <summary>The field a g − b·∇g at an offset from its origin; or with a direction, its slope along that.</summary>
    internal static Complex Multipole(Green green, Vec offset, Complex a, Vec b, Vec? direction, Complex? scale = null)
    {
        var (r, dipole) = (offset.Length, scale ?? 1);
        var (value, slope) = green.At(r);
        return direction is { } along
            ? a * slope * offset.Dot(along)
                - dipole * (slope * b.Dot(along) + green.Bend(r, value, slope) * (b.Dot(offset) * offset.Dot(along)))
            : a * value - dipole * slope * b.Dot(offset);
    }

    /// <summary>
    /// A channel's value, given the scattered pressure there or its slope along a direction. The acceleration is −∇p / ρ.
    /// </summary>
    internal Complex Read(Channel channel, Green green, Complex[] mix, Complex omega, Func<Vec?, Complex> scattered)
    {
        Vec? direction = channel.Quantity == Quantity.Pressure ? null : Vec.Unit(channel.Component);
        var value = scattered(direction) + (IsScattered ? 0 : Incident(green, mix, channel.Receiver.Position, direction));
        return direction is null
            ? value
            : -value / Fluid.Density * Complex.Pow(Complex.ImaginaryOne * omega, channel.Quantity.Derivatives - 2);
    }

    /// <summary>½ ∫ p v*, with v the velocity into the fluid: the active power, and as its imaginary part the reactive.</summary>
    internal Complex Power(BoundaryNode[] points, Complex[] pressures, Complex[] slopes, Complex omega) =>
        points
            .Select(
                (node, index) =>
                    node.Area
                    / 2
                    * pressures[index]
                    * Complex.Conjugate(slopes[index] / (Complex.ImaginaryOne * omega * Fluid.Density))
            )
            .Aggregate(Complex.Add);
}
