using System.Numerics;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.Transient;

/// <summary>A model's operator with the coefficients that depend on the time step. Members with one model share one.</summary>
internal sealed class SteppedModel<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public SteppedModel(TiledOperator<T> tiled, FluidSolidInterface<T> wetted, Experiment experiment)
    {
        (Tiled, Wetted) = (tiled, wetted);
        Clock = new Clock(experiment.Scheme, experiment.Time, Math.Pow(experiment.Time.Step / tiled.Scales.Time, 2));
        (Damping, Memory) = (DampingCoefficients<T>.Of(tiled, Clock), MemoryCoefficients<T>.Of(tiled, Clock));
    }

    public TiledOperator<T> Tiled { get; }

    public FluidSolidInterface<T> Wetted { get; }

    public Clock Clock { get; }

    public DampingCoefficients<T>[] Damping { get; }

    public MemoryCoefficients<T>[] Memory { get; }

    /// <summary>
    /// Each model has its own unit of time, and fused members are all kicked in the first one's. The difference, a power of
    /// two, goes into their inverse masses.
    /// </summary>
    public static double[] MassFactors(IReadOnlyList<SteppedModel<T>> members) =>
        [.. members.Select(model => model.Clock.Kick / members[0].Clock.Kick)];
}
