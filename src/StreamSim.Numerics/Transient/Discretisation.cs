using System.Numerics;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Tiles;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Numerics.Transient;

/// <summary>A model in mass-lumped spectral elements, with the memory for one experiment's fields.</summary>
public abstract class Discretisation
{
    /// <summary>
    /// The largest eigenvalue of M⁻¹K in 1/s², estimated from below; where fluid meets solid, a bound made of such estimates.
    /// </summary>
    public abstract double LargestEigenvalue { get; }

    public abstract int TileCount { get; }

    /// <summary>Nodes times their components.</summary>
    public abstract long Unknowns { get; }

    public static Discretisation Of(WaveModel model, ModelSurvey survey, int threads, int? vectorBits = null)
    {
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = threads };
        return model.Precision == Precision.Single
            ? new Discretisation<float>(
                new TiledOperator<float>(model, survey, vectorBits ?? VectorWidth.Widest, parallel),
                parallel
            )
            : new Discretisation<double>(
                new TiledOperator<double>(model, survey, vectorBits ?? VectorWidth.Widest, parallel),
                parallel
            );
    }

    /// <summary>Puts the fields at rest and sets an experiment up on them, in place of any earlier one.</summary>
    public abstract ITransientSolver Start(Experiment experiment, PointLocator locator);
}

internal sealed class Discretisation<T> : Discretisation
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly TiledOperator<T> tiled;
    private readonly TileField<T>[] fields;
    private readonly FluidSolidInterface<T> wetted;

    public Discretisation(TiledOperator<T> tiled, ParallelOptions parallel)
    {
        this.tiled = tiled;
        fields = [.. tiled.Tiles.Select(tile => new TileField<T>(tiled, tile))];
        wetted = new FluidSolidInterface<T>(tiled);
        double Estimate(Phase phase) => new LargestEigenvalue<T>(tiled, fields, phase, parallel).Estimate();
        LargestEigenvalue = wetted.Bound(Estimate(Phase.Solid), Estimate(Phase.Fluid));
    }

    public override double LargestEigenvalue { get; }

    public override int TileCount => fields.Length;

    public override long Unknowns => tiled.Tiles.Sum(tile => (long)tile.Layout.DistinctNodes * tile.Kernel.Components);

    public override ITransientSolver Start(Experiment experiment, PointLocator locator) =>
        new SpectralSolver<T>(tiled, wetted, fields, experiment, locator);
}
