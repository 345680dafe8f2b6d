using MathNet.Numerics.Integration;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Modes.Hermite;

/// <summary>
/// The Coons-Hermite functions on the reference square or cube, with N intervals along an axis and order 2N + 1. Each node has one for
/// its value, and then one for its slope along each axis. A function is Hermite's along one axis at a time, and Lagrange's along the rest.
/// </summary>
internal sealed class CoonsElement
{
    private readonly LobattoRule[] rules;

    public CoonsElement(IReadOnlyList<int> intervals)
    {
        (Dimension, rules) = (intervals.Count, [.. intervals.Select(count => new LobattoRule(count))]);
        Indexes = Tensor([.. intervals.Select(count => count + 1)]);
        Nodes = Array.ConvertAll(Indexes, index => Vec.From([.. index.Zip(rules, (i, rule) => rule.Nodes[i])]));
        GaussLegendreRule[] gauss = [.. intervals.Select(count => new GaussLegendreRule(-1, 1, 2 * count + 2))];
        Quadrature = Array.ConvertAll(
            Tensor([.. gauss.Select(rule => rule.Order)]),
            index =>
                (
                    index.Zip(gauss, (i, rule) => rule.GetWeight(i)).Aggregate((a, b) => a * b),
                    At(Vec.From([.. index.Zip(gauss, (i, rule) => rule.GetAbscissa(i))]))
                )
        );
    }

    public int Dimension { get; }

    /// <summary>Each node's place along every axis.</summary>
    public int[][] Indexes { get; }

    public Vec[] Nodes { get; }

    public (double Weight, (double Value, Vec Slope)[] Functions)[] Quadrature { get; }

    /// <summary>Every function and its slopes along the reference axes.</summary>
    public (double Value, Vec Slope)[] At(Vec xi)
    {
        var lines = rules.Select((rule, axis) => Line(rule, xi[axis])).ToList();
        var functions = new (double Value, Vec Slope)[Nodes.Length * (1 + Dimension)];
        foreach (var (node, index) in Indexes.Index())
        {
            void Add(int function, double weight, int special, int kind)
            {
                var factors = index.Select((i, axis) => lines[axis][axis == special ? kind : 0][i]).ToList();
                double Product(int along) =>
                    weight
                    * factors.Select((factor, axis) => axis == along ? factor.Slope : factor.Value).Aggregate((a, b) => a * b);
                ref var sum = ref functions[node * (1 + Dimension) + function];
                sum = (sum.Value + Product(-1), sum.Slope + Vec.From([.. Enumerable.Range(0, Dimension).Select(Product)]));
            }

            Add(0, 1 - Dimension, -1, 0);
            for (var axis = 0; axis < Dimension; axis++)
            {
                Add(0, 1, axis, 1);
                Add(1 + axis, 1, axis, 2);
            }
        }

        return functions;
    }

    /// <summary>L, then H = (1 − 2 L′(sᵢ)(s − sᵢ)) L², then K = (s − sᵢ) L².</summary>
    private static (double Value, double Slope)[][] Line(LobattoRule rule, double s)
    {
        (double Value, double Slope)[] lagrange = [.. rule.Values(s).Zip(rule.Slopes(s))];
        (double, double) TimesSquare(int i, double constant, double rate) =>
            (constant + rate * (s - rule.Nodes[i]), lagrange[i]) is var (line, (value, slope))
                ? (line * value * value, (rate * value + 2 * line * slope) * value)
                : default;
        return
        [
            lagrange,
            [.. lagrange.Select((_, i) => TimesSquare(i, 1, -2 * rule.Derivative[i][i]))],
            [.. lagrange.Select((_, i) => TimesSquare(i, 0, 1))],
        ];
    }

    private static int[][] Tensor(int[] counts) =>
        counts.Aggregate<int, int[][]>(
            [
                [],
            ],
            (indexes, count) => [.. from i in Enumerable.Range(0, count) from index in indexes select (int[])[.. index, i]]
        );
}
