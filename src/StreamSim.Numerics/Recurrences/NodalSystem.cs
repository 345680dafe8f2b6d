using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;

namespace StreamSim.Numerics.Recurrences;

/// <summary>A node's share of a boundary face.</summary>
internal readonly record struct BoundaryNode(int Node, BoundaryCondition Condition, Medium Medium, Vec Normal, double Area);

/// <summary>
/// M u_tt + C u_t + K u = f as sparse rows, for a model of one phase. The unknowns run over the nodes, and within each over the
/// components.
/// </summary>
internal abstract class NodalSystem(WaveModel model)
{
    public WaveModel Model => model;

    public Phase Phase { get; } = model.Phases[0];

    public int Components => model.Components(Phase);

    /// <summary>Each node's place, and an element that it belongs to.</summary>
    public List<(Vec Position, int Element)> Nodes { get; } = [];

    public List<Row> Mass { get; } = [];

    public List<Row> Stiffness { get; } = [];

    public List<Row> Damping { get; } = [];

    public List<BoundaryNode> Boundary { get; } = [];

    /// <summary>The prescribed unknowns, and the boundary that prescribes each. A driven one wins at a corner.</summary>
    public Dictionary<int, BoundaryNode> Fixed { get; } = [];

    /// <summary>Each node that reaches a point, with its basis function and that function's gradient there.</summary>
    public abstract (int Node, double Value, Vec Gradient)[] Basis(MeshPoint point);

    /// <summary>The medium that its method sees at a point.</summary>
    public abstract Medium MediumAt(MeshPoint point);

    /// <summary>A scalar's derivative along an axis.</summary>
    public virtual Row Slope(MeshPoint point, int axis) =>
        Row.Sum(Basis(point).Select(term => term.Gradient[axis] * Row.Of(term.Node)));

    protected int AddNode(Vec position, int element)
    {
        Nodes.Add((position, element));
        for (var component = 0; component < Components; component++)
        {
            Mass.Add(default);
            Stiffness.Add(default);
            Damping.Add(default);
        }

        return Nodes.Count - 1;
    }

    protected void AddBoundary(BoundaryFace face, int node, Medium medium, double area)
    {
        var share = new BoundaryNode(
            node,
            model.Boundaries[face.Boundary],
            medium,
            model.Mesh.Face(face.Element, face.Side).Normal,
            area
        );
        Boundary.Add(share);
        for (int component = 0, unknown = node * Components; component < Components; component++, unknown++)
        {
            Damping[unknown] += share.Condition.Damping(medium, share.Normal) is { } matrix
                ? Dot(area * matrix[component], node)
                : default;
            if (share.Condition.Fixes(Phase) && Fixed.GetValueOrDefault(unknown).Condition is not DrivenBoundary)
            {
                Fixed[unknown] = share;
            }
        }
    }

    protected Row Dot(Vec weights, int node) =>
        Row.Sum(Enumerable.Range(0, Components).Select(component => weights[component] * Row.Of(node * Components + component)));
}
