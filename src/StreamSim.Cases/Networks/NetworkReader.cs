using StreamSim.Cases.Inputs;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Cases.Networks;

/// <summary>The <c>mesh.network</c> of a case.</summary>
internal sealed class NetworkReader : IMeshSource
{
    private readonly Section section;
    private readonly bool isTorsion;
    private readonly double? cellSize;
    private readonly Dictionary<string, int> nodes = [];
    private List<EdgeEntry> entries = [];

    public NetworkReader(Section network, bool isTorsion)
    {
        (section, this.isTorsion) = (network, isTorsion);
        cellSize = section.OptionalNumber("element-size", Measure.Length, Bound.Positive);
        Network = section.Diagnostics.Attempt(Read);
    }

    /// <summary>Null if it has errors.</summary>
    public Network? Network { get; }

    public int? Dimension => 1;

    public Box? Bounds => null;

    public bool SizesItself => cellSize is null;

    public double TopAt(Vec position) => 0;

    public LabelledMesh? Build(MeshDemand demand)
    {
        if (Network is null || cellSize is double.NaN || (cellSize ?? demand.Crossing) is null)
        {
            return null;
        }

        var materials = demand.Materials.Select(entry => entry.Material).ToList();
        var chosen = entries.ConvertAll(entry =>
            entry.Material.Length == 0 && materials.Count == 1
                ? 0
                : materials.FindIndex(material => material.Name == entry.Material)
        );
        foreach (var (entry, _) in entries.Zip(chosen).Where(pair => pair.Second < 0).Take(Limits.ListedCells))
        {
            entry.Error(
                entry.Material.Length == 0
                    ? "needs a material, since the case has several"
                    : $"there is no material {Spelling.Quote(entry.Material)}; {Spelling.Suggest(entry.Material, materials.Select(material => material.Name))}"
            );
        }

        if (chosen.Contains(-1))
        {
            return null;
        }

        NetworkAdvice.OnMaterials(demand.Materials, chosen);
        var cells = Network
            .Edges.Zip(chosen, (edge, material) =>
                Math.Max(
                    1,
                    Math.Ceiling(
                        edge.Length / (cellSize ?? demand.Crossing!.Value * materials[material].Typical.SlowestSpeed) - 1e-9
                    )
                )
            )
            .ToList();
        return demand.Fits(cells.Sum())
            ? new LabelledMesh(
                Network.ToMesh([.. cells.Select(count => (int)count)], [.. chosen]),
                [],
                [.. Network.Nodes.Select(node => new[] { node.Name })]
            )
            : null;
    }

    private Network? Read()
    {
        var (before, described) = (section.Diagnostics.ErrorCount, section.Child("nodes").Named());
        var positions = described
            .Where(node => node.Section.Has("position"))
            .ToDictionary(
                node => node.Name,
                node =>
                    Vec.From(
                        node.Section.Numbers("position", Measure.Length, Bound.Between(-1e12, 1e12), 1, 2, 3) ?? [double.NaN]
                    )
            );
        described.ForEach(node => node.Section.Allow("edges", "stiffness", "inertia"));
        entries =
        [
            .. section.Child("edges").Named().Select(edge => EdgeEntry.Read(edge.Name, edge.Section)),
            .. section.Has("file") ? section.Table("file", file => EdgeEntry.ReadTable(file, section.Diagnostics)) ?? [] : [],
        ];
        var names = new HashSet<string>();
        var edges = entries.ConvertAll(entry =>
            (From: NodeOf(entry.From), To: NodeOf(entry.To), Length: entry.Check(positions, names))
        );
        foreach (
            var (name, node) in described.Where(node => !nodes.ContainsKey(node.Name) && section.Diagnostics.ErrorCount == before)
        )
        {
            node.Error("", $"no edge reaches this node; {Spelling.Suggest(name, nodes.Keys)}");
        }

        if (section.Diagnostics.ErrorCount > before || entries.Count == 0)
        {
            return section.Diagnostics.ErrorCount > before
                ? null
                : throw new InputException(section.Origin, "a network needs edges, or a file of them");
        }

        var walk = new NetworkWalk(nodes.Count, edges);
        if (entries.Where((_, index) => walk.Places[edges[index].From] is null).FirstOrDefault() is { } apart)
        {
            apart.Error(
                $"its node {Spelling.Quote(apart.From)} is not connected to {Spelling.Quote(entries[0].From)}; {walk.Places.Count(place => place is null):N0} nodes are not"
            );
            return null;
        }

        var laid = Lay(walk.Order.Select(index => (entries[index], edges[index])));
        entries = walk.Order.ConvertAll(index => entries[index]);
        var touching = laid.Index()
            .SelectMany(pair => new[] { (Node: pair.Item.From, pair), (Node: pair.Item.To, pair) })
            .ToLookup(end => end.Node, end => (end.pair.Item.Name, end.pair.Index));
        var laws = described.ToDictionary(
            node => node.Name,
            node => JunctionReader.Read(node.Section, [.. touching[nodes[node.Name]]])
        );
        var isPlaced = positions.Count == nodes.Count;
        if (!isPlaced && entries.TrueForAll(entry => entry.Length is not null))
        {
            described.ForEach(node =>
                node.Section.NoteUnused("the edges have lengths, and other nodes have no position", "position")
            );
        }

        return new Network(
            [
                .. nodes.Select(node => new NetworkNode(
                    node.Key,
                    isPlaced ? positions[node.Key] : walk.Places[node.Value]!.Value,
                    laws.GetValueOrDefault(node.Key)
                )),
            ],
            [.. laid]
        );
    }

    private int NodeOf(string name) => nodes.TryAdd(name, nodes.Count) ? nodes.Count - 1 : nodes[name];

    /// <summary>Puts the edges along one axis, with gaps that keep a point at one edge's end out of the next.</summary>
    private List<NetworkEdge> Lay(IEnumerable<(EdgeEntry Entry, (int From, int To, double Length) Edge)> edges)
    {
        var (laid, start) = (new List<NetworkEdge>(), 0.0);
        foreach (var (entry, (from, to, length)) in edges)
        {
            start += laid.Count == 0 ? 0 : laid[^1].Length + 0.01 * (laid[^1].Length + length);
            laid.Add(new NetworkEdge(entry.Name, from, to, length, entry.SectionFor(isTorsion), start));
        }

        return laid;
    }
}
