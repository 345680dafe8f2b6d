using System.Text.RegularExpressions;
using StreamSim.Cases.Hocon;
using StreamSim.Cases.Reading;

namespace StreamSim.Cases.Sweeps;

/// <summary>A key that a sweep sets, or one item of a list such as a position.</summary>
internal sealed partial record SweepTarget(string Text, IReadOnlyList<string> Keys, int? Item)
{
    public static SweepTarget? Read(string text, Section section, ObjectNode document)
    {
        var keys = HoconParser.TryPath(Bracketed().Replace(text, ".$1"));
        var fault =
            keys is null ? "is not a key, such as materials.rock.vs"
            : keys[0].Equals("sweep", StringComparison.OrdinalIgnoreCase) ? "is part of the sweep itself"
            : keys[0].Equals("vars", StringComparison.OrdinalIgnoreCase)
            && (Find(document, keys) ?? Find(document, keys[..^1]) as ListNode) is null
                ? "is not defined, so nothing can use it"
            : null;
        int? item = null;
        if (fault is null && Find(document, keys![..^1]) is ListNode { Items.Count: var count })
        {
            var axis =
                keys[^1].Length == 1 && count is 2 or 3
                    ? (count == 2 ? "xz" : "xyz").IndexOf(keys[^1], StringComparison.OrdinalIgnoreCase)
                    : -1;
            (item, keys) = (int.TryParse(keys[^1], out var index) ? index : axis, keys[..^1]);
            fault =
                item >= 0 && item < count
                    ? null
                    : $"is not one of that list's {count} items; end it with a number from 0, or an axis";
        }

        if (fault is not null)
        {
            section.Error("path", $"{Spelling.Quote(text)} {fault}");
        }

        return fault is null ? new SweepTarget(text, keys!, item) : null;
    }

    public bool IsSame(SweepTarget other) => Item == other.Item && Keys.SequenceEqual(other.Keys);

    /// <summary>The assignment of a value to it.</summary>
    /// <param name="document">Gives the case as it is so far, for the other items of a list.</param>
    public Field Assign(Node value, Func<ObjectNode> document)
    {
        if (Item is { } item)
        {
            value =
                Find(document(), Keys) is ListNode list && item < list.Items.Count
                    ? new ListNode(value.Origin, [.. list.Items.Select((old, index) => index == item ? value : old)])
                    : throw new InputException(value.Origin, $"{Spelling.Quote(Text)} is not an item of a list in this member");
        }

        return new Field(
            Keys[0],
            Keys.Skip(1).Reverse().Aggregate(value, (inner, key) => new ObjectNode(inner.Origin, [new Field(key, inner)]))
        );
    }

    private static Node? Find(ObjectNode document, IEnumerable<string> keys) =>
        keys.Aggregate((Node?)document, (node, key) =>
            node is ObjectNode parent
                ? parent.Merged().FirstOrDefault(field => field.Key == key)?.Value ?? parent.Find(key)
                : null
        );

    [GeneratedRegex(@"\[(\d+)\]$")]
    private static partial Regex Bracketed();
}
