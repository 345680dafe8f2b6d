using StreamSim.Cases.Hocon;
using StreamSim.Cases.Reading;

namespace StreamSim.Cases.Meshes;

/// <summary>
/// The key <c>mesh.fit</c>: whether a box puts faces on the jumps of tables and the edges of patches, and whether a driven
/// patch keeps its total strength on faces of another area.
/// </summary>
internal static class Fitting
{
    public const string Key = "fit";

    public static bool IsAskedFor(Section mesh) => mesh.Flag("fit");

    /// <summary>
    /// A stored case has every default written out. One that lacks the key was begun by a release that fitted nothing, and it
    /// must go on with the mesh that its checkpoints and stored samples belong to.
    /// </summary>
    public static ObjectNode AsStored(ObjectNode document)
    {
        if ((document.Find("mesh") as ObjectNode)?.Find(Key) is not { Origin: { File: Defaults.FileName } origin })
        {
            return document;
        }

        var unfitted = new ObjectNode(origin, [new Field(Key, new TextNode(origin, "false"))]);
        return new ObjectNode(document.Origin, [.. document.Fields, new Field("mesh", unfitted)]);
    }
}
