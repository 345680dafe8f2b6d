namespace StreamSim.Cases.Hocon;

/// <summary>
/// Replaces every <c>${path}</c> of a document by its value, as the HOCON specification says. A substitution sees the final
/// value at its path, unless it is part of that value itself; then it sees what the key held before.
/// </summary>
internal sealed class Substitutions(ObjectNode root, bool seesEnvironment)
{
    /// <summary>The work that is charged for a failed substitution, which costs an exception.</summary>
    private const int FailureCost = 50;

    /// <summary>The substitutions and concatenations whose values are being looked up.</summary>
    private readonly HashSet<Node> underWay = [];

    /// <summary>The substitutions whose values are being copied into the result.</summary>
    private readonly HashSet<Node> beingCopied = [];

    private readonly Dictionary<Node, Node?> known = [];

    /// <summary>The stand-ins for values that could not be resolved. One is an error only if no later value hides it.</summary>
    private readonly Dictionary<Node, InputException> failures = [];

    private readonly Dictionary<ObjectNode, ILookup<string, Field>> indexes = [];
    private bool hasLookedBack;
    private long work;

    /// <summary>Which keys of a path may be matched in another letter case.</summary>
    private enum Leniency
    {
        None,
        Keywords,
        All,
    }

    public CaseVariables Variables { get; } = new(root);

    public ObjectNode Resolve()
    {
        var document = (ObjectNode)Expand(root, 0)!;
        if (failures.Count > 0)
        {
            ThrowIfFailed([document], []);
        }

        return document;
    }

    /// <summary>A copy of a default is the case's own value, which null can remove.</summary>
    private static Node? AsWrittenAt(Origin origin, Node? value) =>
        value switch
        {
            TextNode { Origin.File: Defaults.FileName } given => new TextNode(origin, given.Text, given.IsQuoted),
            ObjectNode { Origin.File: Defaults.FileName } given => new ObjectNode(origin, given.Fields),
            _ => value,
        };

    /// <summary>The value with no references left in it; null for an optional reference to nothing.</summary>
    private Node? Expand(Node node, int depth)
    {
        Spend(node, 1, depth);
        if (node is ObjectNode value)
        {
            var fields = new List<Field>();
            foreach (var field in value.Fields)
            {
                if (ExpandOrDefer(field.Value, depth + 1) is { } expanded)
                {
                    fields.Add(new Field(field.Key, expanded) { IsVariable = Variables.IsLocal(field) });
                }
            }

            return new ObjectNode(node.Origin, fields);
        }

        if (node is ListNode list)
        {
            return new ListNode(node.Origin, [.. list.Items.Select(item => Expand(item, depth + 1)).OfType<Node>()]);
        }

        if (node is TextNode)
        {
            return node;
        }

        if (!beingCopied.Add(node))
        {
            throw new InputException(node.Origin, "this substitution contains itself, in a cycle");
        }

        try
        {
            return Evaluate(node, depth + 1) is { } found ? Expand(found, depth + 1) : null;
        }
        finally
        {
            beingCopied.Remove(node);
        }
    }

    private Node? ExpandOrDefer(Node node, int depth)
    {
        try
        {
            return Expand(node, depth);
        }
        catch (InputException fault) when (work <= Limits.CaseValues)
        {
            work += FailureCost;
            var standIn = new TextNode(node.Origin, "unresolved");
            failures[standIn] = fault;
            return standIn;
        }
    }

    /// <summary>Throws the first failure among the values of one key that no later value hides.</summary>
    private void ThrowIfFailed(List<Node> values, IReadOnlyList<string> path)
    {
        var lastPlain = values.FindLastIndex(value => value is not ObjectNode);
        if (lastPlain >= 0 && failures.TryGetValue(values[lastPlain], out var fault))
        {
            throw fault;
        }

        foreach (var item in (values[^1] as ListNode)?.Items ?? [])
        {
            ThrowIfFailed([item], path);
        }

        var fields = values.Skip(lastPlain + 1).SelectMany(value => ((ObjectNode)value).Fields);
        foreach (var key in fields.GroupBy(field => KeyCase.Canonical(path, field.Key), field => field.Value))
        {
            ThrowIfFailed([.. key], [.. path, key.Key]);
        }
    }

    /// <summary>
    /// The text, list or object that a value stands for. An object's own fields are left unresolved, since they may refer to
    /// each other through it.
    /// </summary>
    private Node? Evaluate(Node node, int depth)
    {
        if (node is not (ReferenceNode or JoinNode))
        {
            return node;
        }

        if (known.TryGetValue(node, out var value))
        {
            return value;
        }

        Spend(node, 1, depth);
        if (!underWay.Add(node))
        {
            throw new InputException(node.Origin, "substitutions form a cycle");
        }

        try
        {
            value = node is JoinNode join ? Join(join, depth + 1) : Follow((ReferenceNode)node, depth + 1);
        }
        finally
        {
            underWay.Remove(node);
        }

        // A value that was found on behalf of another substitution may rest on that one's view of earlier values.
        if (underWay.Count == 0)
        {
            known[node] = value;
        }

        return value;
    }

