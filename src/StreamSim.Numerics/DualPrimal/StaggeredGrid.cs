using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Recurrences;
using StreamSim.Numerics.Sources;

namespace StreamSim.Numerics.DualPrimal;

/// <summary>A pressure, or a velocity along an axis, that obeys m u_t + damping u = forces + loads.</summary>
/// <param name="Axis">Null for a pressure.</param>
/// <param name="Element">One that it belongs to.</param>
internal sealed record Unknown(int Index, int? Axis, bool IsFine, int Element, Vec Position)
{
    public double Mass { get; set; }

    public double Damping { get; set; }

    /// <summary>From the unknowns of its own side, and from those across the interface.</summary>
    public Row Forces { get; set; }

    public Row Coupling { get; set; }

    /// <summary>If it is fixed, their sum is its value instead.</summary>
    public List<(Wavelet Wavelet, double Weight)> Loads { get; init; } = [];

    public bool IsFixed { get; set; }

    /// <summary>Whether it is the field that has a trace on the interface: a coarse velocity, or a fine pressure.</summary>
    public bool IsRegular => IsFine == Axis is null;
}

/// <summary>
/// Lowest-order acoustics with lumped masses on rectangular cells. Coarse cells have the pressure inside and the normal
/// velocity on their faces. Fine cells have the pressure at their corners and the velocity along their edges.
/// </summary>
internal sealed class StaggeredGrid
{
    private readonly WaveModel model;
    private readonly Dictionary<(int First, int Last, int? Axis), Unknown> known = [];
    private readonly Dictionary<UInt128, List<int>> onFace = new(VertexKey.Comparer);

    public StaggeredGrid(WaveModel model)
    {
        this.model = model;
        var (mesh, locator) = (model.Mesh, new PointLocator(model.Mesh));
        var sides = Enumerable
            .Range(0, mesh.ElementCount)
            .SelectMany(element => Enumerable.Range(0, 2 * mesh.Dimension).Select(side => (Element: element, Side: side)));
        foreach (var (element, side) in sides)
        {
            var key = VertexKey.Of(mesh.VerticesOf(element, side));
            (onFace.TryGetValue(key, out var touching) ? touching : onFace[key] = []).Add(element);
            AddSide(element, side);
        }

        var outer = mesh.BoundaryFaces.Select(face => (face.Element, face.Side)).ToHashSet();
        foreach (
            var (element, side) in sides.Where(face =>
                IsFine(face.Element) && Across(face.Element, face.Side) is null && !outer.Contains(face)
            )
        )
        {
            var coarse = locator.Locate(mesh.Face(element, side).Centre).First(point => !IsFine(point.Element)).Element;
            var (velocity, weight) = (Velocity(coarse, side ^ 1), (side % 2 * 2 - 1) * AreaOf(element, side) / mesh.Dimension);
            foreach (var pressure in mesh.VerticesOf(element, side).Select(vertex => Pressure(element, vertex)))
            {
                velocity.Coupling += weight * Row.Of(pressure.Index);
                pressure.Coupling -= weight * Row.Of(velocity.Index);
            }
        }

        // At a corner a fixed pressure wins, and a driven one over zero.
        foreach (
            var face in mesh.BoundaryFaces.OrderBy(face =>
                (model.Boundaries[face.Boundary].Fixes(Phase.Fluid), model.Boundaries[face.Boundary] is DrivenBoundary)
            )
        )
        {
            AddBoundary(face);
        }
    }

    public List<Unknown> Unknowns { get; } = [];

    public bool IsFine(int element) => element >= model.Mesh.ElementCount - model.Mesh.FineElements;

    /// <summary>
    /// The pressure, or the velocity along an axis, to second order. Where a cell holds one value along some axis, the next
    /// cell gives the slope.
    /// </summary>
    public Row At(MeshPoint point, int? axis)
    {
        var own = Within(point.Element, point.Xi, axis);
        return own
            + Row.Sum(
                from along in Enumerable.Range(0, model.Dimension)
                where along == axis == IsFine(point.Element) && point.Xi[along] != 0
                let near = 2 * along + (point.Xi[along] > 0 ? 1 : 0)
                from other in new[] { Across(point.Element, near) ?? Across(point.Element, near ^ 1) }.OfType<int>()
                let distance = (model.Mesh.CentroidOf(other) - model.Mesh.CentroidOf(point.Element))[along]
                select point.Xi[along]
                    * model.Mesh.BoundsOf(point.Element).Size[along]
                    / (2 * distance)
                    * (Within(other, point.Xi, axis) - own)
            );
    }

