using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Sources;

namespace StreamSim.Numerics.Boundaries;

public abstract record BoundaryCondition
{
    /// <summary>No pressure on a fluid, no traction on a solid.</summary>
    public static BoundaryCondition Free { get; } = new Wall(Phase.Fluid);

    /// <summary>No normal motion of a fluid, no motion of a solid.</summary>
    public static BoundaryCondition Rigid { get; } = new Wall(Phase.Solid);

    /// <summary>A plate's edge that cannot deflect, and can turn only about itself.</summary>
    public static BoundaryCondition Supported { get; } = new Hinge();

    /// <summary>A thin plate's edge that can deflect, but cannot turn about itself.</summary>
    public static BoundaryCondition Roller { get; } = new Slide();

    /// <summary>Dashpots that let a wave at normal incidence out.</summary>
    public static BoundaryCondition Absorbing { get; } = new Dashpots();

    /// <summary>
    /// A side to be extended by a layer. Once it has been, this is the layer's far side, where the field is zero.
    /// </summary>
    public static BoundaryCondition Layer { get; } = new Wall(null);

    /// <summary>Whether waves leave through it.</summary>
    public bool IsOpen => this == Absorbing || this == Layer;

    /// <summary>Whether it takes energy out.</summary>
    public bool Dissipates => IsOpen || this is ImpedanceWall;

    /// <summary>Whether the field itself is prescribed, rather than its flux.</summary>
    public virtual bool Fixes(Phase phase) => false;

    /// <summary>The matrix C of the flux −C u_t per area; null if there is none.</summary>
    internal virtual Matrix3? Damping(Medium medium, Vec normal) => null;

    private sealed record Wall(Phase? Fixed) : BoundaryCondition
    {
        public override bool Fixes(Phase phase) => phase == (Fixed ?? phase);
    }

    private sealed record Hinge : BoundaryCondition;

    private sealed record Slide : BoundaryCondition;

    private sealed record Dashpots : BoundaryCondition
    {
        internal override Matrix3? Damping(Medium medium, Vec normal) => medium.Impedance(normal);
    }
}

/// <summary>A locally reacting wall, whose pressure is its impedance times the normal velocity into it.</summary>
public sealed record ImpedanceWall(double Impedance) : BoundaryCondition
{
    internal override Matrix3? Damping(Medium medium, Vec normal) =>
        medium switch
        {
            Fluid => 1 / Impedance * Matrix3.Outer(Vec.Unit(0)),
            AntiplaneSolid => Impedance * Matrix3.Outer(Vec.Unit(0)),
            _ => Impedance * Matrix3.Outer(normal),
        };
}

/// <summary>A boundary that is a source, with the history amplitude × wavelet.</summary>
public abstract record DrivenBoundary(double Amplitude, Wavelet Wavelet) : BoundaryCondition;

/// <summary>The pressure of a fluid, or a pressure that pushes on a solid.</summary>
public sealed record PressureBoundary(double Amplitude, Wavelet Wavelet) : DrivenBoundary(Amplitude, Wavelet)
{
    public override bool Fixes(Phase phase) => phase == Phase.Fluid;
}

/// <summary>A force per area on a solid, along a unit vector.</summary>
public sealed record TractionBoundary(Vec Direction, double Amplitude, Wavelet Wavelet) : DrivenBoundary(Amplitude, Wavelet);

/// <summary>
/// For a fluid with no mesh: the pressure's slope out of it, plus a multiple of the pressure. It holds at rest too.
/// </summary>
public sealed record GradientBoundary(double Amplitude, double Robin, Wavelet Wavelet) : DrivenBoundary(Amplitude, Wavelet);

/// <summary>A piston, whose normal velocity counts positive into the medium. A solid is bonded to it.</summary>
public sealed record VelocityBoundary(double Amplitude, Wavelet Wavelet) : DrivenBoundary(Amplitude, Wavelet)
{
    public override bool Fixes(Phase phase) => phase == Phase.Solid;
}
