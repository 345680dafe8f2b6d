using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;

namespace StreamSim.Numerics.Sources;

/// <summary>The field amplitude · s(t − slowness·(x − origin)), which enters through a model's open sides.</summary>
/// <param name="Amplitude">The displacement; or in X the pressure, or the displacement across the plane.</param>
public sealed record PlaneWave(Vec Amplitude, Vec Slowness, Vec Origin, Wavelet Wavelet)
{
    public double DelayAt(Vec position) => Slowness.Dot(position - Origin);

    /// <summary>The waves that a flat side of a uniform isotropic medium sends back; null past the critical angle.</summary>
    /// <param name="isFixed">Whether the field vanishes on the side, rather than its flux.</param>
    public PlaneWave[]? ReflectedAt(int axis, double plane, Medium medium, bool isFixed)
    {
        var (normal, along) = (Math.Sign(Slowness[axis]) * Vec.Unit(axis), Slowness.With(axis, 0));
        Vec Back(double speed) => along - Math.Sqrt(1 / (speed * speed) - along.Dot(along)) * normal;
        Vec Condition(Vec polarisation, Vec slowness) => isFixed ? polarisation : medium.Traction(polarisation, slowness, normal);

        // Every wave is in phase with this one all over the side.
        var origin = Origin + (plane - Origin[axis]) * Vec.Unit(axis);
        var wavelet = Wavelet.Delayed(DelayAt(origin));
        if (medium is not IsotropicSolid solid)
        {
            return [new PlaneWave((isFixed ? -1 : 1) * Amplitude, Slowness.With(axis, -Slowness[axis]), origin, wavelet)];
        }

        var (p, s) = (Back(solid.Vp), Back(solid.Vs));
        var across = normal.Cross(along.Length > 1e-9 * Slowness.Length ? along : Vec.Unit(axis == 0 ? 1 : 0));
        (Vec Polarisation, Vec Slowness)[] waves =
        [
            (solid.Vp * p, p),
            (solid.Vs / across.Length * across.Cross(s), s),
            (across / across.Length, s),
        ];
        if (double.IsNaN(p.Length))
        {
            // Only a wave polarised across the plane of incidence needs no P wave to meet the condition.
            return Amplitude.Cross(across).Length < 1e-9 * Amplitude.Length * across.Length
                ? [new PlaneWave((isFixed ? -1 : 1) * Amplitude, s, origin, wavelet)]
                : null;
        }

        var columns = Array.ConvertAll(waves, wave => Condition(wave.Polarisation, wave.Slowness));
        var sizes = new Matrix3(columns[0], columns[1], columns[2]).Solve(-1 * Condition(Amplitude, Slowness));
        return
        [
            .. waves
                .Select((wave, index) => new PlaneWave(sizes[index] * wave.Polarisation, wave.Slowness, origin, wavelet))
                .Where(wave => wave.Amplitude.Length > 1e-9 * Amplitude.Length),
        ];
    }
}
