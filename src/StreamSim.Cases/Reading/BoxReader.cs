using StreamSim.Cases.Inputs;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Cases.Reading;

/// <summary>The <c>mesh.box</c> of a case.</summary>
internal sealed class BoxReader
{
    private readonly Section section;
    private readonly double[]? elements;
    private readonly bool isValid;

    public BoxReader(Section section)
    {
        this.section = section;
        var before = section.Diagnostics.ErrorCount;
        var coordinate = Bound.Between(-1e12, 1e12);
        var min = section.Numbers("min", Measure.Length, coordinate, 2, 3);
        Dimension = min?.Length;
        int[] lengths = min is null ? [2, 3] : [min.Length];
        var max = section.Numbers("max", Measure.Length, coordinate, lengths);
        if (min is not null && max is not null)
        {
            Bounds = min.Zip(max).All(ends => ends.Second - ends.First > 1e-10) ? new Box(Vec.From(min), Vec.From(max)) : null;
            if (Bounds is null)
            {
                section.Error("max", "must be above min along every axis");
            }
        }

        elements = section.Has("elements") ? section.Numbers("elements", Measure.Ratio, Bound.Whole(1, Limits.Elements), lengths) : null;
        isValid = section.Diagnostics.ErrorCount == before;
    }

    public int? Dimension { get; }

    public Box? Bounds { get; }

    public bool SizesItself => !section.Has("elements");

    /// <param name="crossing">The time that the slowest wave may take to cross an element; null if the sources are wrong.</param>
    /// <param name="fits">Tells whether that many elements can be held, and reports if not.</param>
    public Mesh? Build(IReadOnlyList<MaterialEntry> materials, double? crossing, Func<double, bool> fits)
    {
        if (!isValid || Bounds is not { } box || (elements is null && crossing is null))
        {
            return null;
        }

        // Sized automatically, the box is cut at every region's limits, and each span is divided for the slowest material in it.
        var spans = Enumerable.Range(0, Dimension!.Value).Select(axis =>
        {
            var cuts = materials.Select(entry => entry.Region).OfType<Box>().SelectMany(region => new[] { region.Min[axis], region.Max[axis] })
                .Where(cut => elements is null && cut > box.Min[axis] && cut < box.Max[axis])
                .Append(box.Min[axis]).Append(box.Max[axis]).Distinct().Order().ToArray();
            return cuts.Zip(cuts.Skip(1), (from, to) => (From: from, To: to, Count: elements?[axis]
                ?? Math.Ceiling((to - from) / (crossing!.Value * SlowestBetween(materials, axis, from, to))))).ToArray();
        }).ToArray();
        return fits(spans.Aggregate(1.0, (product, along) => product * along.Sum(span => span.Count)))
            ? BoxMesher.FromLines([.. spans.Select(along =>
                along.SelectMany(span => BoxMesher.Divide(span.From, span.To, (int)span.Count)).Distinct().ToArray())])
            : null;
    }

    private static double SlowestBetween(IReadOnlyList<MaterialEntry> materials, int axis, double from, double to) => materials
        .Where(entry => entry.Region is not { } region || (region.Min[axis] < to && region.Max[axis] > from))
        .DefaultIfEmpty(materials[0]).Min(entry => entry.Material.Typical.SlowestSpeed);
}
