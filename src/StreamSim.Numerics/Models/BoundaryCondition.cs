using StreamSim.Numerics.Materials;

namespace StreamSim.Numerics.Models;

public abstract record BoundaryCondition
{
    /// <summary>No pressure on a fluid, no traction on a solid.</summary>
    public static BoundaryCondition Free { get; } = new Wall(Phase.Fluid);

    /// <summary>No normal motion of a fluid, no motion of a solid.</summary>
    public static BoundaryCondition Rigid { get; } = new Wall(Phase.Solid);

    /// <summary>Whether the field itself is prescribed, rather than its flux.</summary>
    public virtual bool Fixes(Phase phase) => false;

    private sealed record Wall(Phase Fixed) : BoundaryCondition
    {
        public override bool Fixes(Phase phase) => phase == Fixed;
    }
}
