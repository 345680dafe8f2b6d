using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Harmonics;
using StreamSim.Numerics.Receivers;

namespace StreamSim.Cases.Harmonics;

/// <summary>
/// Polynomials cannot follow the singular field within about an element of a point source. At a low frequency the waves alone
/// would allow elements as large as the model, so the distance from the sources to the receivers limits their size too.
/// </summary>
internal static class NearField
{
    /// <summary>
    /// The longest element that keeps the receivers two elements from the sources, within a limit on their number.
    /// </summary>
    public static double LongestElement(
        Box bounds,
        int dimension,
        bool hasSimplices,
        IEnumerable<Vec> sources,
        IEnumerable<Vec> receivers
    )
    {
        var nearest = sources
            .SelectMany(_ => receivers, (source, receiver) => (receiver - source).Length)
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();
        var side = bounds.Size.ToArray(dimension).Max();
        if (nearest >= 2 * side)
        {
            return double.PositiveInfinity;
        }

        // Powers of two let most members of a sweep over positions share one mesh.
        var wanted = Math.Pow(2, Math.Ceiling(Math.Log2(2 * side / nearest)));
        var most = dimension switch
        {
            1 => 64,
            2 => hasSimplices ? 8 : 16,
            _ => hasSimplices ? 1 : 4,
        };
        return side / Math.Min(wanted, most);
    }

    /// <summary>
    /// Reports the receivers that are too near a source for the mesh. For a few points of a map, a note is enough.
    /// </summary>
    public static void Advise(Section root, PreparedModel prepared, IEnumerable<Cause> causes, IReadOnlyList<Receiver> receivers)
    {
        foreach (var source in causes.Select(cause => cause.Point).Where(source => source is { Width: 0 }))
        {
            var size = prepared
                .Locator.Locate(source!.Position)
                .Select(point => prepared.Model.Mesh.ShapeOf(point.Element).Size.Longest)
                .DefaultIfEmpty()
                .Max();
            var near = receivers.Where(receiver => (receiver.Position - source.Position).Length < size).ToList();
            if (near.Count == 0)
            {
                continue;
            }

            var others = near.Count > 1 ? $" and {near.Count - 1:N0} more are" : " is";
            root.Report(
                receivers.Count > 10 * near.Count ? Severity.Note : Severity.Warning,
                "receivers",
                $"{Spelling.Quote(near[0].Name)}{others} within an element ({size:G3} m) of the point source "
                    + $"{Spelling.Quote(source.Name)}, where the response may be off by several percent or more; "
                    + "use smaller elements there, or give the source a width"
            );
            return;
        }
    }
}
