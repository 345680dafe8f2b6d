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
            && Find(document, keys) is null
            && ItemsOf(Find(document, keys[..^1]), keys[^1]) is null
                ? "is not defined, so nothing can use it"
            : null;
        int? item = null;
        if (fault is null && ItemsOf(Find(document, keys![..^1]), keys[^1]) is { Count: var count })
        {
            var last = keys[^1].ToLowerInvariant();
            keys = keys[..^1];
            var hasDepth = IsBesideDepth(document, keys);
            var axes = AxesOf(count, hasDepth);
            item = int.TryParse(last, out var index) ? index : Array.IndexOf(axes, last);
            var depthPath = string.Join('.', [.. keys[..^1], "depth"]);
            if (hasDepth && last == "z" && count == 2)
            {
                item = 1;
                section.Warn("path", $"{Spelling.Quote(text)} sets y, since a depth stands in for z; sweep {depthPath} for that");
            }
            else if (hasDepth && last == "z" && count == 1)
            {
                fault = $"does not exist, since a depth stands in for z; sweep {depthPath}";
            }
            else if (last == "y" && count == 2 && KeyCase.IsVariables(keys[0]))
            {
                // A variable of two numbers may be the horizontal part of a position in 3D.
                item = 1;
            }
            else if (item < 0 || item >= count)
            {
                fault =
                    $"is not one of that list's {Wording.Count(count, "item")}; end it with a number from 0"
                    + (axes.Length > 0 ? $", or with {string.Join(" or ", axes)}" : "");
            }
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
                ItemsOf(Find(document(), Keys), $"{item}") is { } items && item < items.Count
                    ? new ListNode(value.Origin, [.. items.Select((old, index) => index == item ? value : old)])
                    : throw new InputException(value.Origin, $"{Spelling.Quote(Text)} is not an item of a list in this member");
        }

        return new Field(
            Keys[0],
            Keys.Skip(1).Reverse().Aggregate(value, (inner, key) => new ObjectNode(inner.Origin, [new Field(key, inner)]))
        );
    }

    /// <summary>The items of a list; null for any other value. A list of one may be written without brackets.</summary>
    /// <param name="selector">The key with which the path goes on.</param>
    private static IReadOnlyList<Node>? ItemsOf(Node? value, string selector) =>
        value switch
        {
            ListNode list => list.Items,
            TextNode when selector is "x" or "X" or "0" => [value],
            _ => null,
        };

    /// <summary>Whether a list is a position that gives only the horizontal coordinates.</summary>
    private static bool IsBesideDepth(ObjectNode document, List<string> keys) =>
        keys[^1].ToLowerInvariant() is "position" or "from" or "to" && Find(document, [.. keys[..^1], "depth"]) is not null;

    private static string[] AxesOf(int count, bool hasDepth) =>
        count switch
        {
            1 => ["x"],
            2 => hasDepth ? ["x", "y"] : ["x", "z"],
            3 => ["x", "y", "z"],
            _ => [],
        };

    private static Node? Find(ObjectNode document, IEnumerable<string> keys) =>
        keys.Aggregate((Node?)document, (node, key) =>
            node is ObjectNode parent
                ? parent.Merged().FirstOrDefault(field => field.Key == key)?.Value ?? parent.Find(key)
                : null
        );

    [GeneratedRegex(@"\[(\d+)\]$")]
    private static partial Regex Bracketed();
}
