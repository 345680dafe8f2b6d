using StreamSim.Cases.Hocon;
using StreamSim.Cases.Reading;

namespace StreamSim.Cases.Modes;

/// <summary>Tells the keys that the user chose from those that are only defaults, in a case of modes.</summary>
internal sealed class WrittenKeys(Section root)
{
    /// <summary>The case that is stored with a run writes out these defaults and others, which the user did not choose.</summary>
    private readonly bool restatesDefaults = Array.TrueForAll(["method", "precision", "time", "specfem"], key =>
        root.Has(key) && root.Items(key).Any(IsInCase)
    );

    /// <param name="path">The key's name, after those of the objects that hold it.</param>
    public bool Contains(params string[] path)
    {
        var section = path.SkipLast(1).Aggregate(root, (parent, key) => parent.Child(key));
        if (!section.Keys.Contains(path[^1], StringComparer.OrdinalIgnoreCase) || !section.Has(path[^1]))
        {
            return false;
        }

        var usual = path.Aggregate((Node?)Defaults.Of("case"), (parent, key) => (parent as ObjectNode)?.Find(key));
        return section.Items(path[^1]).Any(value => IsChosen(value, usual));
    }

    private static bool IsInCase(Node value) => value.Origin.File != Defaults.FileName;

    private bool IsChosen(Node value, Node? usual)
    {
        if (value is ObjectNode holder)
        {
            return holder.Merged().Any(field => IsChosen(field.Value, (usual as ObjectNode)?.Find(field.Key)));
        }

        var isUsual = value is TextNode text && usual is TextNode usualText && text.Text == usualText.Text;
        return IsInCase(value) && !(isUsual && restatesDefaults);
    }
}
