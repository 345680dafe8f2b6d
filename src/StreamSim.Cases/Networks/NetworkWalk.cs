using StreamSim.Numerics.Geometry;

namespace StreamSim.Cases.Networks;

/// <summary>
/// A depth-first walk of a graph from its first edge. It orders the edges so that neighbours stay together, and lays the nodes
/// out as a tree: x is the distance walked, and each branch that ends takes the next row.
/// </summary>
internal sealed class NetworkWalk
{
    public NetworkWalk(int nodeCount, IReadOnlyList<(int From, int To, double Length)> edges)
    {
        var touching = edges
            .Index()
            .SelectMany(pair => new[] { (Node: pair.Item.From, pair.Index), (Node: pair.Item.To, pair.Index) })
            .ToLookup(end => end.Node, end => end.Index);
        var (pending, isTaken, rows, last) = (new Stack<(int Node, int Edge)>(), new bool[edges.Count], 0, edges[0].From);
        Places = new Vec?[nodeCount];
        Reach(last, default);
        while (pending.TryPop(out var next))
        {
            var (edge, at) = (edges[next.Edge], Places[next.Node]!.Value);
            if (!isTaken[next.Edge])
            {
                isTaken[next.Edge] = true;
                Order.Add(next.Edge);
                if (edge.From + edge.To - next.Node is var other && Places[other] is null)
                {
                    rows += next.Node == last ? 0 : 1;
                    Reach(last = other, new Vec(at.X + edge.Length, rows));
                }
            }
        }

        // The rows fill a third of the width.
        var spacing = Places.Max(place => place?.X ?? 0) / (3 * Math.Max(1, rows));
        Places = Array.ConvertAll(Places, place => place is { } at ? at with { Y = spacing * at.Y } : place);

        void Reach(int node, Vec place)
        {
            Places[node] = place;
            foreach (var edge in touching[node].Reverse())
            {
                pending.Push((node, edge));
            }
        }
    }

    /// <summary>The edges that were reached.</summary>
    public List<int> Order { get; } = [];

    /// <summary>Null for a node that was not.</summary>
    public Vec?[] Places { get; }
}
