using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Cases.Networks;

/// <summary>Places on a network, as a case gives them: a node, or an edge and distances from its first node.</summary>
internal static class NetworkPlaces
{
    /// <summary>Empty after an error.</summary>
    /// <param name="network">Null if that is wrong.</param>
    /// <param name="allowsMany">Whether a count may spread several along an edge.</param>
    public static List<Place> Read(Section section, Network? network, bool allowsMany = false)
    {
        List<Place> Along(NetworkEdge edge, IEnumerable<double> distances) =>
            [
                .. distances.Select(distance => new Place(new Vec(edge.Start + distance, 0), false, (severity, message) =>
                    section.Report(severity, "", message)
                )),
            ];
        var (isNode, isSpread) = (section.Has("node"), allowsMany && section.Has("count"));
        if (network is null || isNode == section.Has("edge"))
        {
            section.Allow("distance", "position");
            return network is null
                ? []
                : Refuse(section, "", "on a network, needs a node, or else an edge and a distance along it");
        }

        if (section.Text(isNode ? "node" : "edge") is not { } name)
        {
            return [];
        }

        if (isNode)
        {
            var node = Array.FindIndex(network.Nodes, known => known.Name == name);
            return node < 0
                    ? Refuse(
                        section,
                        "node",
                        $"the network has no node {Spelling.Quote(name)}; {Spelling.Suggest(name, network.Nodes.Select(known => known.Name))}"
                    )
                : network.Nodes[node].Law?.Edges.Length > 1
                    ? Refuse(section, "node", "each edge has its own value at this junction, so give an edge and a distance")
                : Array.Find(network.Edges, edge => edge.From == node || edge.To == node) is { } first
                    ? Along(first, [first.From == node ? 0 : first.Length])
                : [];
        }

        section.Allow("distance");
        if (Array.Find(network.Edges, known => known.Name == name) is not { } along)
        {
            return Refuse(
                section,
                "edge",
                $"the network has no edge {Spelling.Quote(name)}; {Spelling.Suggest(name, network.Edges.Select(known => known.Name))}"
            );
        }

        if (isSpread)
        {
            section.NoteUnused("a count spreads the receivers from end to end", "distance");
        }

        var number = isSpread
            ? section.Number("count", Measure.Ratio, Bound.Whole(2, Limits.Receivers))
            : section.Number(
                "distance",
                Measure.Length,
                new Bound(
                    distance => distance >= 0 && distance <= (1 + 1e-9) * along.Length,
                    $"be from 0 to the edge's length, {along.Length:G6} m"
                )
            );
        return double.IsNaN(number)
            ? []
            : Along(along, isSpread ? BoxMesher.Divide(0, along.Length, (int)number - 1) : [Math.Min(number, along.Length)]);
    }

    private static List<Place> Refuse(Section section, string key, string message)
    {
        section.Error(key, message);
        return [];
    }
}
