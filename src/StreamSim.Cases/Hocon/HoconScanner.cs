using System.Globalization;
using System.Text;

namespace StreamSim.Cases.Hocon;

/// <summary>A position in HOCON text, with the pieces that have no structure: space, comments, words and strings.</summary>
internal sealed class HoconScanner(string text, string file, int line)
{
    private int position;

    public bool AtEnd => position >= text.Length;

    /// <summary>The next character; the end of the text reads as the end of a line.</summary>
    public char Next => Peek(0);

    public Origin Here => new(file, line);

    public char Peek(int ahead) => (uint)(position + ahead) < text.Length ? text[position + ahead] : '\n';

    public bool LooksAt(string expected) => text.AsSpan(position).StartsWith(expected, StringComparison.OrdinalIgnoreCase);

    public bool Take(string expected)
    {
        var found = LooksAt(expected);
        position += found ? expected.Length : 0;
        return found;
    }

    /// <summary>An error that quotes the text round the position.</summary>
    public InputException Fault(string cause)
    {
        var at = Math.Min(position, text.Length);
        var start = Math.Max(at == 0 ? 0 : text.LastIndexOf('\n', at - 1) + 1, at - 40);
        var end = text.IndexOf('\n', at) is >= 0 and var found ? found : text.Length;
        return new InputException(Here, $"{cause}, in {Spelling.Quote(text[start..end].Trim())}");
    }

    /// <summary>Skips space and any comment up to the end of the line, and returns the space.</summary>
    public string SkipSpace()
    {
        var space = TakeWhile(c => c != '\n' && IsSpace(c));
        if (Next == '#' || LooksAt("//"))
        {
            TakeWhile(c => c != '\n');
        }

        return space;
    }

    /// <summary>Skips space, comments and ends of lines, and returns whether a line ended.</summary>
    public bool SkipLines()
    {
        var hasEnded = false;
        for (SkipSpace(); Take("\n"); SkipSpace())
        {
            line += line > 0 ? 1 : 0;
            hasEnded = true;
        }

        return hasEnded;
    }

    /// <summary>Unquoted text. In a value it may also hold a colon, as a Windows path does.</summary>
    public string Word(bool isKey) =>
        TakeWhile(c =>
            !IsSpace(c)
            && !char.IsControl(c)
            && !"\"{}[]=,#“”".Contains(c)
            && !LooksAt("//")
            && !LooksAt("${")
            && !(isKey && (c is '.' or ':' || LooksAt("+=")))
        );

    public string QuotedString()
    {
        if (Take("\"\"\""))
        {
            var end = text.IndexOf("\"\"\"", position, StringComparison.Ordinal);
            var block = end < 0 ? throw Fault("this string is never closed") : text[position..end];
            (position, line) = (end + 3, line > 0 ? line + block.Count('\n') : 0);
            return block;
        }

        var value = new StringBuilder();
        for (position++; Next != '"'; position++)
        {
            value.Append(
                Next == '\n' ? throw Fault("this string has no closing quote")
                : Next == '\\' ? Escape()
                : Next
            );
        }

        position++;
        return value.ToString();
    }

    private static bool IsSpace(char c) => char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B';

    private char Escape()
    {
        position++;
        if ("\"\\/bfnrt".IndexOf(Next) is >= 0 and var known)
        {
            return "\"\\/\b\f\n\r\t"[known];
        }

        if (
            Next == 'u'
            && position + 4 < text.Length
            && ushort.TryParse(text.AsSpan(position + 1, 4), NumberStyles.AllowHexSpecifier, null, out var code)
        )
        {
            position += 4;
            return (char)code;
        }

        throw Fault("a backslash in quotes starts an escape; write a path with / or \\\\");
    }

    private string TakeWhile(Func<char, bool> belongs)
    {
        var start = position;
        while (!AtEnd && belongs(text[position]))
        {
            position++;
        }

        return text[start..position];
    }
}
