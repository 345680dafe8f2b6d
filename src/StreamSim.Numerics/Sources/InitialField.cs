using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;

namespace StreamSim.Numerics.Sources;

/// <summary>A field at time zero: a fluid's pressure, or a solid's displacement or velocity. A scalar is in X.</summary>
/// <param name="Peak">Its largest magnitude.</param>
public sealed record InitialField(Phase Phase, bool IsRate, Func<Vec, Vec> At, double Peak);
