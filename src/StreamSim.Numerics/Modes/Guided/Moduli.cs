using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;

namespace StreamSim.Numerics.Modes.Guided;

/// <summary>
/// A solid whose axes of symmetry are x and z, as a wave along x feels it. For Love waves <see cref="Along"/> is C₆₆, and the last two
/// stiffnesses are unused.
/// </summary>
/// <param name="Along">C₁₁.</param>
/// <param name="Shear">C₄₄.</param>
/// <param name="Across">C₃₃.</param>
/// <param name="Cross">C₁₃.</param>
internal readonly record struct Moduli(double Density, double Along, double Shear, double Across, double Cross)
{
    private static readonly Vec X = Vec.Unit(0),
        Z = Vec.Unit(1);

    public static Moduli Of(Medium medium) =>
        Read(medium.Density, (i, normal, k, gradient) => medium.Traction(Vec.Unit(k), gradient, normal)[i]);

    /// <summary>What constant Q adds to the real or the imaginary parts of a medium's stiffnesses at a frequency.</summary>
    public static Moduli LossOf(Medium medium, double omega, bool isReal)
    {
        var lossy = new ComplexModuli(medium, omega, 2);
        return Read(0, (i, normal, k, gradient) =>
            lossy.Flux(i, normal, k, gradient) is var flux && isReal
                ? flux.Real - medium.Traction(Vec.Unit(k), gradient, normal)[i]
                : flux.Imaginary
        );
    }

    public static bool IsTilted(Medium medium) =>
        Math.Abs(medium.Traction(X, X, Z).X) + Math.Abs(medium.Traction(Z, Z, Z).X) > 1e-9 * medium.Traction(X, X, X).X;

    public Moduli Plus(double factor, Moduli other) =>
        new(
            Density + factor * other.Density,
            Along + factor * other.Along,
            Shear + factor * other.Shear,
            Across + factor * other.Across,
            Cross + factor * other.Cross
        );

    /// <summary>The largest relative difference.</summary>
    public double From(Moduli other) =>
        Plus(-1, other) is var gap
            ? new[] { gap.Density / Density, gap.Along / Along, gap.Shear / Shear, gap.Across / Along, gap.Cross / Along }.Max(
                Math.Abs
            )
            : 0;

    private static Moduli Read(double density, Func<int, Vec, int, Vec, double> flux) =>
        new(density, flux(0, X, 0, X), flux(0, Z, 0, Z), flux(1, Z, 1, Z), flux(0, X, 1, Z));
}
