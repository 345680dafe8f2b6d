namespace StreamSim.Cases.Hocon;

/// <summary>Replaces every <c>${path}</c> of a document by the value at that path, or else by the environment variable.</summary>
internal sealed class Substitutions(ObjectNode root, bool seesEnvironment)
{
    private readonly HashSet<Node> underWay = [];
    private readonly Dictionary<ObjectNode, ILookup<string, Node>> indexes = [];
    private long work;

    /// <summary>The top-level keys that references start from, which may exist for no other purpose.</summary>
    public HashSet<string> Referenced { get; } = [];

    public ObjectNode Resolve() => (ObjectNode)Expand(root, 0)!;

    /// <summary>The value with no references left in it; null for an optional reference to nothing.</summary>
    private Node? Expand(Node node, int depth)
    {
        Spend(node, 1);
        if (depth > 3 * Limits.Nesting)
        {
            throw new InputException(node.Origin, "substitutions form a cycle, or too long a chain");
        }

        switch (node)
        {
            case ObjectNode value:
                return new ObjectNode(
                    node.Origin,
                    [
                        .. value
                            .Fields.Select(field =>
                                Expand(field.Value, depth + 1) is { } expanded ? new Field(field.Key, expanded) : null
                            )
                            .OfType<Field>(),
                    ]
                );
            case ListNode list:
                return new ListNode(node.Origin, [.. list.Items.Select(item => Expand(item, depth + 1)).OfType<Node>()]);
            case ReferenceNode or JoinNode:
                underWay.Add(node);
                var result = node is JoinNode join
                    ? Join(join, [.. join.Parts.Select(part => Expand(part, depth + 1)).OfType<Node>()])
                    : Follow((ReferenceNode)node, depth + 1);
                underWay.Remove(node);
                return result;
            default:
                return node;
        }
    }

    private Node? Follow(ReferenceNode reference, int depth)
    {
        Referenced.Add(reference.Path[0]);
        Node? current = root;
        var metItself = false;
        foreach (var key in reference.Path)
        {
            var assigned = current is ObjectNode parent ? Index(parent)[key].ToList() : [];

            // A value that refers to its own key sees what the key held before.
            var earlier = assigned.TakeWhile(value => !underWay.Contains(value)).ToList();
            metItself |= earlier.Count < assigned.Count;
            current = ObjectNode.Merge(
                earlier.Select(value => value is ObjectNode ? value : Expand(value, depth)).OfType<Node>()
            );
            Spend(reference, assigned.Count + (assigned.Count > 1 && current is ObjectNode merged ? merged.Fields.Count : 0));
        }

        // A copy of a default is the case's own, and null can remove it.
        current = current switch
        {
            TextNode { Origin.File: Defaults.FileName } given => new TextNode(reference.Origin, given.Text, given.IsQuoted),
            ObjectNode { Origin.File: Defaults.FileName } given => new ObjectNode(reference.Origin, given.Fields),
            _ => current,
        };
        var name = string.Join('.', reference.Path);
        return current is not null ? Expand(current, depth)
            : seesEnvironment && !metItself && !name.Contains('\0') && Environment.GetEnvironmentVariable(name) is { } text
                ? new TextNode(reference.Origin, text, true)
            : reference.IsOptional ? null
            : throw new InputException(
                reference.Origin,
                metItself ? $"${{{name}}} depends on itself, in a cycle" : $"${{{name}}} is not defined"
            );
    }

    private ILookup<string, Node> Index(ObjectNode node) =>
        indexes.TryGetValue(node, out var index)
            ? index
            : indexes[node] = node.Fields.ToLookup(field => field.Key, field => field.Value, StringComparer.OrdinalIgnoreCase);

    private Node? Join(JoinNode join, List<Node> parts)
    {
        var values = parts.FindAll(part => part is not TextNode { IsSpace: true });
        if (values.Count > 0 && values.TrueForAll(value => value is TextNode))
        {
            Spend(join, parts.Sum(part => ((TextNode)part).Text.Length / 16));
            return new TextNode(join.Origin, string.Concat(parts.Select(part => ((TextNode)part).Text)), isQuoted: true);
        }

        return values.TrueForAll(value => value is ObjectNode) ? ObjectNode.Merge(values)
            : values.TrueForAll(value => value is ListNode)
                ? new ListNode(join.Origin, [.. values.SelectMany(value => ((ListNode)value).Items)])
            : throw new InputException(
                join.Origin,
                "text, a list and an object cannot be joined; is a comma or a new line missing?"
            );
    }

    private void Spend(Node node, int values)
    {
        if ((work += values) > Limits.CaseValues)
        {
            throw new InputException(node.Origin, $"the case expands to more than {Limits.CaseValues:N0} values");
        }
    }
}
