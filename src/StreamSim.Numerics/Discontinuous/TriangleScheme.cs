using System.Collections.Concurrent;
using System.Numerics;
using StreamSim.Numerics.Blocks;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Discontinuous;

/// <summary>An experiment on discontinuous triangles.</summary>
internal sealed class TriangleScheme<T> : IBlockScheme<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly TriangleSpace space;
    private readonly TriangleTile<T>[] tiles;
    private readonly int[] tileOf;
    private readonly StagePlan plan;
    private readonly Experiment experiment;
    private readonly TriangleExcitation<T> excitation;

    /// <summary>The modes at the points that have been read, since snapshots read the same ones in every triangle.</summary>
    private readonly ConcurrentDictionary<Vec, double[]> modes = [];

    public TriangleScheme(
        TriangleSpace space,
        TriangleTile<T>[] tiles,
        StagePlan plan,
        Experiment experiment,
        PointLocator locator
    )
    {
        (this.space, this.tiles, this.plan, this.experiment) = (space, tiles, plan, experiment);
        tileOf = BlockCutter.IndexOf(tiles.Select(tile => tile.Elements), space.Model.Mesh.ElementCount);
        excitation = new TriangleExcitation<T>(space, tiles, tileOf, experiment, locator);
        Blocks = [.. tiles.Select((_, index) => new TriangleBlock<T>(tiles, index, plan, excitation))];
    }

    public IReadOnlyList<Block<T>> Blocks { get; }

    public int Patterns => plan.Ratio > 1 ? Enum.GetValues<Traffic>().Length : 1;

    public Quantity SolidField => Quantity.Velocity;

    /// <summary>Relaxation holds energy that is not counted, and local steps have no such proof.</summary>
    public double Quiet => plan.Ratio == 1 && space.Model.Relaxation is null ? excitation.Silence : double.PositiveInfinity;

    public string Remedy => "a time step that is too long for that element: try a shorter time.step";

    public int StagesIn(long step) => plan.StagesIn(step);

    public int PatternOf(long step, int stage) => (int)plan.TrafficOf(step, stage);

    public Reading Read(MeshPoint point, Quantity quantity, int component)
    {
        var (element, medium, values) = (point.Element, space.MediumOf(point.Element), modes.GetOrAdd(point.Xi, space.Basis.At));
        var (variable, scale, derivatives) =
            quantity == Quantity.Pressure
                ? (medium.Velocities, -medium.Root[0, 0], 0)
                : (component, 1 / Math.Sqrt(medium.Medium.Density), quantity.Derivatives - 1);
        var (first, spacing) = (
            tiles[tileOf[element]].StateEntry(element, 0, variable),
            tiles[tileOf[element]].Layout.Variables * TriangleTile<T>.Lanes
        );
        scale *= excitation.Unit / Math.Sqrt(space.Jacobian(element));
        return new Reading(
            [.. values.Select((_, mode) => first + mode * spacing)],
            Array.ConvertAll(values, value => scale * value),
            derivatives,
            derivatives < 0 && medium.Medium.Phase == Phase.Solid ? InitialDisplacement(point, component) : 0
        );
    }

    private double InitialDisplacement(MeshPoint point, int component) =>
        experiment
            .InitialFields.Where(field => field is { Phase: Phase.Solid, IsRate: false })
            .Sum(field => field.At(space.Model.Mesh.ShapeOf(point.Element).Position(point.Xi))[component]);
}
