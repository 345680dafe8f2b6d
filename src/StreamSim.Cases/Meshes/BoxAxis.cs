using StreamSim.Cases.Media;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Cases.Meshes;

/// <summary>The division of one axis of a box into spans, each of which has elements of one length.</summary>
internal sealed class BoxAxis
{
    /// <summary>Where the count is given, following a table or a patch may lengthen an element by at most this factor.</summary>
    private const double MostStretch = 4.0 / 3;

    private readonly BoxRequest box;
    private readonly int axis;
    private readonly List<Span> spans;

    /// <param name="wanted">Null if only the regions are to be followed.</param>
    public BoxAxis(BoxRequest box, int axis, WantedFaces? wanted)
    {
        this.box = box;
        this.axis = axis;
        var regionCuts = box.RegionCuts(axis);
        var extra = wanted?.Along(axis, regionCuts) ?? [];
        if (box.Elements is null)
        {
            IsFitted = extra.Count > 0;
            spans = SizedForSpeeds([.. regionCuts.Concat(extra).Order()]);
            return;
        }

        var count = box.Elements[axis];
        var fitted = extra.TrueForAll(IsOnEvenFace) && !Immersed.Any() ? null : SharedWithMostOf(regionCuts, extra, count);
        IsFitted = fitted is not null;
        spans = fitted ?? Shared(Immersed.Any() ? regionCuts : [regionCuts[0], regionCuts[^1]], count);
    }

    /// <summary>Whether any face was added or moved for a table or a patch.</summary>
    public bool IsFitted { get; }

    public double Count => spans.Sum(span => span.Count);

    private double EvenSize => box.Bounds.Size[axis] / box.Elements![axis];

    /// <summary>The sheets in a 3D fluid, which have no volume.</summary>
    private IEnumerable<MaterialEntry> Immersed =>
        box.Demand.Materials.Where(entry => box.Dimension == 3 && entry is { Material.Typical: Sheet, Region: not null });

    /// <summary>The coordinates of the element faces.</summary>
    public double[] Lines() => [.. spans.SelectMany(span => BoxMesher.Divide(span.From, span.To, (int)span.Count)).Distinct()];

    /// <summary>The coordinate that has some share of the elements before it.</summary>
    public double At(double share)
    {
        var before = share * Count;
        foreach (var span in spans)
        {
            if (before <= span.Count)
            {
                return span.From + before * span.ElementSize;
            }

            before -= span.Count;
        }

        return spans[^1].To;
    }

    /// <summary>The given number of elements, shared between spans so that the longest element is as short as can be.</summary>
    private static List<Span> Shared(double[] cuts, double count)
    {
        double FirstShare(double length) => Math.Max(1, Math.Floor((count - cuts.Length) * length / (cuts[^1] - cuts[0])));
        List<Span> shared = [.. cuts.Zip(cuts.Skip(1), (from, to) => new Span(from, to, FirstShare(to - from)))];
        while (shared.Sum(span => span.Count) < count)
        {
            var coarsest = Enumerable.Range(0, shared.Count).MaxBy(index => shared[index].ElementSize);
            shared[coarsest] = shared[coarsest] with { Count = shared[coarsest].Count + 1 };
        }

        return shared;
    }

    private bool IsOnEvenFace(double cut)
    {
        var faces = (cut - box.Bounds.Min[axis]) / EvenSize;
        return Math.Abs(faces - Math.Round(faces)) < 1e-3;
    }

    /// <summary>Follows as many of the extra cuts as the count allows, the first ones first. Null if it allows none.</summary>
    private List<Span>? SharedWithMostOf(double[] regionCuts, List<double> extra, double count)
    {
        for (var kept = extra.Count; kept > 0; kept--)
        {
            var shared = Shared([.. regionCuts.Concat(extra.Take(kept)).Order()], count);
            if (shared.Sum(span => span.Count) == count && shared.Max(span => span.ElementSize) <= MostStretch * EvenSize)
            {
                return shared;
            }
        }

        return null;
    }

    /// <summary>Divides each span between two cuts for the slowest material in it.</summary>
    private List<Span> SizedForSpeeds(double[] cuts)
    {
        var regionCuts = box.RegionCuts(axis);
        var centres = box.RegionCentres;
        double SlowestIn(double from, double to)
        {
            var regionFrom = regionCuts.Last(cut => cut <= from);
            var regionTo = regionCuts.First(cut => cut >= to);
            var inVolume = box.IsLayered
                ? box.LowestSpeed
                : box.SlowestAt(centres.Where(centre => centre[axis] >= regionFrom && centre[axis] <= regionTo));
            return Immersed
                .Where(entry => entry.Region!.Box.Min[axis] < to && entry.Region.Box.Max[axis] > from)
                .Select(entry => entry.Material.Typical.SlowestSpeed)
                .Append(inVolume)
                .Min();
        }

        double CountIn(double from, double to) =>
            Math.Max(box.Demand.Form.FewestCells, Math.Ceiling((to - from) / box.Demand.Crossing!.Value / SlowestIn(from, to)));
        return [.. cuts.Zip(cuts.Skip(1), (from, to) => new Span(from, to, CountIn(from, to)))];
    }

    private readonly record struct Span(double From, double To, double Count)
    {
        public double ElementSize => (To - From) / Count;
    }
}
