using StreamSim.Cases.Inputs;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Reading;
using StreamSim.Cases.Sheets;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;

namespace StreamSim.Cases.Media;

/// <summary>A material and where the case puts it.</summary>
/// <param name="Material">Its typical medium has the least value of each property.</param>
/// <param name="Groups">The physical groups that it claims.</param>
internal sealed record MaterialEntry(Material Material, Region? Region, IReadOnlyList<string> Groups, Section Section);

/// <summary>One entry of <c>materials</c>.</summary>
internal sealed class MaterialReader(Section section, IMeshSource mesh, bool isAntiplane)
{
    private static readonly Bound QualityFactor = Bound.Between(2, 1e12);

    private readonly List<Property> read = [];
    private Dictionary<string, Property>? table = [];

    public static List<MaterialEntry> ReadAll(Section materials, IMeshSource mesh, bool isAntiplane)
    {
        var named = materials.Named();
        if (named.Count == 0)
        {
            materials.Error(
                "",
                "needs at least one material, such as rock { type = elastic, density = 2700, vp = 3000, vs = 1732 }"
            );
        }

        return
        [
            .. named
                .Select(pair =>
                    materials.Diagnostics.Attempt(
                        () => new MaterialReader(pair.Section, mesh, isAntiplane).Read(pair.Name),
                        pair.Section.Path
                    )
                )
                .OfType<MaterialEntry>(),
        ];
    }

    private MaterialEntry? Read(string name)
    {
        var before = section.Diagnostics.ErrorCount;
        section.Allow(mesh.MaterialKeys);
        var region = section.Has("region") ? Region.Read(section.Child("region"), mesh) : null;
        var groups = section.Has("physical") ? section.Texts("physical") : [name];
        var type = section.Choice("type", "acoustic", "elastic", "anisotropic", "plate", "membrane");
        if (type is "plate" or "membrane")
        {
            // These are read with the rest of a 3D case, unless this entry is wrong.
            section.Allow(mesh.Dimension == 2 ? [] : ["degree", "edges"]);
            var sheet = SheetReader.Read(section, type);
            if (sheet is Plate)
            {
                UnitAdvice.OnMaterial(section, sheet, sheet);
            }

            return section.Diagnostics.ErrorCount > before
                ? null
                : new MaterialEntry(new Material(name, sheet), region, groups, section);
        }

        table =
            type != "anisotropic" && section.Has("table")
                ? section.Table("table", file => DepthTable.Read(file, section.Diagnostics, mesh))
                : [];
        var density =
            type == "anisotropic"
                ? Property.Uniform(section.Number("density", Measure.Density, Bound.Positive))
                : Get("density", Measure.Density, Bound.Positive);
        var elastic = type switch
        {
            "acoustic" => Fluid(density),
            "elastic" => Isotropic(density),
            "anisotropic" => AnisotropyReader.Read(section, density.Least, mesh.Dimension, isAntiplane) is { } solid
                ? (_ => solid)
                : null,
            _ => null,
        };
        if (type is null)
        {
            section.AcceptAnyKey();
        }

        var quality = Losses(type == "acoustic");
        if (elastic is null || section.Diagnostics.ErrorCount > before)
        {
            return null;
        }

        Medium With(Func<Property, double> value) =>
            quality is null ? elastic(value) : elastic(value) with { Quality = quality(value) };
        var typical = With(property => property.Least);
        UnitAdvice.OnMaterial(section, typical, With(property => property.Most));
        var varies = read.Exists(property => property.Variation is not null);
        if (!varies && Fault(typical) is { } fault)
        {
            section.Error("vs", fault);
        }

        if (
            typical is { Phase: Phase.Solid, Quality: { } q }
            && !isAntiplane
            && q.Qp > q.Qs * 0.75 * Math.Pow(typical.FastestSpeed / typical.SlowestSpeed, 2) * 1.01
        )
        {
            section.Warn("qp", "is so far above qs that compression would gain energy; a real solid has qp ≤ 0.75 (vp / vs)² qs");
        }

        return new MaterialEntry(new Material(name, typical, varies ? Checked : null), region, groups, section);

        Medium Checked(Vec position) =>
            With(property => property.At(position)) is var medium && Fault(medium) is { } cause
                ? throw new InputException(
                    section.Origin,
                    $"{section.Path}.vs: at {position.Describe(mesh.Dimension!.Value)} it {cause}"
                )
                : medium;
    }

    private static string? Fault(Medium medium) =>
        medium is IsotropicSolid solid && solid.Vs >= solid.Vp * Math.Sqrt(0.75)
            ? $"must be below 0.866 vp = {solid.Vp * Math.Sqrt(0.75):G6} m/s, or the bulk modulus is not positive"
            : null;

    private Func<Func<Property, double>, Medium> Fluid(Property density)
    {
        if (isAntiplane)
        {
            section.Error("type", "a fluid carries no SH waves; leave it out, and let the solid's side be free");
        }

        var speed = Get("vp", Measure.Speed, Bound.Positive);
        return value => new Fluid(value(density), value(speed));
    }

    private Func<Func<Property, double>, Medium> Isotropic(Property density)
    {
        if (!section.Has("vp") && !section.Has("vs") && (section.Has("young") | section.Has("poisson")))
        {
            var young = section.Number("young", Measure.Pressure, Bound.Positive);
            var poisson = section.Number("poisson", Measure.Ratio, Bound.Poisson);
            var mu = young / (2 + 2 * poisson);
            return value =>
                Solid(
                    value(density),
                    Math.Sqrt(mu * (2 - 2 * poisson) / (1 - 2 * poisson) / value(density)),
                    Math.Sqrt(mu / value(density))
                );
        }

        var vs = Get("vs", Measure.Speed, new Bound(value => value > 0, "be above zero (a fluid is type = acoustic)"));
        var vp = isAntiplane && !Gives("vp") ? vs : Get("vp", Measure.Speed, Bound.Positive);
        return value => Solid(value(density), value(vp), value(vs));
    }

    private Medium Solid(double density, double vp, double vs) =>
        isAntiplane ? new AntiplaneSolid(density, density * vs * vs, density * vs * vs, 0) : new IsotropicSolid(density, vp, vs);

    private Func<Func<Property, double>, Quality>? Losses(bool isFluid)
    {
        if (!Gives("qp") & (isFluid || !Gives("qs")))
        {
            section.OptionalNumber("reference-frequency", Measure.Frequency, Bound.Positive);
            return null;
        }

        var qs = isFluid ? null : Get("qs", Measure.Ratio, QualityFactor);
        var qp = isAntiplane && !Gives("qp") ? qs! : Get("qp", Measure.Ratio, QualityFactor);
        var frequency = section.Number("reference-frequency", Measure.Frequency, Bound.Positive);
        return value => new Quality(value(qp), value(qs ?? qp), frequency);
    }

    private bool Gives(string key) => section.Has(key) || table?.ContainsKey(key) == true;

    /// <summary>A number, a grid, or a column of the material's table.</summary>
    private Property Get(string key, Measure measure, Bound bound)
    {
        var column = table?.GetValueOrDefault(key);
        if (column is not null && (section.Has(key) || !bound.Holds(column.Least)))
        {
            section.Error(key, section.Has(key) ? "is given here and in the table too" : $"in the table it must {bound.Demand}");
        }

        read.Add(
            column
                ?? (section.HasObject(key) ? GridReader.Read(section.Child(key), mesh, measure, bound) : null)
                ?? Property.Uniform(
                    section.HasObject(key) || (table is null && !section.Has(key))
                        ? double.NaN
                        : section.Number(key, measure, bound)
                )
        );
        return read[^1];
    }
}
