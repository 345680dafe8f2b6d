using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;

namespace StreamSim.Numerics.Sheets;

/// <summary>
/// Lets a plate's three unknowns at a node share one mass m. The rotations are θ = P ψ, with P = √(m / I) times the projection
/// on those that a support leaves free; and the deflection has a factor that is zero where it is supported.
/// </summary>
internal sealed class PlateFrames
{
    /// <summary>Supported edges that meet at more than 25° make a corner; at less, they stand for a smooth curve.</summary>
    public const double CornerCosine = 0.9;

    private readonly int points;
    private readonly int[] nodes;
    private readonly double[] masses;
    private readonly double[] inertias;
    private readonly Dictionary<int, Vec> normals = [];

    public PlateFrames(WaveModel model, ReferenceElement reference)
    {
        var mesh = model.Mesh;
        (points, nodes) = (reference.PointCount, NodeNumbering.Of(mesh, reference));
        (masses, inertias) = (new double[nodes.Max() + 1], new double[nodes.Max() + 1]);
        for (var element = 0; element < mesh.ElementCount; element++)
        {
            var (shape, plate) = (mesh.ShapeOf(element), (Plate)model.MaterialOf(element).Typical);
            for (var point = 0; point < points; point++)
            {
                var area = reference.Weights[point] * shape.Jacobian(reference.Points[point]).Determinant;
                masses[nodes[element * points + point]] += area * plate.Inertia;
                inertias[nodes[element * points + point]] += area * plate.RotaryInertia;
            }
        }

        foreach (var face in mesh.BoundaryFaces.Where(face => model.Boundaries[face.Boundary] == BoundaryCondition.Supported))
        {
            foreach (var (point, _, area) in reference.Surface(mesh.ShapeOf(face.Element), face.Side))
            {
                var (node, normal) = (nodes[face.Element * points + point], area / area.Length);
                var other = normals.GetValueOrDefault(node, normal);
                normals[node] = other.Dot(normal) < CornerCosine ? default : (other + normal) / (other + normal).Length;
            }
        }
    }

    public bool IsSupported(int element, int point) => normals.ContainsKey(nodes[element * points + point]);

    /// <summary>
    /// A support leaves at most one of a node's three unknowns independent. This is the share of the mass that each then has.
    /// </summary>
    public double[] Shares(int element, int point) =>
        !normals.TryGetValue(nodes[element * points + point], out var n) ? [1, 1, 1]
        : Math.Abs(n.X) > Math.Abs(n.Y) ? [0, n.X * n.X, 0]
        : [0, 0, n.Y * n.Y];

    /// <summary>The deflection's factor, and then P₁₁, P₁₂ and P₂₂.</summary>
    public double[] At(int element, int point)
    {
        var node = nodes[element * points + point];
        var scale = Math.Sqrt(masses[node] / inertias[node]);
        return normals.TryGetValue(node, out var n)
            ? [0, scale * n.X * n.X, scale * n.X * n.Y, scale * n.Y * n.Y]
            : [1, scale, 0, scale];
    }
}
