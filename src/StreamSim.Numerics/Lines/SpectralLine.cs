using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Recurrences;

namespace StreamSim.Numerics.Lines;

/// <summary>
/// Spectral elements on a line or a network. Edges that share a node's value make a Kirchhoff junction. At degree one this is the
/// scheme of Semin (2009), with the improved junctions of its §5.
/// </summary>
internal sealed class SpectralLine : LineSystem
{
    private readonly LobattoRule rule;

    /// <summary>Those of each element's points.</summary>
    private readonly int[] nodes;
    private readonly Dictionary<(int Node, int Edge), int> atJunctions = [];
    private double largest;

    public SpectralLine(WaveModel model)
        : base(model)
    {
        var (mesh, network) = (model.Mesh, model.Mesh.Network);
        (rule, nodes) = (new LobattoRule(model.Degree), new int[mesh.ElementCount * (model.Degree + 1)]);
        var (atVertices, unit) = (new Dictionary<int, int>(), Stiffnesses(Array.ConvertAll(rule.Weights, _ => 1.0)));
        for (var element = 0; element < mesh.ElementCount; element++)
        {
            var (bounds, edge) = (mesh.BoundsOf(element), network?.EdgeAt(mesh.CentroidOf(element).X));
            for (var point = 0; point < rule.Count; point++)
            {
                var position = bounds.Min + (1 + rule.Nodes[point]) / 2 * bounds.Size;
                var vertex = point % model.Degree == 0 ? mesh.CornersOf(element)[point / model.Degree] : -1;
                nodes[element * rule.Count + point] =
                    vertex < 0 ? AddNode(position, element)
                    : atVertices.TryGetValue(vertex, out var known) ? known
                    : atVertices[vertex] =
                        (edge is { } on ? Junction(network!, on, position, element, 0.01 * bounds.Size.X) : null)
                        ?? AddNode(position, element);
            }

            AddElement(element, bounds.Size.X / 2, edge is { } index ? network!.Edges[index].Section : 1);
        }

        largest *= CreateMatrix
            .Dense<double>(rule.Count, rule.Count, (i, j) => unit[i][j] / Math.Sqrt(rule.Weights[i] * rule.Weights[j]))
            .L2Norm();
        foreach (var face in mesh.BoundaryFaces)
        {
            var medium = MediumAt(new MeshPoint(face.Element, new Vec(2 * face.Side - 1, 0)));
            AddBoundary(
                face,
                nodes[face.Element * rule.Count + face.Side * model.Degree],
                medium is IsotropicSolid solid ? solid with { Vp = Math.Sqrt(ModulusOf(solid) / solid.Density) } : medium,
                network?.Edges[network.EdgeAt(mesh.CentroidOf(face.Element).X)].Section ?? 1
            );
        }

        foreach (var (index, node) in (network?.Nodes ?? []).Index().Where(pair => pair.Item.Law is not null))
        {
            AddLaw(index, node.Law!);
        }
    }

    /// <summary>The node at each point of each element.</summary>
    public int[] ElementNodes => nodes;

    /// <summary>Each junction's law, and the nodes of its rows.</summary>
    public List<(int[] Nodes, JunctionLaw Law)> Laws { get; } = [];

    /// <summary>That of the stiffest element by itself. Junctions only lower it.</summary>
    public override double LargestEigenvalue => largest;

    public override (int Node, double Value, Vec Gradient)[] Basis(MeshPoint point)
    {
        var (slopes, half) = (rule.Slopes(point.Xi.X), Model.Mesh.BoundsOf(point.Element).Size.X / 2);
        return
        [
            .. rule.Values(point.Xi.X)
                .Select((value, index) => (nodes[point.Element * rule.Count + index], value, new Vec(slopes[index] / half, 0))),
        ];
    }

