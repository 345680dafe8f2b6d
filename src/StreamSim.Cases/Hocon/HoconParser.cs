using StreamSim.Cases.Inputs;

namespace StreamSim.Cases.Hocon;

/// <summary>Reads the file that an <c>include</c> names.</summary>
internal delegate ObjectNode Includer(string path, Origin origin, IncludeSite site);

/// <summary>The place in a document at which a file is included.</summary>
/// <param name="Depth">The number of brackets, keys and includes round it.</param>
/// <param name="Path">The keys that lead to it; null inside a list, whose items have no path.</param>
internal sealed record IncludeSite(int Depth, IReadOnlyList<string>? Path)
{
    public static IncludeSite Root { get; } = new(0, []);
}

/// <summary>
/// A strict HOCON parser that keeps each value's line. Akka's own accepts unbalanced brackets and reads <c>1,5</c> as 1,
/// so users' files never reach it.
/// </summary>
internal sealed class HoconParser(HoconScanner input, Includer include, IncludeSite site)
{
    private int depth = site.Depth;

    /// <summary>The keys that lead to the value that is being read.</summary>
    private IReadOnlyList<string> location = site.Path ?? [];

    private bool isInList = site.Path is null;

    /// <param name="firstLine">Zero for text that has no lines, such as an option on the command line.</param>
    public static ObjectNode Parse(string text, string file, Includer include, IncludeSite? site = null, int firstLine = 1) =>
        new HoconParser(new HoconScanner(text, file, firstLine), include, site ?? IncludeSite.Root).Document();

