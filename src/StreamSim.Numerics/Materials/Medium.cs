using StreamSim.Numerics.Equations;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Materials;

/// <summary>What a medium's field is: the pressure in a fluid, the displacement in a solid.</summary>
public enum Phase
{
    Fluid,
    Solid,
}

/// <summary>The quality factors of the P and shear moduli, and the frequency in Hz at which a medium's speeds hold.</summary>
public sealed record Quality(double Qp, double Qs, double ReferenceFrequency);

/// <summary>The properties of a material at one point, in SI units.</summary>
public abstract record Medium(double Density)
{
    /// <summary>Null if it has no losses.</summary>
    public Quality? Quality { get; init; }

    public virtual Phase Phase => Phase.Solid;

    public abstract double FastestSpeed { get; }

    public abstract double SlowestSpeed { get; }

    /// <summary>The coefficient of the field's second time derivative.</summary>
    public virtual double Inertia => Density;

    /// <summary>The <see cref="IWaveEquation"/> that it obeys, losses aside.</summary>
    internal abstract Type Equation { get; }

    /// <summary>Of its slowest wave, at a wavenumber in rad/m.</summary>
    public virtual double SpeedAt(double wavenumber) => SlowestSpeed;

    /// <summary>
    /// The flux along a normal, for a field whose gradient is polarisation ⊗ direction. A scalar field is in X.
    /// </summary>
    public abstract Vec Traction(Vec polarisation, Vec direction, Vec normal);

    /// <summary>The matrix Z for which a wave that leaves along a unit normal has the flux −Z u_t.</summary>
    public virtual Matrix3 Impedance(Vec normal) =>
        new(new Vec(Math.Sqrt(Inertia * Traction(Vec.Unit(0), normal, normal).X), 0), default, default);

    /// <summary>The coefficients that its equation reads, with the P and shear moduli multiplied by factors.</summary>
    internal abstract double[] Moduli(double pFactor, double shearFactor);
}

public sealed record Fluid(double Density, double Speed) : Medium(Density)
{
    public override Phase Phase => Phase.Fluid;

    public override double FastestSpeed => Speed;

    public override double SlowestSpeed => Speed;

    public override double Inertia => 1 / (Density * Speed * Speed);

    internal override Type Equation => typeof(Acoustic);

    public override Vec Traction(Vec polarisation, Vec direction, Vec normal) =>
        new(polarisation.X * direction.Dot(normal) / Density, 0);

    /// <summary>A fluid's P modulus is in its inertia, so the factors do not act here.</summary>
    internal override double[] Moduli(double pFactor, double shearFactor) => [1 / Density];
}

public sealed record IsotropicSolid(double Density, double Vp, double Vs) : Medium(Density)
{
    public override double FastestSpeed => Vp;

    public override double SlowestSpeed => Vs;

    public double Mu => Density * Vs * Vs;

    public double Lambda => Density * Vp * Vp - 2 * Mu;

    internal override Type Equation => typeof(Elastic);

    public override Vec Traction(Vec polarisation, Vec direction, Vec normal) =>
        Lambda * polarisation.Dot(direction) * normal
        + Mu * (direction.Dot(normal) * polarisation + polarisation.Dot(normal) * direction);

    public override Matrix3 Impedance(Vec normal) =>
        Density * Vs * Matrix3.Identity + Density * (Vp - Vs) * Matrix3.Outer(normal);

    internal override double[] Moduli(double pFactor, double shearFactor) =>
        [pFactor * (Lambda + 2 * Mu) - 2 * shearFactor * Mu, shearFactor * Mu];
}

/// <summary>
/// A solid of a 2D model that moves only across the plane. Its stiffnesses are those of shear on xy, on yz, and between them.
/// </summary>
public sealed record AntiplaneSolid(double Density, double C66, double C44, double C46) : Medium(Density)
{
    public override double FastestSpeed => Speed(1);

    public override double SlowestSpeed => Speed(-1);

    internal override Type Equation => typeof(Antiplane);

    public override Vec Traction(Vec polarisation, Vec direction, Vec normal) =>
        new(
            polarisation.X * normal.Dot(new Vec(C66 * direction.X + C46 * direction.Y, C46 * direction.X + C44 * direction.Y)),
            0
        );

    internal override double[] Moduli(double pFactor, double shearFactor) =>
        [shearFactor * C66, shearFactor * C44, shearFactor * C46];

    private double Speed(int sign) => Math.Sqrt(((C66 + C44) / 2 + sign * double.Hypot((C66 - C44) / 2, C46)) / Density);
}
