using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Numerics.LocalStepping;

/// <summary>How short a step each element of a model needs, and so the levels that go with any coarse step.</summary>
public sealed class StepDemand
{
    /// <summary>A pass over a level costs about as much as this many elements, however few it has.</summary>
    private const double PassOverhead = 32;

    private readonly double bound;

    /// <summary>
    /// The largest eigenvalue among each element and those that touch it, so that levels overlap by one element.
    /// </summary>
    private readonly double[] eigenvalues;
    private readonly double[] sorted;

    /// <summary>The largest of those at dashpots, in sponges or where fluid meets solid.</summary>
    private readonly double loaded;

    public StepDemand(WaveModel model, ModelSurvey survey, int threads)
    {
        var (mesh, own) = (
            model.Mesh,
            ElementEigenvalues.Of(model, survey, new ParallelOptions { MaxDegreeOfParallelism = threads })
        );
        var vertices = new Vertex[mesh.Vertices.Length];
        var endWeight = new LobattoRule(model.Degree).Weights[0];
        for (var element = 0; element < own.Length; element++)
        {
            var shape = mesh.ShapeOf(element);
            var medium = model.MaterialOf(element).At(shape.Centre);
            var side = new Side(own[element], 2 / (medium.Inertia * endWeight * shape.Size.Thinnest));
            foreach (var index in mesh.CornersOf(element))
            {
                ref var vertex = ref vertices[index];
                vertex =
                    medium.Phase == Phase.Solid
                        ? vertex with
                        {
                            Solid = vertex.Solid.Max(side),
                        }
                        : vertex with
                        {
                            Fluid = vertex.Fluid.Max(side),
                        };
            }
        }

        Vertex[] CornersOf(int element) => Array.ConvertAll(mesh.CornersOf(element).ToArray(), index => vertices[index]);
        eigenvalues = [.. own.Select((_, element) => CornersOf(element).Max(vertex => vertex.Eigenvalue))];
        (sorted, bound) = ([.. eigenvalues.Order()], model.Constrain(TimeScheme.Leapfrog).StabilityBound);
        loaded = mesh
            .BoundaryFaces.Where(face =>
                model.Boundaries[face.Boundary] is { Dissipates: true } wall && wall != BoundaryCondition.Layer
            )
            .Select(face => face.Element)
            .Concat(
                Enumerable
                    .Range(0, own.Length)
                    .Where(element =>
                        model.Layers?.DragAt(mesh.CentroidOf(element)) > 0
                        || Array.Exists(CornersOf(element), vertex => vertex.IsWet)
                    )
            )
            .Select(element => eigenvalues[element])
            .DefaultIfEmpty()
            .Max();
    }

    /// <summary>The longest step that needs no levels.</summary>
    public double PlainStep => Math.Sqrt(LevelLadder.Margin * bound / sorted[^1]);

    public LevelLadder LadderFor(double step) =>
        new(bound / (step * step), sorted[^1], hasReserve: loaded * step * step > LevelLadder.Margin * bound);

    public StepLevels LevelsFor(double step)
    {
        var ladder = LadderFor(step);
        return new StepLevels(ladder, Array.ConvertAll(eigenvalues, eigenvalue => (byte)ladder.LevelOf(eigenvalue)));
    }

    /// <summary>Of one coarse step, in element updates; infinite if it needs too many levels.</summary>
    public double CostOf(double step)
    {
        var ladder = LadderFor(step);
        return ladder.Finest > LevelLadder.MostLevels
            ? double.PositiveInfinity
            : sorted.Length
                + Enumerable
                    .Range(0, ladder.Finest)
                    .Sum(level => (1 << level) * (PassOverhead + CountAbove(ladder.Limit(level))));
    }

    private int CountAbove(double eigenvalue) =>
        sorted.Length - (Array.BinarySearch(sorted, eigenvalue) is var at && at < 0 ? ~at : at);

    /// <summary>The elements of one phase at a vertex.</summary>
    /// <param name="Mobility">The area of a node on a face, over its mass.</param>
    private readonly record struct Side(double Eigenvalue, double Mobility)
    {
        public Side Max(Side other) => new(Math.Max(Eigenvalue, other.Eigenvalue), Math.Max(Mobility, other.Mobility));
    }

    private readonly record struct Vertex(Side Solid, Side Fluid)
    {
        public bool IsWet => Solid.Mobility * Fluid.Mobility > 0;

        public double Eigenvalue =>
            TimeScheme.CoupledEigenvalue(Solid.Eigenvalue, Fluid.Eigenvalue, Solid.Mobility * Fluid.Mobility);
    }
}
