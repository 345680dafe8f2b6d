using StreamSim.Cases.Reading;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;

namespace StreamSim.Cases.Methods;

/// <summary>
/// Warns of receivers next to a point source. The exact field is singular there, or in 1D has a kink, and polynomials cannot
/// follow that: within half an element the traces are 5 to 40% off, however well the waves are resolved.
/// </summary>
internal static class NearFieldAdvice
{
    /// <summary>The error reaches this share of an element from the source, and at least two spacings of the nodes.</summary>
    private const double Reach = 0.6;

    /// <summary>A source that is wider than this share of the nodes' spacing is smooth on the mesh.</summary>
    private const double SmoothWidth = 0.5;

    public static void Report(
        Section receivers,
        PreparedModel prepared,
        IEnumerable<Source> sources,
        IEnumerable<Receiver> listeners
    )
    {
        var model = prepared.Model;

        // A plate's deflection is all but smooth under a point force, and a sheet in a fluid has a mesh of its own.
        if (model.Immersed is not null || model.Materials[0].Typical is Plate)
        {
            return;
        }

        Receiver[] sorted = [.. listeners.OrderBy(receiver => receiver.Position.X)];
        var xs = Array.ConvertAll(sorted, receiver => receiver.Position.X);
        foreach (var source in sources)
        {
            var holders = prepared.Locator.Locate(source.Position);
            var size = model.Mesh.ShapeOf(holders[0].Element).Size.Longest;
            var spacing = size / model.Degree;

            // In 1D the kink is exact at an element's end, and elsewhere spoils only its own element.
            var isExact = model.Dimension == 1 && Math.Abs(holders[0].Xi.X) > 1 - 1e-6;
            if (source.Width >= SmoothWidth * spacing || isExact)
            {
                continue;
            }

            var reach = model.Dimension == 1 ? spacing : Math.Max(Reach * size, 2 * spacing);
            var found = Array.BinarySearch(xs, source.Position.X - reach);
            var near = sorted
                .Skip(found < 0 ? ~found : found)
                .TakeWhile(receiver => receiver.Position.X < source.Position.X + reach)
                .Where(receiver => (receiver.Position - source.Position).Length < reach)
                .Where(receiver =>
                    model.Dimension > 1
                    || prepared.Locator.Locate(receiver.Position).TrueForAll(at => at.Element == holders[0].Element)
                )
                .ToList();
            if (near.Count > 0)
            {
                var subject = Spelling.Quote(near[0].Name) + (near.Count > 1 ? $" and {near.Count - 1:N0} more are" : " is");
                receivers.Warn(
                    "",
                    $"{subject} within {Wording.Number(reach, 2)} m of the point source {Spelling.Quote(source.Name)}, "
                        + "where the mesh cannot follow its field and traces may be tens of percent off; give the source a "
                        + $"width of {Wording.Number(spacing, 2)} m, or record further away"
                );
                return;
            }
        }
    }
}
