using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;

namespace StreamSim.Numerics.Sources;

/// <param name="Width">The standard deviation of the Gaussian that replaces δ; zero for a point.</param>
public sealed record Source(string Name, Mechanism Mechanism, Vec Position, double Amplitude, Wavelet Wavelet, double Width = 0);

/// <summary>How a source loads the field. The load on component c of basis function φ is a_c φ + b_c·∇φ at the source.</summary>
public abstract record Mechanism
{
    /// <summary>The phases that it can act on, in the order of preference where they meet.</summary>
    public abstract IReadOnlyList<Phase> Phases { get; }

    internal abstract (double Value, Vec Gradient) Load(Medium medium, int component);
}

/// <summary>The right-hand side δ / ρ of the pressure equation.</summary>
public sealed record Monopole : Mechanism
{
    public override IReadOnlyList<Phase> Phases => [Phase.Fluid];

    internal override (double Value, Vec Gradient) Load(Medium medium, int component) => (1 / medium.Density, default);
}

/// <summary>A body force δ along a unit vector. In a fluid it is the dipole −∇·(δ direction / ρ).</summary>
public sealed record Force(Vec Direction) : Mechanism
{
    public override IReadOnlyList<Phase> Phases => [Phase.Solid, Phase.Fluid];

    internal override (double Value, Vec Gradient) Load(Medium medium, int component) =>
        medium.Phase == Phase.Solid ? (Direction[component], default) : (0, Direction / medium.Density);
}

/// <summary>The body force −M·∇δ of a symmetric tensor.</summary>
public sealed record Moment(Matrix3 Tensor) : Mechanism
{
    public override IReadOnlyList<Phase> Phases => [Phase.Solid];

    internal override (double Value, Vec Gradient) Load(Medium medium, int component) => (0, Tensor[component]);
}
