using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Recurrences;
using StreamSim.Numerics.Sources;

namespace StreamSim.Numerics.Splitting;

/// <summary>
/// M u_tt + C u_t + K u = f on intervals or triangles of one phase, with a lumped mass. The unknowns run over the vertices, and
/// within each over the components.
/// </summary>
internal sealed class LinearElements
{
    private readonly WaveModel model;

    public LinearElements(WaveModel model)
    {
        (this.model, Phase, Around) = (model, model.Phases[0], new VertexElements(model.Mesh));
        Components = model.Components(Phase);
        var count = model.Mesh.Vertices.Length * Components;
        (Mass, Stiffness, Damping) = (new double[count], new Row[count], new Row[count]);
        for (var element = 0; element < model.Mesh.ElementCount; element++)
        {
            AddElement(element);
        }

        Array.ForEach(model.Mesh.BoundaryFaces, AddFace);
    }

    public Phase Phase { get; }

    public int Components { get; }

    public VertexElements Around { get; }

    public double[] Mass { get; }

    public Row[] Stiffness { get; }

    public Row[] Damping { get; }

    /// <summary>The prescribed unknowns. Those that are driven have the boundary, and their component of its direction.</summary>
    public Dictionary<int, (DrivenBoundary? Driver, double Direction)> Fixed { get; } = [];

    /// <summary>The weights with which boundaries load unknowns.</summary>
    public List<(int Unknown, DrivenBoundary Driver, double Weight)> Loads { get; } = [];

    /// <summary>Leapfrog's stable step, by Gershgorin's bound on M⁻¹K. In 1D it is h / c.</summary>
    public double ExplicitStep =>
        2
        / Math.Sqrt(
            Stiffness
                .Select((row, unknown) => row.Terms.Sum(term => Math.Abs(term.Weight)) / Mass[unknown])
                .Where(double.IsFinite)
                .Max()
        );

    /// <summary>Each vertex of a point's element, with its basis function and that function's gradient there.</summary>
    public (int Vertex, double Value, Vec Gradient)[] Basis(MeshPoint point)
    {
        var (corners, shape) = (model.Mesh.DistinctCornersOf(point.Element).ToArray(), model.Mesh.ShapeOf(point.Element));
        if (!shape.IsTriangle)
        {
            var slope = new Vec(0.5 / shape.Jacobian(default).A.X, 0);
            return [(corners[0], (1 - point.Xi.X) / 2, -1 * slope), (corners[1], (1 + point.Xi.X) / 2, slope)];
        }

        var ((b, c, _), slopes) = (ElementShape.InUnitTriangle(point.Xi), 1 / shape.Edges.Determinant * shape.Edges.Cofactors);
        return [(corners[0], 1 - b - c, -1 * (slopes.A + slopes.B)), (corners[1], b, slopes.A), (corners[2], c, slopes.B)];
    }

    /// <summary>
    /// A scalar's derivative along an axis. An element's own is of first order, so each vertex takes the mean over its elements
    /// of
    /// the same material.
    /// </summary>
    public Row Slope(MeshPoint point, int axis) =>
        Row.Sum(
            from corner in Basis(point)
            let alike = Array.FindAll([.. Around[corner.Vertex].ToArray().Distinct()], other =>
                model.Mesh.Materials[other] == model.Mesh.Materials[point.Element]
            )
            from other in alike
            from term in Basis(new MeshPoint(other, default))
            select corner.Value / alike.Length * term.Gradient[axis] * Row.Of(term.Vertex)
        );

    public Medium MediumOf(int element) => model.MaterialOf(element).At(model.Mesh.CentroidOf(element));

    /// <summary>The loads of a source of unit history, by unknown.</summary>
    public Row Spread(Source source, SourceQuadrature quadrature) =>
        Row.Sum(
            from weighted in quadrature.PointsOf(source)
            from component in Enumerable.Range(0, Components)
            let load = source.Mechanism.Load(MediumOf(weighted.Point.Element), component)
            from basis in Basis(weighted.Point)
            select weighted.Weight
                * (load.Value * basis.Value + load.Gradient.Dot(basis.Gradient))
                * Row.Of(basis.Vertex * Components + component)
        );

    private void AddElement(int element)
    {
        var (basis, medium) = (Basis(new MeshPoint(element, default)), MediumOf(element));
        var volume = (1 << model.Dimension) * model.Mesh.ShapeOf(element).Jacobian(default).Determinant;
        foreach (var (vertex, _, gradient) in basis)
        {
            for (var component = 0; component < Components; component++)
            {
                Mass[vertex * Components + component] += medium.Inertia * volume / basis.Length;
                Stiffness[vertex * Components + component] += Row.Sum(
                    basis.Select(other =>
                        Dot(volume * medium.Traction(Vec.Unit(component), gradient, other.Gradient), other.Vertex)
                    )
                );
            }
        }
    }

    private void AddFace(BoundaryFace face)
    {
        var (condition, vertices) = (model.Boundaries[face.Boundary], model.Mesh.VerticesOf(face.Element, face.Side));
        var normal = model.Mesh.Face(face.Element, face.Side).Normal;
        var area = vertices is [var from, var to] ? (model.Mesh.Vertices[to] - model.Mesh.Vertices[from]).Length / 2 : 1;
        var isScalar = Phase == Phase.Fluid || model.IsAntiplane;
        var direction =
            condition is TractionBoundary traction ? traction.Direction
            : isScalar ? Vec.Unit(0)
            : -1 * normal;
        for (var index = 0; index < vertices.Length * Components; index++)
        {
            var (vertex, component) = (vertices[index / Components], index % Components);
            var unknown = vertex * Components + component;
            Damping[unknown] += condition.Damping(MediumOf(face.Element), normal) is { } matrix
                ? Dot(area * matrix[component], vertex)
                : default;
            if (condition.Fixes(Phase) && Fixed.GetValueOrDefault(unknown).Driver is null)
            {
                Fixed[unknown] = (condition as DrivenBoundary, direction[component]);
            }
            else if (condition is DrivenBoundary driven && !condition.Fixes(Phase))
            {
                Loads.Add((unknown, driven, driven.Amplitude * area * direction[component]));
            }
        }
    }

    private Row Dot(Vec weights, int vertex) =>
        Row.Sum(
            Enumerable.Range(0, Components).Select(component => weights[component] * Row.Of(vertex * Components + component))
        );
}
