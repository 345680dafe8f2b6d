using StreamSim.Cases.Inputs;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Cases.Reading;

/// <summary>A position as the case gives it, before there is a mesh to check it against.</summary>
/// <param name="Report">Reports on the key or row that gave it.</param>
internal sealed record Place(Vec Position, Action<Severity, string> Report)
{
    public static Place? Read(Section section, string key, int? dimension) => section.Vector(key, Measure.Length, dimension) is { } position
        ? new Place(position, (severity, message) => section.Report(severity, key, message))
        : null;
}
