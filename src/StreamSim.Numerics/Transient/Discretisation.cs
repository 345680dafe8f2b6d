using System.Numerics;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Tiles;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Numerics.Transient;

/// <summary>An experiment, and the model that it is made on.</summary>
public sealed record PlacedExperiment(Discretisation Discretisation, Experiment Experiment, PointLocator Locator)
{
    public ITransientSolver Start() => Discretisation.Start(Experiment, Locator);
}

/// <summary>A model in mass-lumped spectral elements. Any number of experiments may use it at once.</summary>
public abstract class Discretisation
{
    private double? largest;

    /// <summary>
    /// The largest eigenvalue of M⁻¹K in 1/s², estimated from below; where fluid meets solid, a bound made of such estimates.
    /// </summary>
    public double LargestEigenvalue => largest ??= EstimateLargestEigenvalue(null);

    public abstract int TileCount { get; }

    /// <summary>Nodes times their components.</summary>
    public abstract long Unknowns { get; }

    public static Discretisation Of(WaveModel model, ModelSurvey survey, int threads, int? vectorBits = null)
    {
        var (parallel, bits) = (new ParallelOptions { MaxDegreeOfParallelism = threads }, vectorBits ?? VectorWidth.Widest);
        return model.Precision == Precision.Single
            ? new Discretisation<float>(new TiledOperator<float>(model, survey, bits, parallel), parallel)
            : new Discretisation<double>(new TiledOperator<double>(model, survey, bits, parallel), parallel);
    }

    /// <summary>Sets experiments up with a lane each. They must have the same <see cref="Fusion.KeyOf"/>.</summary>
    /// <param name="vectorBits">Enough for a lane each.</param>
    public static ITransientSolver Fuse(IReadOnlyList<PlacedExperiment> members, int vectorBits) =>
        members[0].Discretisation.StartFused(members, vectorBits);

    /// <summary>Works <see cref="LargestEigenvalue"/> out, which takes the memory of a whole field.</summary>
    /// <param name="lend">Gives that memory in place of the heap: so many zero bytes at a time, from a cache line on.</param>
    public abstract double EstimateLargestEigenvalue(Func<long, nint>? lend);

    /// <summary>Sets an experiment up.</summary>
    public abstract ITransientSolver Start(Experiment experiment, PointLocator locator);

    private protected abstract ITransientSolver StartFused(IReadOnlyList<PlacedExperiment> members, int vectorBits);
}

internal sealed class Discretisation<T>(TiledOperator<T> tiled, ParallelOptions parallel) : Discretisation
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly FluidSolidInterface<T> wetted = new(tiled);

    /// <summary>The fields that the eigenvalue was estimated in, for the first experiment to take over.</summary>
    private TileField<T>[]? spare;

    public override int TileCount => tiled.Tiles.Length;

    public override long Unknowns => tiled.Tiles.Sum(tile => (long)tile.Layout.DistinctNodes * tile.Kernel.Components);

    public override ITransientSolver Start(Experiment experiment, PointLocator locator) =>
        new SpectralSolver<T>(
            [new SpectralMember<T>(Stepped(experiment), experiment, locator)],
            Interlocked.Exchange(ref spare, null) ?? FieldsOn(tiled.Tiles)
        );

    public override double EstimateLargestEigenvalue(Func<long, nint>? lend)
    {
        var fields = FieldsOn(tiled.Tiles);
        Array.ForEach(fields, field => field.Reset(lend));
        double Of(Phase phase) => new LargestEigenvalue<T>(tiled, fields, phase, parallel).Estimate();
        var bound = wetted.Bound(Of(Phase.Solid), Of(Phase.Fluid));
        spare = lend is null ? fields : null;
        return bound;
    }

    private protected override ITransientSolver StartFused(IReadOnlyList<PlacedExperiment> members, int vectorBits)
    {
        var stepped = members
            .DistinctBy(member => member.Discretisation)
            .ToDictionary(
                member => member.Discretisation,
                member => ((Discretisation<T>)member.Discretisation).Stepped(member.Experiment)
            );
        return new SpectralSolver<T>(
            [
                .. members.Select(member => new SpectralMember<T>(
                    stepped[member.Discretisation],
                    member.Experiment,
                    member.Locator
                )),
            ],
            FieldsOn(Fusion.Tiles([.. members.Select(member => stepped[member.Discretisation])], vectorBits, parallel))
        );
    }

    private static TileField<T>[] FieldsOn(Tile<T>[] tiles) => Array.ConvertAll(tiles, tile => new TileField<T>(tiles, tile));

    private SteppedModel<T> Stepped(Experiment experiment) => new(tiled, wetted, experiment);
}
