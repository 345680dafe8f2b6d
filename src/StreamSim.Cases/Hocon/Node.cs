namespace StreamSim.Cases.Hocon;

/// <summary>A HOCON value and where it was written.</summary>
internal abstract class Node(Origin origin)
{
    public Origin Origin => origin;
}

/// <summary>A number, word or string. Its reader decides which.</summary>
internal sealed class TextNode(Origin origin, string text, bool isQuoted = false) : Node(origin)
{
    public string Text => text;

    public bool IsQuoted => isQuoted;

    public bool IsNull => !isQuoted && text == "null";

    public bool IsSpace => !isQuoted && string.IsNullOrWhiteSpace(text);
}

internal sealed class ListNode(Origin origin, IReadOnlyList<Node> items) : Node(origin)
{
    public IReadOnlyList<Node> Items => items;
}

internal sealed record Field(string Key, Node Value)
{
    /// <summary>Whether a substitution in an included file names it, so that it need not be a key that is read.</summary>
    public bool IsVariable { get; init; }
}

/// <summary>
/// An object as its assignments, in order. They are merged when a key is looked up, because only then is it known
/// whether the key is a keyword, whose case does not matter, or a user's name, whose case does.
/// </summary>
internal sealed class ObjectNode(Origin origin, IReadOnlyList<Field> fields) : Node(origin)
{
    public IReadOnlyList<Field> Fields => fields;

    /// <summary>
    /// HOCON's rule for a key assigned several times: objects merge, anything else replaces, and null removes all but a default.
    /// </summary>
    public static Node? Merge(IEnumerable<Node> values)
    {
        var all = values.ToList();
        if (all.FindLastIndex(value => value is TextNode { IsNull: true }) is >= 0 and var removal)
        {
            all = [.. all[..removal].Where(value => value.Origin.File == Defaults.FileName), .. all[(removal + 1)..]];
        }

        var objects = all[(all.FindLastIndex(value => value is not ObjectNode) + 1)..].Cast<ObjectNode>().ToList();
        if (objects.Count > 1)
        {
            var written = objects.Find(part => part.Origin.File != Defaults.FileName) ?? objects[0];
            return new ObjectNode(written.Origin, [.. objects.SelectMany(part => part.Fields)]);
        }

        return all.LastOrDefault();
    }

    public Node? Find(string keyword) =>
        Merge(fields.Where(field => field.Key.Equals(keyword, StringComparison.OrdinalIgnoreCase)).Select(field => field.Value));

    /// <summary>Every key with its merged value, in order of first mention.</summary>
    public IEnumerable<Field> Merged() =>
        fields
            .GroupBy(field => field.Key, field => field.Value)
            .Select(group => Merge(group) is { } value ? new Field(group.Key, value) : null)
            .OfType<Field>();
}

/// <summary><c>${path}</c>, or <c>${?path}</c> if it is optional.</summary>
internal sealed class ReferenceNode(Origin origin, IReadOnlyList<string> path, bool isOptional) : Node(origin)
{
    public IReadOnlyList<string> Path => path;

    public bool IsOptional => isOptional;

    public string Name => string.Join('.', path);

    /// <summary>The path of the object into which its file is included; empty for the case's own file.</summary>
    public IReadOnlyList<string> Scope { get; init; } = [];

    /// <summary>Whether it stands for the earlier value in <c>key += item</c>. Its path then starts at the case's root.</summary>
    public bool IsAppend { get; init; }
}

/// <summary>Values written side by side, to be joined once their references are known.</summary>
internal sealed class JoinNode(Origin origin, IReadOnlyList<Node> parts) : Node(origin)
{
    public IReadOnlyList<Node> Parts => parts;
}