    private Row Within(int element, Vec xi, int? axis)
    {
        double Hat(int along, int end) => (1 + (2 * end - 1) * xi[along]) / 2;
        var corners = model.Mesh.CornersOf(element).ToArray();
        double Corner(int corner) =>
            Enumerable
                .Range(0, model.Dimension)
                .Aggregate(1.0, (product, along) => product * (along == axis ? 0.5 : Hat(along, corner >> along & 1)));
        return (IsFine(element), axis) switch
        {
            (false, null) => Row.Of(Pressure(element, corners[0]).Index),
            (false, { } along) => Row.Sum(
                Enumerable.Range(0, 2).Select(end => Hat(along, end) * Row.Of(Velocity(element, 2 * along + end).Index))
            ),
            (true, null) => Row.Sum(corners.Select((vertex, corner) => Corner(corner) * Row.Of(Pressure(element, vertex).Index))),
            (true, { } along) => Row.Sum(
                corners.Select((_, corner) => Corner(corner) * Row.Of(Edge(element, corner, along).Index))
            ),
        };
    }

    /// <summary>Adds half of a cell, and the flow through one of its sides or along its edges.</summary>
    private void AddSide(int element, int side)
    {
        var (axis, sign, corners) = (side / 2, side % 2 * 2 - 1, model.Mesh.CornersOf(element).ToArray());
        var (medium, area) = (model.MaterialOf(element).At(model.Mesh.CentroidOf(element)), AreaOf(element, side));
        var length = model.Mesh.BoundsOf(element).Size[axis] / 2;
        (Unknown Pressure, Unknown Velocity)[] pairs = IsFine(element)
            ?
            [
                .. corners
                    .Index()
                    .Where(corner => (corner.Index >> axis & 1) == side % 2)
                    .Select(corner => (Pressure(element, corner.Item), Edge(element, corner.Index, axis))),
            ]
            : [(Pressure(element, corners[0]), Velocity(element, side))];
        foreach (var (pressure, velocity) in pairs)
        {
            var (share, outflow) = (area / pairs.Length, IsFine(element) ? -sign : sign);
            pressure.Mass += share * length * medium.Inertia / model.Dimension;
            velocity.Mass += share * length * medium.Density;
            pressure.Forces -= outflow * share * Row.Of(velocity.Index);
            velocity.Forces += outflow * share * Row.Of(pressure.Index);
        }
    }

    /// <summary>What one side prescribes, the other side loads.</summary>
    private void AddBoundary(BoundaryFace face)
    {
        var (condition, isFine, sign) = (model.Boundaries[face.Boundary], IsFine(face.Element), face.Side % 2 * 2 - 1);
        var medium = model.MaterialOf(face.Element).At(model.Mesh.CentroidOf(face.Element));
        Unknown[] traces = isFine
            ? Array.ConvertAll(model.Mesh.VerticesOf(face.Element, face.Side), vertex => Pressure(face.Element, vertex))
            : [Velocity(face.Element, face.Side)];
        var (area, admittance) = (AreaOf(face.Element, face.Side) / traces.Length, condition.Damping(medium, Vec.Unit(0))?.A.X);
        foreach (var trace in traces)
        {
            trace.Damping += area * ((isFine ? admittance : 1 / admittance) ?? 0);
            var isFixed = admittance is null && condition.Fixes(Phase.Fluid) == isFine;
            if (isFixed)
            {
                trace.IsFixed = true;
                trace.Loads.Clear();
            }

            if (condition is DrivenBoundary driven)
            {
                trace.Loads.Add((driven.Wavelet, driven.Amplitude * (isFixed ? 1 : area) * (isFine ? 1 : -sign)));
            }
        }
    }

    private int? Across(int element, int side) =>
        onFace[VertexKey.Of(model.Mesh.VerticesOf(element, side))] is [var first, var second] ? first + second - element : null;

    private double AreaOf(int element, int side) => model.Dimension == 1 ? 1 : model.Mesh.BoundsOf(element).Size[1 - side / 2];

    private Unknown Pressure(int element, int vertex) =>
        IsFine(element)
            ? Between(element, vertex, vertex, null)
            : Between(element, model.Mesh.CornersOf(element)[0], model.Mesh.CornersOf(element)[^1], null);

    private Unknown Velocity(int element, int side) =>
        Between(element, model.Mesh.VerticesOf(element, side)[0], model.Mesh.VerticesOf(element, side)[^1], side / 2);

    private Unknown Edge(int element, int corner, int axis) =>
        Between(
            element,
            model.Mesh.CornersOf(element)[corner & ~(1 << axis)],
            model.Mesh.CornersOf(element)[corner | 1 << axis],
            axis
        );

    /// <summary>The unknown that lies halfway between two vertices.</summary>
    private Unknown Between(int element, int first, int last, int? axis)
    {
        if (!known.TryGetValue((first, last, axis), out var unknown))
        {
            Unknowns.Add(
                known[(first, last, axis)] = unknown =
                    new Unknown(
                        Unknowns.Count,
                        axis,
                        IsFine(element),
                        element,
                        0.5 * (model.Mesh.Vertices[first] + model.Mesh.Vertices[last])
                    )
            );
        }

        return unknown;
    }
}
