using System.Text;

namespace StreamSim.Cases.Hocon;

/// <summary>Writes a resolved document as HOCON that reads back to the same values.</summary>
/// <param name="replacements">Text to write in place of some values.</param>
internal sealed class HoconWriter(IReadOnlyDictionary<Node, string> replacements)
{
    private readonly StringBuilder text = new();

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
            text.Append(word.IsNull ? "null" : Quoted(replacements.GetValueOrDefault(node, word.Text), isKey: false));
        }
    }
}
