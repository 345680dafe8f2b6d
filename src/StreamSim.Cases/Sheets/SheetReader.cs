using StreamSim.Cases.Inputs;
using StreamSim.Cases.Media;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Materials;

namespace StreamSim.Cases.Sheets;

/// <summary>The keys of a plate or a membrane.</summary>
internal static class SheetReader
{
    private static readonly Bound Sizeable = Bound.Between(1e-12, 1e15);

    /// <summary>Whether a case has any, which decides how the rest of it is read.</summary>
    public static bool AreIn(Section root) =>
        root.Child("materials").AnySays("type", "plate") || root.Child("materials").AnySays("type", "membrane");

    public static Sheet Read(Section section, string type)
    {
        var (density, thickness) = (
            section.Number("density", Measure.Density, Sizeable),
            section.Number("thickness", Measure.Length, Sizeable)
        );
        if (type == "membrane")
        {
            return new Membrane(density, thickness, section.Number("tension", Measure.ForcePerLength, Sizeable));
        }

        var loss = section.OptionalNumber("loss-factor", Measure.Ratio, Bound.Between(0, 1));
        if (loss > 0 && !section.IsFrequencyDomain)
        {
            section.Error(
                "loss-factor",
                "a loss that is the same at all frequencies has no causal history; it needs study = harmonic or modes"
            );
        }

        return new Plate(
            density,
            thickness,
            section.Number("young", Measure.Pressure, Sizeable),
            section.Number("poisson", Measure.Ratio, Bound.Poisson),
            section.OptionalNumber("shear-factor", Measure.Ratio, Bound.Between(0.01, 10)) ?? 5.0 / 6
        )
        {
            LossFactor = loss ?? 0,
        };
    }

    /// <summary>A membrane has no rotations to leave free.</summary>
    public static BoundaryCondition Fit(BoundaryCondition edge, Medium sheet) =>
        edge == BoundaryCondition.Supported && sheet is Membrane ? BoundaryCondition.Rigid : edge;

    /// <summary>Gives a plate the frequency at which its waves are shortest.</summary>
    public static MaterialEntry Tuned(MaterialEntry entry, double highest) =>
        entry.Material.Typical is Plate plate && highest > 0
            ? entry with
            {
                Material = entry.Material with { Typical = plate with { HighestFrequency = highest } },
            }
            : entry;
}
