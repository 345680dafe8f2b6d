using StreamSim.Cases.Inputs;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;

namespace StreamSim.Cases.Reading;

/// <summary>A material and where the case puts it.</summary>
/// <param name="Region">Null for the material that fills the rest.</param>
internal sealed record MaterialEntry(Material Material, Box? Region, Section Section);

internal static class MaterialReader
{
    public static List<MaterialEntry> Read(Section materials, int? dimension)
    {
        var named = materials.Named();
        if (named.Count == 0)
        {
            materials.Error("", "needs at least one material, such as rock { type = elastic, density = 2700, vp = 3000, vs = 1732 }");
        }

        return [.. named.Select(pair => materials.Diagnostics.Attempt(() => Read(pair.Name, pair.Section, dimension))).OfType<MaterialEntry>()];
    }

    private static MaterialEntry? Read(string name, Section section, int? dimension)
    {
        var region = section.Has("region") ? Region(section.Child("region"), dimension) : (Box?)null;
        var density = section.Number("density", Measure.Density, Bound.Positive);
        Medium? medium = section.Choice("type", "acoustic", "elastic") switch
        {
            "acoustic" => new Fluid(density, section.Number("vp", Measure.Speed, Bound.Positive)),
            "elastic" => Elastic(section, density),
            _ => null,
        };
        if (medium is null)
        {
            section.AcceptAnyKey();
            return null;
        }

        return new MaterialEntry(new Material(name, medium), region, section);
    }

    private static IsotropicSolid Elastic(Section section, double density)
    {
        var shear = new Bound(value => value > 0, "be above zero (a fluid is type = acoustic)");
        var solid = new IsotropicSolid(density, section.Number("vp", Measure.Speed, Bound.Positive), section.Number("vs", Measure.Speed, shear));
        if (solid.Vs >= solid.Vp * Math.Sqrt(0.75))
        {
            section.Error("vs", $"must be below 0.866 vp = {solid.Vp * Math.Sqrt(0.75):G6} m/s, or the bulk modulus is not positive");
        }

        return solid;
    }

    private static Box Region(Section section, int? dimension)
    {
        var (min, max) = Box.Everywhere;
        foreach (var (axis, letter) in Axes.Letters(dimension ?? 3).Index())
        {
            min = min.With(axis, section.OptionalNumber($"{letter}min", Measure.Length, Bound.Any) ?? min[axis]);
            max = max.With(axis, section.OptionalNumber($"{letter}max", Measure.Length, Bound.Any) ?? max[axis]);
            if (min[axis] >= max[axis])
            {
                section.Error($"{letter}max", $"must be above {letter}min");
            }
        }

        return new Box(min, max);
    }
}