    /// <summary>The unknown of an edge's end; null for a place within the edge.</summary>
    private int? Junction(Network network, int index, Vec position, int element, double tolerance)
    {
        var edge = network.Edges[index];
        if (
            (
                position.X - edge.Start < tolerance ? edge.From
                : edge.Start + edge.Length - position.X < tolerance ? edge.To
                : -1
            )
            is not (>= 0 and var node)
        )
        {
            return null;
        }

        var key = (node, network.Nodes[node].Law?.Edges.Length > 1 ? index : -1);
        return atJunctions.TryGetValue(key, out var known) ? known : atJunctions[key] = AddNode(position, element);
    }

    private void AddLaw(int node, JunctionLaw law)
    {
        int[] ends =
            law.Edges.Length > 1 ? Array.ConvertAll(law.Edges, edge => atJunctions[(node, edge)]) : [atJunctions[(node, -1)]];
        Laws.Add((ends, law));
        foreach (var (row, end) in ends.Index())
        {
            Row RowOf(double[] matrix) =>
                Row.Sum(ends.Select((other, column) => matrix[row * ends.Length + column] * Row.Of(other)));
            (Mass[end], Stiffness[end], Averaged[end]) = (
                Mass[end] + RowOf(law.Inertia),
                Stiffness[end] + RowOf(law.Stiffness),
                RowOf(law.Stiffness)
            );
        }
    }

    /// <summary>The reference element's matrix for a modulus at each point.</summary>
    private double[][] Stiffnesses(double[] moduli)
    {
        var matrix = Array.ConvertAll(moduli, _ => new double[moduli.Length]);
        foreach (var (point, slopes) in rule.Derivative.Index())
        {
            for (var entry = 0; entry < moduli.Length * moduli.Length; entry++)
            {
                matrix[entry / moduli.Length][entry % moduli.Length] +=
                    rule.Weights[point] * moduli[point] * slopes[entry / moduli.Length] * slopes[entry % moduli.Length];
            }
        }

        return matrix;
    }

    /// <param name="half">Of its length.</param>
    private void AddElement(int element, double half, double section)
    {
        var (own, media) = (
            nodes[(element * rule.Count)..((element + 1) * rule.Count)],
            Array.ConvertAll(rule.Nodes, xi => MediumAt(new MeshPoint(element, new Vec(xi, 0))))
        );
        var fits = Array.ConvertAll(media, medium =>
            medium.Quality is { } quality
                ? Model.Relaxation?.Fit(Model.IsAntiplane ? quality.Qs : quality.Qp, quality.ReferenceFrequency)
                : null
        );
        double[] moduli =
        [
            .. media.Select(
                (medium, point) => section / half * ModulusOf(medium) * (Phase == Phase.Solid ? fits[point]?.Unrelaxed ?? 1 : 1)
            ),
        ];
        var inertias = Array.ConvertAll(media, medium => section * half * Model.InertiaOf(medium));
        Row[] Rows(double[] weights) => Array.ConvertAll(Stiffnesses(weights), row => Row.Of(own, row));
        largest = Math.Max(largest, moduli.Max() / inertias.Min());
        foreach (var (point, row) in Rows(moduli).Index())
        {
            (Stiffness[own[point]], Mass[own[point]]) = (
                Stiffness[own[point]] + row,
                Mass[own[point]] + rule.Weights[point] * inertias[point] * Row.Of(own[point])
            );
        }

        for (var mechanism = 0; mechanism < Defects.Length && fits[0] is not null; mechanism++)
        {
            var rows =
                Phase == Phase.Solid
                    ? Rows([.. moduli.Zip(fits, (modulus, fit) => modulus * fit!.Defects[mechanism])])
                    :
                    [
                        .. own.Select(
                            (node, point) =>
                                rule.Weights[point] * inertias[point] * fits[point]!.Defects[mechanism] * Row.Of(node)
                        ),
                    ];
            foreach (var (node, row) in own.Zip(rows))
            {
                Defects[mechanism][node] = Defects[mechanism].GetValueOrDefault(node) + row;
            }
        }
    }
}
