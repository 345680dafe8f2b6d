using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Structures;

namespace StreamSim.Cases.Structures;

/// <summary>A structure, and how it moves a surface.</summary>
/// <param name="Motions">The displacement that each unknown gives a vertex, for a load or for a probe.</param>
internal sealed record SurfaceStructure(
    Structure Structure,
    Func<int, bool, IEnumerable<(int Index, Vec Motion)>> Motions,
    string Description
);
