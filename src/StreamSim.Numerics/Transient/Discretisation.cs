using StreamSim.Numerics.Meshes;

namespace StreamSim.Numerics.Transient;

/// <summary>An experiment, and the model that it is made on.</summary>
public sealed record PlacedExperiment(Discretisation Discretisation, Experiment Experiment, PointLocator Locator)
{
    public ISolver Start() => Discretisation.Start(Experiment, Locator);
}

/// <summary>A model in the form that some method steps. Any number of experiments may use it at once.</summary>
public abstract class Discretisation
{
    /// <summary>The most partitions that it can be cut into.</summary>
    public abstract int TileCount { get; }

    public abstract long Unknowns { get; }

    /// <summary>Sets an experiment up.</summary>
    public abstract ISolver Start(Experiment experiment, PointLocator locator);
}
