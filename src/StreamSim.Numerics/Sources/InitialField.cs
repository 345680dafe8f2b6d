using StreamSim.Numerics.Eigenproblems;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;

namespace StreamSim.Numerics.Sources;

/// <summary>A field at time zero: a fluid's pressure, or a solid's displacement or velocity. A scalar is in X.</summary>
/// <param name="Peak">Its largest magnitude.</param>
public sealed record InitialField(Phase Phase, bool IsRate, Func<Vec, Vec> At, double Peak)
{
    /// <summary>A rate that looks random from point to point, and is the same on every machine.</summary>
    internal static InitialField Noise(Phase phase, double peak) =>
        new(
            phase,
            IsRate: true,
            at =>
            {
                var state = (ulong)(BitConverter.DoubleToInt64Bits(at.X + Math.E * at.Y + Math.PI * at.Z) >> 8);
                return peak
                    * new Vec(Lanczos.NextRandom(ref state), Lanczos.NextRandom(ref state), Lanczos.NextRandom(ref state));
            },
            peak
        );
}
