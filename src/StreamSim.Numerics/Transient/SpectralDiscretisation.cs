using System.Numerics;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.LocalStepping;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Tiles;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Numerics.Transient;

/// <summary>A model in mass-lumped spectral elements.</summary>
public abstract class SpectralDiscretisation : Discretisation
{
    private double? largest;

    /// <summary>
    /// The largest eigenvalue of M⁻¹K in 1/s², estimated from below; where fluid meets solid, a bound made of such estimates.
    /// </summary>
    public double LargestEigenvalue => largest ??= EstimateLargestEigenvalue(null);

    /// <summary>Null without local steps.</summary>
    public abstract StepLevels? Levels { get; }

    /// <param name="levels">For local steps, which then hold for one coarse step alone.</param>
    public static SpectralDiscretisation Of(
        WaveModel model,
        ModelSurvey survey,
        int threads,
        int? vectorBits = null,
        StepLevels? levels = null
    )
    {
        var (parallel, bits) = (new ParallelOptions { MaxDegreeOfParallelism = threads }, vectorBits ?? VectorWidth.Widest);
        return model.Precision == Precision.Single
            ? new SpectralDiscretisation<float>(new TiledOperator<float>(model, survey, bits, parallel, levels), parallel)
            : new SpectralDiscretisation<double>(new TiledOperator<double>(model, survey, bits, parallel, levels), parallel);
    }

    /// <summary>Sets experiments up with a lane each. They must have the same <see cref="Fusion.KeyOf"/>.</summary>
    /// <param name="vectorBits">Enough for a lane each.</param>
    public static ISolver Fuse(IReadOnlyList<PlacedExperiment> members, int vectorBits) =>
        ((SpectralDiscretisation)members[0].Discretisation).StartFused(members, vectorBits);

    /// <summary>Works <see cref="LargestEigenvalue"/> out, which takes the memory of a whole field.</summary>
    /// <param name="lend">Gives that memory in place of the heap: so many zero bytes at a time, from a cache line on.</param>
    public abstract double EstimateLargestEigenvalue(Func<long, nint>? lend);

    /// <summary>
    /// Takes a few steps, each a little longer than the given one, from random motion. Returns whether that grew.
    /// </summary>
    public abstract bool AmplifiesNoise(double step, PointLocator locator);

    public override ISolver Start(Experiment experiment, PointLocator locator) =>
        StartCoupled(experiment, locator, null);

    /// <param name="role">Null if it is coupled to nothing.</param>
    internal abstract ITappedSolver StartCoupled(Experiment experiment, PointLocator locator, CoupledRole? role);

    private protected abstract ISolver StartFused(IReadOnlyList<PlacedExperiment> members, int vectorBits);
}

internal sealed class SpectralDiscretisation<T>(TiledOperator<T> tiled, ParallelOptions parallel) : SpectralDiscretisation
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly FluidSolidInterface<T> wetted = new(tiled);

    /// <summary>The fields that the stable step was found in, for the first experiment to take over.</summary>
    private TileField<T>[]? spare;

    public override StepLevels? Levels => tiled.Levels;

    public override int TileCount => tiled.Tiles.Length;

    public override long Unknowns => tiled.Tiles.Sum(tile => (long)tile.Layout.DistinctNodes * tile.Kernel.Components);

    internal override ITappedSolver StartCoupled(Experiment experiment, PointLocator locator, CoupledRole? role) =>
        new SpectralSolver<T>(
            [new SpectralMember<T>(Stepped(experiment), experiment, locator, role)],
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

    public override bool AmplifiesNoise(double step, PointLocator locator)
    {
        // A mode at the limit of the given step gains a factor of 10¹⁴ in energy over these steps.
        var experiment = new Experiment([], [], TimeScheme.Local, new TimeGrid(1.02 * step, 1, 41))
        {
            InitialFields = [.. tiled.Model.Phases.Select(phase => InitialField.Noise(phase, tiled.Scales.Field(phase)))],
        };
        var fields = FieldsOn(tiled.Tiles);
        var partitions = new SpectralSolver<T>([new SpectralMember<T>(Stepped(experiment), experiment, locator)], fields).Split(
            1
        );
        var initial = fields.Sum(field => field.Motion());
        for (var taken = 0; taken < experiment.Time.Steps; taken++)
        {
            SerialLoop.Step(partitions);
        }

        spare = fields;
        return !(fields.Sum(field => field.Motion()) <= 1000 * initial);
    }

    private protected override ISolver StartFused(IReadOnlyList<PlacedExperiment> members, int vectorBits)
    {
        var stepped = members
            .DistinctBy(member => member.Discretisation)
            .ToDictionary(
                member => member.Discretisation,
                member => ((SpectralDiscretisation<T>)member.Discretisation).Stepped(member.Experiment)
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
