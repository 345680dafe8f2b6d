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
internal sealed record MaterialEntry(Material Material, Region? Region, IReadOnlyList<string> Groups, Section Section)
{
    /// <summary>The tables and grids that give its properties.</summary>
    public IReadOnlyList<IPropertyFile> Files { get; init; } = [];

    /// <summary>Null if it has no table against depth.</summary>
    public DepthProfile? Profile { get; init; }
}

/// <summary>One entry of <c>materials</c>.</summary>
internal sealed class MaterialReader(Section section, IMeshSource mesh, bool isAntiplane)
{
    private static readonly Bound QualityFactor = Bound.Between(2, 1e12);

    private readonly List<(string Key, Property Property)> read = [];
    private DepthTable? table;

    /// <summary>If the table is wrong, nothing is said of the keys that it may have been meant to give.</summary>
    private bool isTableWrong;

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

            if (section.Diagnostics.ErrorCount > before)
            {
                return null;
            }

            section.Diagnostics.Readback?.Add("materials", name, MaterialSummary.Of(sheet, sheet));
            return new MaterialEntry(new Material(name, sheet), region, groups, section);
        }

        if (type != "anisotropic" && section.Has("table"))
        {
            table = section.Table("table", file => new DepthTable(file, section.Diagnostics, mesh));
            isTableWrong = table is null;
        }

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
        var varies = read.Exists(pair => pair.Property.Variation is not null);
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

        if (table?.Unused is [_, ..] unused)
        {
            section.Report(Severity.Note, "table", $"this material does not use the table's {string.Join(", ", unused)}");
        }

        List<IPropertyFile> files = [.. read.Select(pair => pair.Property.File).OfType<IPropertyFile>().Distinct()];
        section.Diagnostics.Readback?.Add("materials", name, MaterialSummary.Of(typical, With(property => property.Most)));
        files.ForEach(file => section.Diagnostics.Readback?.Add("materials", name, file.Description));
        var profile = table?.Profile();
        var material = new Material(name, typical, varies ? Checked : null)
        {
            OwnSide = profile is null ? null : profile.OwnSide,
        };
        return new MaterialEntry(material, region, groups, section) { Files = files, Profile = profile };

        Medium Checked(Vec position)
        {
            var medium = With(property => ValueAt(property, position));
            return Fault(medium) is { } cause ? throw FaultAt("vs", position, cause) : medium;
        }
    }

    private double ValueAt(Property property, Vec position)
    {
        var value = property.At(position);
        if (double.IsNaN(value))
        {
            var key = read.Find(pair => pair.Property == property).Key;
            var cure = key == "vs" ? "a fluid is type = acoustic, with a region of its own" : "give that part another material";
            throw FaultAt(key, position, $"is zero, negative or NaN in its file, but must be above zero; {cure}");
        }

        return value;
    }

    private InputException FaultAt(string key, Vec position, string cause) =>
        new(section.Origin, $"{section.Path}.{key}: at {position.Describe(mesh.Dimension!.Value)} it {cause}");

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
            if (section.OptionalNumber("reference-frequency", Measure.Frequency, Bound.Positive) is not null)
            {
                section.Report(Severity.Note, "reference-frequency", "not used, since this material has no Q");
            }

            return null;
        }

        var qs = isFluid ? null : Get("qs", Measure.Ratio, QualityFactor);
        var qp = isAntiplane && !Gives("qp") ? qs! : Get("qp", Measure.Ratio, QualityFactor);
        var frequency = section.Number("reference-frequency", Measure.Frequency, Bound.Positive);
        return value => new Quality(value(qp), value(qs ?? qp), frequency);
    }

    private bool Gives(string key) => section.Has(key) || table?.Has(key) == true;

    /// <summary>A number, a grid, or a column of the material's table.</summary>
    private Property Get(string key, Measure measure, Bound bound)
    {
        var before = section.Diagnostics.ErrorCount;
        var column = table?.Has(key) == true ? table.Take(key) : null;
        if (column is not null && section.Has(key))
        {
            section.Error(key, "is given here and in the table too");
        }
        else if (column is not null && !bound.Holds(column.Least) && section.Diagnostics.ErrorCount == before)
        {
            section.Error(key, $"in the table it must {bound.Demand}");
        }

        var property = column
            ?? (section.HasObject(key) ? GridReader.Read(section.Child(key), mesh, measure, bound) : null)
            ?? Property.Uniform(
                section.HasObject(key) || (isTableWrong && !section.Has(key)) ? double.NaN : section.Number(key, measure, bound)
            );
        read.Add((key, property));
        return property;
    }
}
