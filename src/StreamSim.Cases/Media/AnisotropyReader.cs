using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Materials;

namespace StreamSim.Cases.Media;

/// <summary>An anisotropic solid, from its stiffness matrix or Thomsen's parameters, and a tilt.</summary>
internal static class AnisotropyReader
{
    public static Medium? Read(Section section, double density, int? dimension, bool isAntiplane)
    {
        var before = section.Diagnostics.ErrorCount;
        var isMatrix = section.Has("stiffness") || !section.Has("vp");
        var stiffness = isMatrix
            ? Matrix(section.Child("stiffness"))
            : Stiffness.Thomsen(
                density,
                section.Number("vp", Measure.Speed, Bound.Positive),
                section.Number("vs", Measure.Speed, Bound.Positive),
                Optional("epsilon", Measure.Ratio),
                Optional("delta", Measure.Ratio),
                Optional("gamma", Measure.Ratio)
            );
        var (tilt, azimuth) = (Optional("tilt", Measure.Angle), dimension == 2 ? 0 : Optional("azimuth", Measure.Angle));
        if (section.Diagnostics.ErrorCount > before || dimension is null || double.IsNaN(density))
        {
            return null;
        }

        if (dimension == 2)
        {
            NoteUnusedInPlane(section, isMatrix, isAntiplane);
        }

        stiffness =
            tilt == 0 && azimuth == 0
                ? stiffness
                : stiffness.Rotated(double.DegreesToRadians(tilt), double.DegreesToRadians(azimuth));
        var components = isAntiplane ? [3, 5] : AnisotropicSolid.ComponentsIn(dimension.Value);
        if (stiffness.IsPositiveDefinite(components))
        {
            return isAntiplane
                ? new AntiplaneSolid(density, stiffness[5, 5], stiffness[3, 3], stiffness[3, 5])
                : new AnisotropicSolid(density, stiffness, dimension.Value);
        }

        section.Error(
            isMatrix ? "stiffness" : "",
            $"the stiffness is not positive definite in {string.Join(", ", components.Select(a => $"c{a + 1}{a + 1}"))} "
                + "and the entries between them, so some strain would cost no energy"
        );
        return null;

        double Optional(string key, Measure measure) => section.OptionalNumber(key, measure, Bound.Any) ?? 0;
    }

    /// <summary>A tilt about y keeps the stiffnesses of motion in the plane apart from those of motion across it.</summary>
    private static void NoteUnusedInPlane(Section section, bool isMatrix, bool isAntiplane)
    {
        var motion = isAntiplane ? "antiplane motion" : "motion in the plane";
        var acting = isAntiplane ? "46" : "135";
        string[] idleParameters = isAntiplane ? ["epsilon", "delta"] : ["gamma"];
        List<string> unused = isMatrix
            ? [.. section.Child("stiffness").Keys.Where(key => key.Length == 3 && !key[1..].All(acting.Contains))]
            : [.. idleParameters.Where(section.Has)];
        if (unused.Count > 0)
        {
            section.Report(Severity.Note, isMatrix ? "stiffness" : unused[0], $"{motion} does not use {Wording.List(unused)}");
        }
    }

    private static Stiffness Matrix(Section entries) =>
        new((a, b) => entries.OptionalNumber($"c{a + 1}{b + 1}", Measure.Pressure, Bound.Between(-1e20, 1e20)) ?? 0);
}
