using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace StreamSim.Store.Files;

/// <summary>
/// The last field of a stored JSON object: a SHA-256 of all its other names and values. It covers their meaning and not their
/// spelling, so a change of spacing or line ends does not break it.
/// </summary>
internal static class Seal
{
    private const string Field = "checksum";

    /// <param name="json">An object with at least one field.</param>
    public static byte[] Add(byte[] json)
    {
        using var document = JsonDocument.Parse(json);
        var open = json.AsSpan(0, json.Length - 1).TrimEnd("\r\n "u8);
        return [.. open, .. Encoding.UTF8.GetBytes($",\n  \"{Field}\": \"{DigestOf(document.RootElement)}\"\n}}")];
    }

    public static bool IsOn(JsonElement root) => root.ValueKind == JsonValueKind.Object && root.TryGetProperty(Field, out _);

    public static bool IsBroken(JsonElement root) => IsOn(root) && root.GetProperty(Field).ToString() != DigestOf(root);

    private static string DigestOf(JsonElement root)
    {
        using var meaning = new MemoryStream();
        using var writer = new BinaryWriter(meaning);
        Write(writer, root, skipped: Field);
        return Convert.ToHexStringLower(SHA256.HashData(meaning.GetBuffer().AsSpan(0, (int)meaning.Length)));
    }

    private static void Write(BinaryWriter writer, JsonElement value, string? skipped = null)
    {
        writer.Write((byte)value.ValueKind);
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                foreach (var field in value.EnumerateObject().Where(field => field.Name != skipped))
                {
                    writer.Write(field.Name);
                    Write(writer, field.Value);
                }

                break;
            case JsonValueKind.Array:
                writer.Write(value.GetArrayLength());
                foreach (var item in value.EnumerateArray())
                {
                    Write(writer, item);
                }

                break;
            case JsonValueKind.Number:
                // Adding zero turns -0 into 0, which some JSON libraries do too.
                writer.Write(value.GetDouble() + 0.0);
                break;
            case JsonValueKind.String:
                writer.Write(value.GetString()!);
                break;
        }
    }
}
