using StreamSim.Cases.Inputs;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Networks;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Cases.Reading;

/// <summary>A position as the case gives it, before there is a mesh to check it against.</summary>
/// <param name="IsDepth">Whether its last coordinate is a depth below the top of the mesh, rather than z.</param>
/// <param name="Report">Reports on the key or row that gave it.</param>
internal sealed record Place(Vec Position, bool IsDepth, Action<Severity, string> Report)
{
    public static Place? Read(Section section, IMeshSource mesh) =>
        mesh is NetworkReader reader
            ? NetworkPlaces.Read(section, reader.Network).FirstOrDefault()
            : Read(section, "position", mesh.Dimension);

    /// <summary>With a <c>depth</c> beside it, the key gives only the horizontal coordinates.</summary>
    public static Place? Read(Section section, string key, int? dimension)
    {
        var depth = dimension == 1 ? null : section.OptionalNumber("depth", Measure.Length, Bound.NotNegative);
        var omitted = depth is null ? 0 : 1;
        if (depth is not null && section.Has(key) && section.Texts(key).Count == dimension)
        {
            section.Error(key, "with a depth, give only the horizontal coordinates");
            return null;
        }

        var given = section.Numbers(
            key,
            Measure.Length,
            Bound.Any,
            dimension is { } known ? [known - omitted] : [2 - omitted, 3 - omitted]
        );
        return given is null || depth is double.NaN
            ? null
            : new Place(Vec.From(depth is { } below ? [.. given, below] : given), depth is not null, (severity, message) =>
                section.Report(severity, key, message)
            );
    }
}
