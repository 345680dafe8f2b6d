using StreamSim.Numerics.Equations;

namespace StreamSim.Numerics.Materials;

/// <summary>What a medium's field is: the pressure in a fluid, the displacement in a solid.</summary>
public enum Phase
{
    Fluid,
    Solid,
}

/// <summary>The properties of a material at one point, in SI units.</summary>
public abstract record Medium(double Density)
{
    public abstract Phase Phase { get; }

    public abstract double FastestSpeed { get; }

    public abstract double SlowestSpeed { get; }

    /// <summary>The coefficient of the field's second time derivative.</summary>
    public virtual double Inertia => Density;

    /// <summary>The <see cref="IWaveEquation"/> that this medium obeys.</summary>
    internal abstract Type Equation { get; }

    /// <summary>The coefficients of the flux, in the order in which the equation reads them.</summary>
    internal abstract double[] Moduli(int dimension);
}

public sealed record Fluid(double Density, double Speed) : Medium(Density)
{
    public override Phase Phase => Phase.Fluid;

    public override double FastestSpeed => Speed;

    public override double SlowestSpeed => Speed;

    public override double Inertia => 1 / (Density * Speed * Speed);

    internal override Type Equation => typeof(Acoustic);

    internal override double[] Moduli(int dimension) => [1 / Density];
}

public sealed record IsotropicSolid(double Density, double Vp, double Vs) : Medium(Density)
{
    public override Phase Phase => Phase.Solid;

    public override double FastestSpeed => Vp;

    public override double SlowestSpeed => Vs;

    public double Mu => Density * Vs * Vs;

    public double Lambda => Density * Vp * Vp - 2 * Mu;

    internal override Type Equation => typeof(Elastic);

    internal override double[] Moduli(int dimension) => [Lambda, Mu];
}
