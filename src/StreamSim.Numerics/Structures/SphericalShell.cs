using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;

namespace StreamSim.Numerics.Structures;

/// <summary>
/// A thin elastic spherical shell in the Legendre modes about an axis (Geers, Zhang and Lewis 1992, eqs. 7.1 to 7.5). Mode n
/// moves by w Pₙ outwards and −v dPₙ/dθ along the meridian; w is unknown 2n, and v the next.
/// </summary>
/// <param name="LastMode">The highest n.</param>
/// <param name="HasCesaroWeights">Whether probes taper the modes above the second, which hides the series' ripple.</param>
public sealed record SphericalShell(Vec Centre, double Radius, Vec Axis, Plate Wall, int LastMode, bool HasCesaroWeights)
{
    /// <summary>∫ Pₙ² over it.</summary>
    public double AreaOf(int mode) => 4 * Math.PI * Radius * Radius / (2 * mode + 1);

    public Structure Build()
    {
        var (structure, poisson, bending) = (new Structure(), Wall.Poisson, Math.Pow(Wall.Thickness / Radius, 2) / 12);
        for (var mode = 0; mode <= LastMode; mode++)
        {
            var (w, m, mass) = (structure.Grow(2), mode * (mode + 1.0), Wall.Inertia * AreaOf(mode));
            var (v, xi, stiffness) = (w + 1, m - 1 + poisson, mass * Math.Pow(Wall.FastestSpeed / Radius, 2));
            var cross = stiffness * m * (1 + poisson + bending * xi);

            // Mode zero has no v, which stands as a spring with no mass.
            structure.Mass.AddRange([(w, w, mass), (v, v, m * mass)]);
            structure.Stiffness.AddRange([
                (w, w, stiffness * (2 + 2 * poisson + m * bending * xi)),
                (w, v, cross),
                (v, w, cross),
                (v, v, stiffness * (mode == 0 ? 1 : m * (1 + bending) * xi)),
            ]);
        }

        return structure;
    }

    /// <summary>Each mode's Pₙ and its slope, towards a point.</summary>
    /// <param name="isProbe">Whether they are to have a probe's weights.</param>
    public (double Value, double Slope)[] Modes(Vec point, bool isProbe) =>
        [
            .. Jacobi
                .Values(LastMode, 0, Axis.Dot(NormalAt(point)))
                .Select((mode, n) => isProbe ? (ProbeWeight(n) * mode.Value, ProbeWeight(n) * mode.Slope) : mode),
        ];

    /// <summary>The weight with which a probe sums a mode. It is zero for the modes that the shell lacks.</summary>
    public double ProbeWeight(int mode) =>
        mode > LastMode ? 0
        : HasCesaroWeights && mode > 2 ? (LastMode + 1.0 - mode) / (LastMode - 1)
        : 1;

    /// <summary>The displacement that each unknown gives it, towards a point.</summary>
    public IEnumerable<(int Index, Vec Motion)> Motions(Vec point, bool isProbe)
    {
        var normal = NormalAt(point);
        return Modes(point, isProbe)
            .SelectMany(
                (mode, n) => new[] { (2 * n, mode.Value * normal), (2 * n + 1, mode.Slope * (Axis.Dot(normal) * normal - Axis)) }
            );
    }

    private Vec NormalAt(Vec point) => (point - Centre) / (point - Centre).Length;
}
