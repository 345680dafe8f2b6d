using StreamSim.Cases.Inputs;
using StreamSim.Cases.Media;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Cases.Meshes;

/// <summary>The <c>mesh.box</c> of a case, with its topography: the built-in mesher.</summary>
internal sealed class BoxReader : IMeshSource
{
    private readonly Section section;
    private readonly double[]? elements;
    private readonly Surface? topography;
    private readonly bool isValid;

    public BoxReader(Section mesh)
    {
        section = mesh.Child("box");
        var before = section.Diagnostics.ErrorCount;
        var coordinate = Bound.Between(-1e12, 1e12);
        var min = section.Numbers("min", Measure.Length, coordinate, 1, 2, 3);
        Dimension = min?.Length;
        int[] lengths = min is null ? [1, 2, 3] : [min.Length];
        var max = section.Numbers("max", Measure.Length, coordinate, lengths);
        if (min is not null && max is not null)
        {
            Bounds = min.Zip(max).All(ends => ends.Second - ends.First > 1e-10) ? new Box(Vec.From(min), Vec.From(max)) : null;
            if (Bounds is null)
            {
                section.Error("max", "must be above min along every axis");
            }
        }

        elements = section.Has("elements")
            ? section.Numbers("elements", Measure.Ratio, Bound.Whole(1, Limits.Elements), lengths)
            : null;
        topography = mesh.Has("topography") ? SurfaceReader.Read(mesh.Child("topography"), Dimension, Bounds) : null;
        isValid = section.Diagnostics.ErrorCount == before;
    }

    public int? Dimension { get; }

    public Box? Bounds { get; }

    public bool SizesItself => !section.Has("elements");

    private int Up => Dimension!.Value - 1;

    public double TopAt(Vec position) => topography?.Height(position) ?? Bounds?.Max[Up] ?? 0;

    public LabelledMesh? Build(MeshDemand demand)
    {
        if (!isValid || (elements is null && demand.Crossing is null))
        {
            return null;
        }

        var isLayered = topography is not null || demand.Materials.Any(entry => entry.Region?.Surfaces.Any() == true);
        var spans = Enumerable.Range(0, isLayered ? Up : Up + 1).Select(axis => Spans(demand, axis, isLayered)).ToList();
        var count = spans.Aggregate(1.0, (product, along) => product * along.Sum(span => span.Count));
        if (!demand.Fits(count * (isLayered ? elements?[Up] ?? 1 : 1)))
        {
            return null;
        }

        var lines = spans.ConvertAll(along =>
            along.SelectMany(span => BoxMesher.Divide(span.From, span.To, (int)span.Count)).Distinct().ToArray()
        );
        var mesh = isLayered ? Layered(demand, lines, count) : BoxMesher.FromLines(lines);
        return mesh is null
            ? null
            : new LabelledMesh(
                mesh,
                [
                    [],
                ],
                [.. mesh.BoundaryNames.Select(name => new[] { name })]
            );
    }

    private static double Slowest(MeshDemand demand, IEnumerable<Vec> points) =>
        points
            .Select(point =>
                RegionFill.Choose(demand.Materials, point)
                ?? demand.Materials.FirstOrDefault(entry => entry.Region is null)
                ?? demand.Materials[0]
            )
            .Min(entry => entry.Material.Typical.SlowestSpeed);

    /// <summary>The sheets in a 3D fluid, which have no volume.</summary>
    private IEnumerable<MaterialEntry> Immersed(MeshDemand demand) =>
        demand.Materials.Where(entry => Dimension == 3 && entry is { Material.Typical: Sheet, Region: not null });

    /// <summary>The given number of elements, shared between spans so that the longest element is as short as can be.</summary>
    private static List<(double From, double To, double Count)> Shared(double[] cuts, double count)
    {
        var spans = cuts.Zip(
                cuts.Skip(1),
                (from, to) =>
                    (
                        From: from,
                        To: to,
                        Count: Math.Max(1, Math.Floor((count - cuts.Length) * (to - from) / (cuts[^1] - cuts[0])))
                    )
            )
            .ToArray();
        while (spans.Sum(span => span.Count) < count)
        {
            spans[
                Enumerable.Range(0, spans.Length).MaxBy(index => (spans[index].To - spans[index].From) / spans[index].Count)
            ].Count++;
        }

        return [.. spans];
    }

    private double[] Cuts(MeshDemand demand, int axis) =>
        [
            .. demand
                .Materials.Select(entry => entry.Region?.Box)
                .OfType<Box>()
                .SelectMany(region => new[] { region.Min[axis], region.Max[axis] })
                .Where(cut => cut > Bounds!.Value.Min[axis] && cut < Bounds.Value.Max[axis])
                .Append(Bounds!.Value.Min[axis])
                .Append(Bounds.Value.Max[axis])
                .Distinct()
                .Order(),
        ];

