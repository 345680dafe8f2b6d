using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Snapshots;

/// <summary>Snapshots every so many steps from step zero, at evenly spaced points of each element.</summary>
public sealed record SnapshotPlan(long StepsBetween, int PointsPerEdge);

/// <summary>
/// Where a snapshot's values are: element by element, the first reference axis running fastest. Layers are left out.
/// </summary>
/// <param name="Materials">Of each element.</param>
/// <param name="Fields">
/// The channels that a snapshot holds at each point. Those that a phase does not have are zero there.
/// </param>
public sealed record SnapshotGrid(
    SnapshotPlan Plan,
    IEnumerable<Vec> Points,
    IEnumerable<int> Materials,
    IReadOnlyList<string> Fields
);

/// <summary>
/// A run of a snapshot's points, with all fields at each. In the order of their keys, the pieces make the snapshot.
/// </summary>
public sealed record SnapshotPiece(int Key, float[] Values);