    /// <summary>
    /// Looks in the included file that holds the reference, then in the whole case, then in the environment. A key in another
    /// letter case is taken only after those.
    /// </summary>
    private Node? Follow(ReferenceNode reference, int depth)
    {
        hasLookedBack = false;
        Node? Find(IReadOnlyList<string> path, Leniency leniency) => Lookup(reference, path, leniency, depth);
        if (reference.IsAppend)
        {
            var earlier = Find(reference.Path, Leniency.Keywords);
            return earlier is null or ListNode
                ? earlier
                : throw new InputException(reference.Origin, $"+= adds an item to a list, but {reference.Name} is not a list");
        }

        string[] local = [.. reference.Scope, .. reference.Path];
        var isIncluded = reference.Scope.Count > 0;
        var found = isIncluded ? Find(local, Leniency.None) : null;
        if (found is null && FromEnvironment(reference) is { } text && Find(reference.Path, Leniency.None) is null)
        {
            return text;
        }

        found ??= Find(reference.Path, Leniency.Keywords);
        found ??= isIncluded ? Find(local, Leniency.All) : null;
        found ??= Find(reference.Path, Leniency.All);
        if (found is not null || reference.IsOptional)
        {
            return AsWrittenAt(reference.Origin, found);
        }

        if (IsSetToNull(reference, reference.Path, depth) || (isIncluded && IsSetToNull(reference, local, depth)))
        {
            return new TextNode(reference.Origin, "null");
        }

        var cause = hasLookedBack ? "depends on itself, in a cycle, and has no earlier value" : "is not defined";
        throw new InputException(reference.Origin, $"${{{reference.Name}}} {cause}");
    }

    private TextNode? FromEnvironment(ReferenceNode reference)
    {
        var text = seesEnvironment && !reference.Name.Contains('\0') ? Environment.GetEnvironmentVariable(reference.Name) : null;
        return text is null ? null : new TextNode(reference.Origin, text, isQuoted: true);
    }

    private bool IsSetToNull(ReferenceNode reference, IReadOnlyList<string> path, int depth)
    {
        var parent = Walk(reference, [.. path.SkipLast(1)], Leniency.Keywords, depth, []) as ObjectNode;
        var last = parent?.Fields.LastOrDefault(field => field.Key == path[^1]);
        if (last?.Value is not TextNode { IsNull: true })
        {
            return false;
        }

        Variables.MarkUsed(path);
        return true;
    }

    private Node? Lookup(ReferenceNode reference, IReadOnlyList<string> path, Leniency leniency, int depth)
    {
        var spelled = new List<string>();
        var found = Walk(reference, path, leniency, depth, spelled);
        if (found is not null && !reference.IsAppend)
        {
            Variables.MarkUsed(spelled);
        }

        return found;
    }

    /// <param name="spelled">Receives the keys of the path as the document spells them.</param>
    private Node? Walk(ReferenceNode reference, IReadOnlyList<string> path, Leniency leniency, int depth, List<string> spelled)
    {
        Node? current = root;
        foreach (var key in path)
        {
            if (current is not ObjectNode parent)
            {
                return null;
            }

            var ignoresCase = leniency == Leniency.All || (leniency == Leniency.Keywords && KeyCase.IsKeyword(spelled, key));
            var assigned = Index(parent)[key].Where(field => ignoresCase || field.Key == key).ToList();
            current = Merge(assigned, depth);
            spelled.Add(assigned.LastOrDefault()?.Key ?? key);
            var mergedFields = assigned.Count > 1 && current is ObjectNode merged ? merged.Fields.Count : 0;
            Spend(reference, assigned.Count + mergedFields, depth);
        }

        return current;
    }

    /// <summary>
    /// The value that the assignments to one key give it. They are evaluated from the last, so that a hidden one never is.
    /// </summary>
    private Node? Merge(List<Field> assigned, int depth)
    {
        var earlier = assigned.Select(field => field.Value).TakeWhile(value => !underWay.Contains(value)).ToList();
        var isCut = hasLookedBack || earlier.Count < assigned.Count;
        var visible = new List<Node>();
        var index = earlier.Count;
        while (index > 0 && visible.LastOrDefault() is null or ObjectNode)
        {
            if (Evaluate(earlier[--index], depth) is { } value)
            {
                visible.Add(value);
            }
        }

        hasLookedBack = isCut;
        visible.Reverse();

        // Null brings a default back.
        return ObjectNode.Merge(earlier.Take(index).Where(value => value.Origin.File == Defaults.FileName).Concat(visible));
    }

    private ILookup<string, Field> Index(ObjectNode node) =>
        indexes.TryGetValue(node, out var index)
            ? index
            : indexes[node] = node.Fields.ToLookup(field => field.Key, StringComparer.OrdinalIgnoreCase);

    private Node? Join(JoinNode join, int depth)
    {
        List<Node> parts = [.. join.Parts.Select(part => Evaluate(part, depth)).OfType<Node>()];
        var values = parts.FindAll(part => part is not TextNode { IsSpace: true });
        if (values.TrueForAll(value => value is ObjectNode))
        {
            Spend(join, values.Sum(value => ((ObjectNode)value).Fields.Count), depth);
            return ObjectNode.Merge(values);
        }

        if (values.TrueForAll(value => value is TextNode))
        {
            Spend(join, parts.Sum(part => ((TextNode)part).Text.Length / 16), depth);
            return new TextNode(join.Origin, string.Concat(parts.Select(part => ((TextNode)part).Text)), isQuoted: true);
        }

        if (values.TrueForAll(value => value is ListNode))
        {
            return Expand(new ListNode(join.Origin, [.. values.SelectMany(value => ((ListNode)value).Items)]), depth);
        }

        throw new InputException(join.Origin, "text, a list and an object cannot be joined; is a comma or a new line missing?");
    }

    private void Spend(Node node, int values, int depth)
    {
        if ((work += values) > Limits.CaseValues)
        {
            throw new InputException(node.Origin, $"the case expands to more than {Limits.CaseValues:N0} values");
        }

        if (depth > 6 * Limits.Nesting)
        {
            throw new InputException(node.Origin, "substitutions form a cycle, or too long a chain");
        }
    }
}
