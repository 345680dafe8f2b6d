using StreamSim.Cases.Reading;
using StreamSim.Numerics.Materials;

namespace StreamSim.Cases.Structures;

/// <summary>The size of a cylinder and of its basis.</summary>
internal sealed record CylinderBasis(
    double Radius,
    double Length,
    int Harmonics,
    int Intervals,
    int RadialDegree,
    int AxialDegree
);

/// <summary>Warns when the basis on a cylinder, or thin-plate theory itself, cannot hold the wavelets' shortest waves.</summary>
/// <param name="shape">The case's <c>mesh.cylinder</c>.</param>
internal sealed class CylinderAdvice(Section shape, CylinderBasis basis, BandAdvice band)
{
    /// <summary>Polynomials of degree N follow a wave through about this many times N radians.</summary>
    private const double RadiansPerDegree = 1.6;

    /// <summary>Cubic splines follow a wave that turns by about this many radians in an interval.</summary>
    private const double RadiansPerInterval = 2;

    /// <summary>Thin-plate theory needs wavelengths of this many thicknesses.</summary>
    private const double LeastThicknesses = 20;

    /// <param name="offAxis">The lesser of the sources' and the receivers' greatest distances from the axis.</param>
    public void OnFluid(Fluid fluid, double offAxis)
    {
        double Hertz(double wavenumber) => wavenumber * fluid.Speed / (2 * Math.PI);
        var shortest = 2 * Math.PI * band.Highest / fluid.Speed;

        // A degree of zero asks for a field that is uniform along that direction.
        if (basis.AxialDegree > 0)
        {
            var limit = Hertz(RadiansPerDegree * basis.AxialDegree / basis.Length);
            Judge("axial-degree", "sound", limit, shortest * basis.Length / RadiansPerDegree);
        }

        if (basis.RadialDegree > 0)
        {
            var limit = Hertz(RadiansPerDegree * basis.RadialDegree / basis.Radius);
            Judge("radial-degree", "sound", limit, shortest * basis.Radius / RadiansPerDegree);
        }

        Judge("harmonics", "sound", Hertz(HeldByHarmonics(offAxis)), shortest * offAxis);
    }

    /// <param name="material">The plate's entry in <c>materials</c>.</param>
    public void OnPlate(Section material, Plate plate, double offAxis)
    {
        // A thin plate's waves have ω = k² √(D / m).
        var factor = Math.Sqrt(plate.Rigidity / plate.Inertia) / (2 * Math.PI);
        double Hertz(double wavenumber) => factor * wavenumber * wavenumber;
        var shortest = Math.Sqrt(band.Highest / factor);
        var limit = Hertz(RadiansPerInterval * basis.Intervals / basis.Radius);
        Judge("intervals", "bending waves", limit, shortest * basis.Radius / RadiansPerInterval);
        Judge("harmonics", "bending waves", Hertz(HeldByHarmonics(offAxis)), shortest * offAxis);

        var thin = Hertz(2 * Math.PI / (LeastThicknesses * plate.Thickness));
        if (band.Exceeds(thin))
        {
            material.Warn("thickness", $"thin-plate theory holds {band.Compare(thin)}; a plate on a 2D mesh has shear too");
        }
    }

    /// <summary>
    /// The wavenumber up to which the harmonics suffice. Harmonic m has no wave until ka is about m + 1, and is weak where kr is
    /// well below m.
    /// </summary>
    private double HeldByHarmonics(double offAxis) =>
        Math.Max((basis.Harmonics + 2) / basis.Radius, (basis.Harmonics + 0.5) / offAxis);

    private void Judge(string key, string waves, double limit, double wanted)
    {
        if (band.Exceeds(limit))
        {
            shape.Warn(key, $"this basis resolves {waves} {band.Compare(limit)}; use {key} = {Math.Ceiling(wanted) + 1} or more");
        }
    }
}
