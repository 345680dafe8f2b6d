namespace StreamSim.Cases.Hocon;

/// <summary>
/// Tells keywords, whose letter case does not matter, from the names that users choose, whose case does. A substitution needs
/// this before any reader has seen the case. A key that is not known here counts as a name.
/// </summary>
internal static class KeyCase
{
    public const string Variables = "vars";

    /// <summary>The top-level keywords whose own keys are users' names.</summary>
    private static readonly HashSet<string> NamedBlocks = Words("materials sources receivers boundaries initial");

    private static readonly HashSet<string> OtherKeywords = Words(
        "name study method precision motion mesh time output checkpoint pml specfem accuracy attenuation harmonic modes structure"
    );

    /// <param name="parent">The path of the object that has the key.</param>
    public static bool IsKeyword(IReadOnlyList<string> parent, string key)
    {
        if (parent.Count == 0)
        {
            return NamedBlocks.Contains(key) || OtherKeywords.Contains(key) || IsVariables(key);
        }

        if (NamedBlocks.Contains(parent[0]))
        {
            return parent.Count > 1;
        }

        // A network's nodes and edges have users' names.
        return OtherKeywords.Contains(parent[0]) && !parent.Contains("network", StringComparer.OrdinalIgnoreCase);
    }

    public static bool IsVariables(string key) => key.Equals(Variables, StringComparison.OrdinalIgnoreCase);

    /// <summary>A spelling that two keys of one object share if they mean the same.</summary>
    public static string Canonical(IReadOnlyList<string> parent, string key) =>
        IsKeyword(parent, key) ? key.ToLowerInvariant() : key;

    private static HashSet<string> Words(string words) => new(words.Split(' '), StringComparer.OrdinalIgnoreCase);
}