    /// <summary>The keys of a dotted path; null if the text is anything else.</summary>
    public static List<string>? TryPath(string text)
    {
        try
        {
            var scanner = new HoconScanner(text.Trim(), "", 0);
            var keys = new HoconParser(scanner, (_, origin, _) => new ObjectNode(origin, []), IncludeSite.Root).Path();
            return scanner.AtEnd && keys.Count <= Limits.Nesting ? keys : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private ObjectNode Document()
    {
        input.SkipLines();
        var root = input.Next == '{' ? Object() : Fields(input.Here, isBraced: false);
        input.SkipLines();
        return input.AtEnd ? root : throw input.Fault("there is text after the closing \"}\"");
    }

    private ObjectNode Object()
    {
        var opened = input.Here;
        input.Take("{");
        return Fields(opened, isBraced: true);
    }

    private ObjectNode Fields(Origin opened, bool isBraced)
    {
        Descend(1);
        var fields = new List<Field>();
        for (input.SkipLines(); !(isBraced && input.Take("}")) && (isBraced || !input.AtEnd); EndItem('}'))
        {
            if (input.AtEnd)
            {
                throw new InputException(opened, "the \"{\" on this line is never closed");
            }

            fields.AddRange(Include() ?? [Assignment()]);
        }

        depth--;
        return new ObjectNode(opened, fields);
    }

    private IReadOnlyList<Field>? Include()
    {
        if (!input.LooksAt("include") || input.Peek(7) is not (' ' or '\t' or '"'))
        {
            return null;
        }

        var origin = input.Here;
        input.Take("include");
        input.SkipSpace();
        var brackets = (input.Take("required(") ? 1 : 0) + (input.Take("file(") ? 1 : 0);
        var path = input.Next == '"' ? input.QuotedString() : throw input.Fault("an include takes a file's name in quotes");
        return input.Take(new string(')', brackets))
            ? include(path, origin, new IncludeSite(depth, isInList ? null : location)).Fields
            : throw input.Fault("a \")\" is missing");
    }

    private Field Assignment()
    {
        var origin = input.Here;
        var path = Path();
        var isAppend = input.Take("+=");
        var isAssigned = isAppend || input.Take("=") || input.Take(":");

        // HOCON lets the value start on a later line. Only brackets may, or a forgotten value would swallow the next key.
        var isOnLaterLine = input.SkipLines();
        if (input.Next != '{' && (!isAssigned || (isOnLaterLine && input.Next != '[')))
        {
            var cause = $"{Spelling.Quote(string.Join('.', path))} needs \"=\" and a value";
            throw isOnLaterLine ? new InputException(origin, cause) : input.Fault(cause);
        }

        Descend(path.Count - 1);
        var parent = location;
        location = [.. parent, .. path];
        var value = isAppend ? Appended(Value(), origin) : Value();
        location = parent;
        depth -= path.Count - 1;
        if (input.Next == ',' && value is TextNode { IsQuoted: false, Text: ['(', .. var rest] } && Numbers.TryParse(rest, out _))
        {
            throw input.Fault("a list takes square brackets, as in [800, -150]");
        }

        if (input.Next == ',' && char.IsAsciiDigit(input.Peek(-1)) && char.IsAsciiDigit(input.Peek(1)))
        {
            throw input.Fault(
                $"{string.Join('.', path)}: write a decimal point, not a decimal comma, and no comma between thousands"
            );
        }

        for (var level = path.Count - 1; level > 0; level--)
        {
            value = new ObjectNode(origin, [new Field(path[level], value)]);
        }

        return new Field(path[0], value);
    }

    /// <summary><c>key += item</c> is short for <c>key = ${?key} [item]</c>.</summary>
    private JoinNode Appended(Node item, Origin origin)
    {
        if (isInList)
        {
            throw new InputException(origin, "+= cannot be used inside a list");
        }

        var earlier = new ReferenceNode(origin, location, isOptional: true) { IsAppend = true };
        return new JoinNode(origin, [earlier, new ListNode(origin, [item])]);
    }

    private List<string> Path()
    {
        var path = new List<string>();
        do
        {
            var (key, space) = ("", "");
            while ((input.Next == '"' ? input.QuotedString() : input.Word(isKey: true)) is { Length: > 0 } piece)
            {
                (key, space) = (key + space + piece, input.SkipSpace());
                if (key.Length > 1000)
                {
                    throw input.Fault("this key is longer than 1000 characters");
                }
            }

            path.Add(key.Length > 0 ? key : throw Unexpected("a key"));
        } while (input.Take("."));
        return path;
    }

    private Node Value()
    {
        var (origin, parts, space) = (input.Here, new List<Node>(), "");
        for (; Part() is { } part; space = input.SkipSpace())
        {
            parts.AddRange(space.Length > 0 ? [new TextNode(origin, space), part] : [part]);
        }

        return input.Next == '=' ? throw input.Fault("a comma or a new line must come between two keys")
            : parts.Count == 0 ? throw Unexpected("a value")
            : parts.Count == 1 ? parts[0]
            : new JoinNode(origin, parts);
    }

    private Node? Part()
    {
        var origin = input.Here;
        if (input.Take("${"))
        {
            var isOptional = input.Take("?");
            var path = Path();
            return input.Take("}")
                ? new ReferenceNode(origin, path, isOptional) { Scope = ScopeOf(path) }
                : throw input.Fault("this \"${\" is never closed");
        }

        return input.Next switch
        {
            '{' => Object(),
            '[' => List(),
            '"' => new TextNode(origin, input.QuotedString(), isQuoted: true),
            _ => input.Word(isKey: false) is { Length: > 0 } word ? new TextNode(origin, word) : null,
        };
    }

    /// <summary>
    /// The path under which a reference in an included file is looked up first. In <c>wavelet.file = ${wavelet}</c> that would
    /// give the object that holds the reference, so only the case's root can be meant.
    /// </summary>
    private IReadOnlyList<string> ScopeOf(List<string> path)
    {
        var scope = site.Path ?? [];
        var within = location.Skip(scope.Count).ToList();
        var isInsideTarget = within.Take(path.Count).SequenceEqual(path) && (within.Count > path.Count || isInList);
        return isInsideTarget ? [] : scope;
    }

    private ListNode List()
    {
        var (opened, items) = (input.Here, new List<Node>());
        var wasInList = isInList;
        isInList = true;
        input.Take("[");
        Descend(1);
        try
        {
            for (input.SkipLines(); !input.Take("]"); EndItem(']'))
            {
                items.Add(input.AtEnd || input.Next == '}' ? throw Unclosed() : Value());
            }
        }
        catch (InputException)
            when (input.Next == '=' && input.Here != opened && items.TrueForAll(item => item is not ObjectNode))
        {
            throw Unclosed();
        }

        depth--;
        isInList = wasInList;
        return new ListNode(opened, items);

        InputException Unclosed() => new(opened, "the \"[\" on this line is never closed");
    }

    private void EndItem(char closer)
    {
        var isSeparated = input.SkipLines() | input.Take(",");
        input.SkipLines();
        if (!isSeparated && !input.AtEnd && input.Next != closer && input.Next != '}')
        {
            throw Unexpected("a comma or a new line");
        }
    }

    private InputException Unexpected(string expected) =>
        input.Fault(
            input.Next switch
            {
                '“' or '”' => "write straight quotes (\"), not curly ones",
                '}' or ']' when expected != "a value" => $"this \"{input.Next}\" closes nothing",
                '\n' => $"{expected} is missing",
                _ => $"expected {expected}, not {Spelling.Quote(input.Next.ToString())}",
            }
        );

    private void Descend(int levels)
    {
        if ((depth += levels) > Limits.Nesting)
        {
            throw input.Fault($"brackets, keys and includes are nested more than {Limits.Nesting} deep");
        }
    }
}
