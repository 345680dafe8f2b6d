using System.Text;

namespace StreamSim.Cases.Hocon;

/// <summary>Writes a resolved document as HOCON that reads back to the same values.</summary>
/// <param name="replace">Gives the text to write in place of a value, or null to leave it.</param>
internal sealed class HoconWriter(Func<Node, string?> replace)
{
    private readonly StringBuilder text = new();

    /// <summary>A value on one line, for people to read.</summary>
    public static string Inline(Node node) =>
        node switch
        {
            ListNode list => $"[{string.Join(", ", list.Items.Select(Inline))}]",
            ObjectNode value =>
                $"{{ {string.Join(", ", value.Merged().Select(field => $"{field.Key} = {Inline(field.Value)}"))} }}",
            TextNode word => word.Text,
            _ => "",
        };

    public string Write(ObjectNode root)
    {
        WriteFields(root, "");
        return text.ToString();
    }

    private static string Quoted(string value, bool isKey) =>
        value.Length > 0
        && value != "null"
        && !(isKey && (char.IsAsciiDigit(value[0]) || value.Equals("include", StringComparison.OrdinalIgnoreCase)))
        && value.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' || (!isKey && c is '.' or '+'))
            ? value
            : $"\"{string.Concat(value.Select(c => c is '"' or '\\' ? $"\\{c}" : char.IsControl(c) ? $"\\u{(int)c:x4}" : $"{c}"))}\"";

    /// <summary>
    /// A key that also appears in another letter case keeps its assignments in order, since a keyword's must merge.
    /// </summary>
    private void WriteFields(ObjectNode node, string indent)
    {
        var keys = node.Fields.Select(field => field.Key).Distinct().ToList();
        foreach (
            var (key, value) in keys.Count == keys.Distinct(StringComparer.OrdinalIgnoreCase).Count()
                ? node.Merged()
                : node.Fields
        )
        {
            text.Append(indent).Append(Quoted(key, isKey: true)).Append(value is ObjectNode ? " " : " = ");
            WriteValue(value, indent);
            text.Append('\n');
        }
    }

    private void WriteValue(Node node, string indent)
    {
        if (node is ObjectNode value)
        {
            text.Append("{\n");
            WriteFields(value, indent + "  ");
            text.Append(indent).Append('}');
        }
        else if (node is ListNode list)
        {
            text.Append('[');
            foreach (var (index, item) in list.Items.Index())
            {
                text.Append(index > 0 ? ", " : "");
                WriteValue(item, indent);
            }

            text.Append(']');
        }
        else if (node is TextNode word)
        {
            text.Append(word.IsNull ? "null" : Quoted(replace(node) ?? word.Text, isKey: false));
        }
    }
}
