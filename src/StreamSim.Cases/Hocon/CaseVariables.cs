namespace StreamSim.Cases.Hocon;

/// <summary>The keys of a case that may exist only to be substituted, and which of them a substitution has used.</summary>
internal sealed class CaseVariables
{
    private readonly ObjectNode root;

    /// <summary>The fields at the top of included files that those files' own substitutions name.</summary>
    private readonly HashSet<Field> local = new(ReferenceEqualityComparer.Instance);

    /// <summary>The first two keys of each path that has been used. The second is null where the whole block has been.</summary>
    private readonly HashSet<(string First, string? Second)> used = [];

    public CaseVariables(ObjectNode root)
    {
        this.root = root;
        var references = ReferencesIn(root).Where(reference => !reference.IsAppend).ToList();
        TopLevel = [.. references.Select(reference => reference.Path[0])];
        var included = references.Where(reference => reference.Scope.Count > 0);
        foreach (var reference in included.DistinctBy(reference => (reference.Scope, reference.Path[0])))
        {
            local.UnionWith(FieldsAt([.. reference.Scope, reference.Path[0]]));
        }
    }

    /// <summary>The top-level keys that substitutions start from.</summary>
    public HashSet<string> TopLevel { get; }

    public bool IsLocal(Field field) => local.Contains(field);

    public void MarkUsed(IReadOnlyList<string> path)
    {
        var isInBlock = KeyCase.IsVariables(path[0]);
        used.Add(isInBlock ? (KeyCase.Variables, path.ElementAtOrDefault(1)) : (path[0], null));
        if (!KeyCase.IsKeyword([], path[0]))
        {
            TopLevel.Add(path[0]);
        }
    }

    /// <summary>Gives a note for each variable that no substitution takes, which may be a slip in its name.</summary>
    public void ReportUnused(Diagnostics diagnostics)
    {
        const string Message = "no substitution takes this value, so it has no effect";
        var block = used.Contains((KeyCase.Variables, null)) ? null : root.Find(KeyCase.Variables) as ObjectNode;
        foreach (var (key, value) in block?.Merged() ?? [])
        {
            if (!used.Contains((KeyCase.Variables, key)))
            {
                diagnostics.Add(Severity.Note, value.Origin, $"{KeyCase.Variables}.{key}", Message);
            }
        }

        foreach (var (key, value) in root.Merged())
        {
            if (TopLevel.Contains(key) && !KeyCase.IsKeyword([], key) && !used.Contains((key, null)))
            {
                diagnostics.Add(Severity.Note, value.Origin, key, Message);
            }
        }
    }

    private static IEnumerable<ReferenceNode> ReferencesIn(Node node) =>
        node switch
        {
            ReferenceNode reference => [reference],
            ObjectNode value => value.Fields.SelectMany(field => ReferencesIn(field.Value)),
            ListNode list => list.Items.SelectMany(ReferencesIn),
            JoinNode join => join.Parts.SelectMany(ReferencesIn),
            _ => [],
        };

    private static IEnumerable<Field> FieldsOf(Node node) =>
        node switch
        {
            ObjectNode value => value.Fields,
            JoinNode join => join.Parts.SelectMany(FieldsOf),
            _ => [],
        };

    private IEnumerable<Field> FieldsAt(IReadOnlyList<string> path)
    {
        var fields = root.Fields.Where(field => field.Key == path[0]);
        foreach (var key in path.Skip(1))
        {
            fields = fields.SelectMany(field => FieldsOf(field.Value)).Where(field => field.Key == key);
        }

        return fields;
    }
}
