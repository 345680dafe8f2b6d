using System.Security.Cryptography;
using System.Text;
using StreamSim.Cases.Hocon;
using StreamSim.Cases.Inputs;

namespace StreamSim.Cases;

/// <summary>All that a run is computed from.</summary>
/// <param name="Text">
/// The case with its defaults, includes, substitutions and overrides applied. It names the inputs' copies.
/// </param>
/// <param name="Inputs">The files that were read, the case itself first.</param>
public sealed record ResolvedCase(string Text, IReadOnlyList<InputFile> Inputs)
{
    /// <summary>The inputs that the text names. It stands in for the others, which are the case and its includes.</summary>
    public IEnumerable<InputFile> DataFiles => Inputs.Where(input => Text.Contains(input.StoredAs, StringComparison.Ordinal));

    /// <summary>Every value of a resolved text, by its key.</summary>
    /// <param name="inputs">Each stands as its name and the start of its hash, since its contents are what matters.</param>
    public static Dictionary<string, string> SettingsOf(string text, IEnumerable<(string StoredAs, string Sha256)> inputs)
    {
        var files = inputs.ToDictionary(
            input => input.StoredAs,
            input => $"{input.StoredAs.Split('-', 2)[^1]} ({input.Sha256[..8]})"
        );
        static IEnumerable<(string Key, string Value)> Leaves(ObjectNode node, string path) =>
            node.Merged()
                .SelectMany(field =>
                    field.Value is ObjectNode inner
                        ? Leaves(inner, $"{path}{field.Key}.")
                        : [(path + field.Key, HoconWriter.Inline(field.Value))]
                );

        return Leaves(HoconParser.Parse(text, "", (_, origin, _) => new ObjectNode(origin, [])), "")
            .DistinctBy(leaf => leaf.Key)
            .ToDictionary(leaf => leaf.Key, leaf => files.GetValueOrDefault(leaf.Value, leaf.Value));
    }

    /// <summary>Equal for two runs only if they give the same result.</summary>
    public string Fingerprint(string productVersion) =>
        Digest(string.Join('\n', [productVersion, Text, .. DataFiles.Select(input => input.Contents.Sha256)]));

    internal static string Digest(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..32];
}
