using StreamSim.Numerics.Geometry;

namespace StreamSim.Cases.Meshes;

/// <summary>
/// An element's side is a parabola through three heights of a surface. This tells the user of relief that is too narrow for that,
/// such as a scarp or a notch, which the mesh would smooth away.
/// </summary>
internal static class SurfaceDetail
{
    /// <summary>The departures that get a note and a warning, as shares of an element's width.</summary>
    private const double NotableShare = 0.05;
    private const double DoubtfulShare = 0.2;

    private const int SamplesPerElement = 8;
    private const int MostLinesAcross = 50;

    /// <param name="lines">The coordinates of the element faces along each horizontal axis.</param>
    public static void Report(Surface surface, List<double[]> lines)
    {
        var worst = Departures(surface, lines).MaxBy(departure => departure.Height / departure.Width);
        if (worst.Height > NotableShare * worst.Width)
        {
            surface.Section.Report(
                worst.Height > DoubtfulShare * worst.Width ? Severity.Warning : Severity.Note,
                "",
                $"elements {Wording.Number(worst.Width, 3)} m wide smooth this surface, and miss it by {Wording.Number(worst.Height, 3)} m "
                    + $"at {worst.Place.With(lines.Count, surface.Height(worst.Place)).Describe(lines.Count + 1)}; more box.elements would follow it better"
            );
        }
    }

    private static IEnumerable<(double Height, double Width, Vec Place)> Departures(Surface surface, List<double[]> lines)
    {
        foreach (var (axis, along) in lines.Index())
        {
            var across = lines.Count == 1 ? [0] : lines[1 - axis];
            var stride = across.Length / MostLinesAcross + 1;
            foreach (var offset in across.Where((_, index) => index % stride == 0))
            {
                foreach (var (from, to) in along.Zip(along.Skip(1)))
                {
                    Vec At(double xi) => new Vec(offset, offset).With(axis, double.Lerp(from, to, (xi + 1) / 2));
                    var left = surface.Height(At(-1));
                    var middle = surface.Height(At(0));
                    var right = surface.Height(At(1));
                    for (var sample = 0; sample < SamplesPerElement; sample++)
                    {
                        var xi = (2 * sample + 1.0) / SamplesPerElement - 1;
                        var parabola = middle + xi * (right - left) / 2 + xi * xi * ((left + right) / 2 - middle);
                        yield return (Math.Abs(surface.Height(At(xi)) - parabola), to - from, At(xi));
                    }
                }
            }
        }
    }
}