    /// <summary>
    /// Sized automatically, the box is cut at every region's limits, and each span is divided for the slowest material in it.
    /// With its elements given it is even, unless it must follow a sheet.
    /// </summary>
    private List<(double From, double To, double Count)> Spans(MeshDemand demand, int axis, bool isLayered)
    {
        if (elements is not null)
        {
            return Shared(
                Immersed(demand).Any() ? Cuts(demand, axis) : [Bounds!.Value.Min[axis], Bounds.Value.Max[axis]],
                elements[axis]
            );
        }

        var cells = BoxMesher.FromLines([.. Enumerable.Range(0, Up + 1).Select(along => Cuts(demand, along))]);
        var centres = Enumerable.Range(0, cells.ElementCount).Select(cells.CentroidOf).ToList();
        var shaped = isLayered ? demand.Materials.Min(entry => entry.Material.Typical.SlowestSpeed) : double.MaxValue;
        var cuts = Cuts(demand, axis);
        double InSheets(double from, double to) =>
            Immersed(demand)
                .Where(entry => entry.Region!.Box.Min[axis] < to && entry.Region.Box.Max[axis] > from)
                .Select(entry => entry.Material.Typical.SlowestSpeed)
                .Append(shaped)
                .Min();
        return
        [
            .. cuts.Zip(cuts.Skip(1), (from, to) =>
                (
                    from,
                    to,
                    Math.Max(
                        demand.Form.FewestCells,
                        Math.Ceiling(
                            (to - from)
                                / demand.Crossing!.Value
                                / Math.Min(
                                    InSheets(from, to),
                                    Slowest(demand, centres.Where(centre => centre[axis] >= from && centre[axis] <= to))
                                )
                        )
                    )
                )
            ),
        ];
    }

    /// <summary>Every limit on z becomes an interface that the elements follow.</summary>
    private Mesh? Layered(MeshDemand demand, List<double[]> lines, double columnCount)
    {
        var samples = lines.ConvertAll(line => line.Concat(line.Zip(line.Skip(1), (a, b) => (a + b) / 2)).ToList());
        var columns = samples[0].SelectMany(x => Up == 1 ? [new Vec(x, 0)] : samples[1].Select(y => new Vec(x, y))).ToList();
        var (bottom, top) = (new Surface(_ => Bounds!.Value.Min[Up], section), topography ?? new Surface(TopAt, section));
        var flat = demand.Materials.SelectMany(
            entry => entry.Region is { Box: var box } ? [box.Min[Up], box.Max[Up]] : Array.Empty<double>(),
            (entry, height) => new Surface(_ => height, entry.Section)
        );
        var surfaces = demand
            .Materials.SelectMany(entry => entry.Region?.Surfaces ?? [])
            .Concat(flat)
            .Where(surface => columns.Exists(at => surface.Height(at) > bottom.Height(at) && surface.Height(at) < top.Height(at)))
            .DistinctBy(surface => (columns.Sum(surface.Height), surface.Height(columns[0])))
            .OrderBy(surface => columns.Sum(surface.Height))
            .Prepend(bottom)
            .Append(top)
            .ToList();

        var times = new List<double>();
        foreach (var (below, above) in surfaces.Zip(surfaces.Skip(1)))
        {
            double Thickness(Vec at) => above.Height(at) - below.Height(at);
            if (columns.MinBy(Thickness) is var pinch && !(Thickness(pinch) > 1e-6 * Bounds!.Value.Size[Up]))
            {
                (below == bottom ? above : below).Section.Error(
                    "",
                    $"this surface meets or crosses the next one at {pinch.With(Up, below.Height(pinch)).Describe(Up + 1)}; "
                        + "the built-in mesher needs every layer to have some thickness everywhere, so keep them apart or use Gmsh"
                );
                return null;
            }

            times.Add(
                columns.Max(Thickness) / Slowest(demand, columns.Select(at => at.With(Up, below.Height(at) + Thickness(at) / 2)))
            );
        }

        var rows = times.ConvertAll(time => elements is null ? Math.Ceiling(time / demand.Crossing!.Value) : 1);
        while (rows.Sum() < elements?[Up])
        {
            rows[Enumerable.Range(0, rows.Count).MaxBy(layer => times[layer] / rows[layer])]++;
        }

        if (rows.Count > elements?[Up])
        {
            section.Error("elements", $"there are {rows.Count} layers, so at least as many elements are needed along z");
            return null;
        }

        return demand.Fits(columnCount * rows.Sum())
            ? LayeredMesher.Build(lines, surfaces.ConvertAll(surface => surface.Height), rows.ConvertAll(count => (int)count))
            : null;
    }
}
