using StreamSim.Cases.Inputs;
using StreamSim.Cases.Media;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Sheets;

namespace StreamSim.Cases.Sheets;

/// <summary>Where the plates or membranes of a 3D case lie, with their degree and their edges.</summary>
internal sealed class Immersion
{
    private readonly List<MaterialEntry> sheets;
    private readonly BoundaryCondition[] edges;
    private readonly double? degree;
    private readonly (int Axis, double Level)? plane;

    public Immersion(List<MaterialEntry> sheets)
    {
        this.sheets = sheets;
        edges = [.. sheets.Select(entry => SheetReader.Fit(Edges(entry.Section), entry.Material.Typical))];
        degree = sheets.Max(entry =>
            entry.Section.OptionalNumber("degree", Measure.Ratio, Bound.Whole(1, ReferenceElement.MaxDegree))
        );
        foreach (var entry in sheets.Where(entry => degree is > 0 && !entry.Section.Says("degree", $"{degree}")))
        {
            entry.Section.NoteUnused($"all plates and membranes take the highest of their degrees, {degree}", "degree");
        }

        var planes = sheets.ConvertAll(PlaneOf);
        foreach (
            var (entry, own) in sheets.Zip(planes).Where(pair => pair.Second is null || pair.Second != (planes[0] ?? pair.Second))
        )
        {
            entry.Section.Error(
                "region",
                own is null
                    ? "in 3D a plate or membrane needs a region that is flat along one axis, as in region { zmin = 0, zmax = 0, xmin = -5, xmax = 5 }"
                    : $"all plates and membranes must lie in one plane, that of {Spelling.Quote(sheets[0].Material.Name)}"
            );
        }

        plane = planes.Distinct().Count() == 1 && degree is not double.NaN ? planes[0] : null;
    }

    /// <summary>The fluid with the sheets in it. Null after an error.</summary>
    /// <param name="highest">The top of the wavelets' band.</param>
    public WaveModel? Apply(WaveModel fluid, double highest)
    {
        if (plane is not var (axis, level))
        {
            return null;
        }

        var cutter = new SheetCutter(fluid, axis, level, centre => sheets.FindLastIndex(entry => entry.Region!.Contains(centre)));
        var missing = sheets.Where((_, index) => !cutter.Materials.Contains(index)).ToList();
        missing.ForEach(entry =>
            entry.Section.Error(
                "region",
                $"no face of the fluid's mesh lies in it, at {Axes.Letters(3)[axis]} = {level:G7}; the mesh must follow it, or a later entry has taken all its faces"
            )
        );
        var fault =
            cutter.Narrow is { } place
                ? $"it is only one element wide at {place}, and cannot part the fluid there; refine the mesh"
            : cutter.CoversLayer ? "it lies on a side that is a pml; make that side rigid for a baffle, or move it inside"
            : null;
        if (fault is not null)
        {
            sheets[0].Section.Error("region", fault);
        }

        return missing.Count > 0 || fault is not null
            ? null
            : cutter.Apply(
                [.. sheets.Select(entry => SheetReader.Tuned(entry, highest).Material)],
                edges,
                (int)(degree ?? fluid.Degree)
            );
    }

    private static BoundaryCondition Edges(Section section) =>
        (section.Has("edges") ? BoundaryReader.Simple(section.Choice("edges", "clamped", "simply-supported", "free")) : null)
        ?? BoundaryCondition.Rigid;

    private static (int Axis, double Level)? PlaneOf(MaterialEntry entry) =>
        entry.Region is { Box: var box } region
        && !region.Surfaces.Any()
        && Enumerable.Range(0, 3).Where(axis => box.Min[axis] == box.Max[axis]).ToList() is [var flat]
            ? (flat, box.Min[flat])
            : null;
}
