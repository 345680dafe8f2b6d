using System.Numerics;
using StreamSim.Numerics.Blocks;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Discontinuous;

/// <summary>A model in discontinuous polynomials on triangles, with a Runge-Kutta method.</summary>
public abstract class TriangleDiscretisation : Discretisation
{
    /// <summary>
    /// The longest step for which the operator's norm, and so every eigenvalue, is within the method's stable region.
    /// </summary>
    public abstract double StableStep { get; }

    /// <summary>How many triangles take substeps, and how many each takes.</summary>
    public abstract (int Count, int Ratio) Fine { get; }

    public static TriangleDiscretisation Of(WaveModel model, Flux flux, RungeKutta method, int? vectorBits = null)
    {
        var (space, none, bits) = (
            new TriangleSpace(model, flux),
            new bool[model.Mesh.ElementCount],
            vectorBits ?? VectorWidth.Widest
        );
        return model.Precision == Precision.Single
            ? new TriangleDiscretisation<float>(space, method, none, 1, bits)
            : new TriangleDiscretisation<double>(space, method, none, 1, bits);
    }

    /// <summary>The same, with substeps for the triangles that a step is too long for.</summary>
    public abstract TriangleDiscretisation WithLocalSteps(double step);

    /// <summary>About how many triangle updates such a step takes.</summary>
    public abstract double CostOf(double step);
}

internal sealed class TriangleDiscretisation<T>(TriangleSpace space, RungeKutta method, bool[] isFine, int ratio, int vectorBits)
    : TriangleDiscretisation
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The share of each level's limit that is used, which leaves room for the interface.</summary>
    private const double LocalMargin = 0.9;

    private readonly TriangleTile<T>[] tiles = TriangleTile<T>.Cut(space, isFine, vectorBits);
    private double? stableStep;

    public override int TileCount => tiles.Length;

    public override long Unknowns =>
        tiles.Sum(tile => (long)tile.Elements.Length * tile.Layout.Modes * (tile.Layout.Velocities + tile.Layout.Stresses));

    public override double StableStep => stableStep ??= StableStepOf(_ => true);

    public override (int Count, int Ratio) Fine => (isFine.Count(fine => fine), ratio);

    private double[] Stiffnesses => field ??= [.. isFine.Select((_, element) => space.Stiffness(element))];

    public override ISolver Start(Experiment experiment, PointLocator locator) =>
        new BlockSolver<T>(
            new TriangleScheme<T>(space, tiles, new StagePlan(method, ratio, experiment.Time.Step), experiment, locator),
            space.Model,
            experiment,
            locator
        );

    public override double CostOf(double step)
    {
        var (substeps, threshold) = (RatioFor(step), ThresholdFor(step));
        return isFine.Length + (substeps - 1.0) * (TriangleTile<T>.Lanes + Stiffnesses.Count(stiffness => stiffness > threshold));
    }

    /// <summary>The coarse triangles are chosen by their sizes, and then fewer until their own norm allows the step.</summary>
    public override TriangleDiscretisation WithLocalSteps(double step)
    {
        for (var threshold = ThresholdFor(step); RatioFor(step) > 1;)
        {
            var split = new TriangleDiscretisation<T>(
                space,
                method,
                Array.ConvertAll(Stiffnesses, stiffness => stiffness > threshold),
                RatioFor(step),
                vectorBits
            );
            var room = LocalMargin * split.StableStepOf(tile => !tile.IsFine) / step;
            if (room >= 1)
            {
                return split;
            }

            threshold = 0.98 * room * Stiffnesses.Where(stiffness => stiffness <= threshold).Max();
        }

        return this;
    }

    private int RatioFor(double step) => (int)Math.Min(int.MaxValue, Math.Ceiling(step / (LocalMargin * StableStep)));

    private double ThresholdFor(double step) => Stiffnesses.Max() * LocalMargin * StableStep / step;

    private double StableStepOf(Predicate<TriangleTile<T>> isChosen) =>
        (space.IsLossless ? method.ImaginaryLimit : method.Radius)
        / (OperatorNorm.Of(tiles, isChosen) / space.TimeUnit + (space.Model.Relaxation?.Rates.Max() ?? 0));
}
