using StreamSim.Cases.Reading;
using StreamSim.Numerics.Materials;

namespace StreamSim.Cases.Media;

/// <summary>Warns of values that are possible but look like another unit's.</summary>
internal static class UnitAdvice
{
    /// <summary>A model in which everything is about one is dimensionless on purpose.</summary>
    public static bool IsDimensionless(Medium medium) => medium is { Density: 1, FastestSpeed: <= 2 };

    public static void OnMaterial(Section section, Medium least, Medium most)
    {
        if (IsDimensionless(least))
        {
            return;
        }

        // A gas is this light, but none with a density near one is faster than about 1000 m/s.
        var isLight = least.Phase == Phase.Solid ? most.Density < 25 : most.Density is > 0.5 and < 25 && most.FastestSpeed > 1100;
        if (isLight)
        {
            section.Warn(
                "density",
                $"{most.Density:G4} kg/m³ is very light for this medium; if g/cm³ is meant, write {most.Density:G4} g/cm3"
            );
        }

        if (least.SlowestSpeed < 15 && (section.Has("stiffness") || section.Has("young")))
        {
            section.Warn(
                section.Has("young") ? "young" : "stiffness",
                $"this gives waves of {least.SlowestSpeed:G3} m/s; if GPa is meant, write it after the number"
            );
        }
        else if (most.SlowestSpeed < 15 && most.FastestSpeed < 15)
        {
            section.Warn("vp", $"{most.FastestSpeed:G4} m/s is very slow; if km/s is meant, write {most.FastestSpeed:G4} km/s");
        }
        else if (most is IsotropicSolid { Vs: < 10 } solid)
        {
            section.Warn("vs", $"{solid.Vs:G4} m/s is very slow beside vp; if km/s is meant, write {solid.Vs:G4} km/s");
        }

        if (most.FastestSpeed > 3e4 || most.Density > 3e4)
        {
            section.Warn(most.Density > 3e4 ? "density" : "vp", "this is beyond any ordinary material; check its unit");
        }
    }
}
