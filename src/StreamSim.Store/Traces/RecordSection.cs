using StreamSim.Numerics.Geometry;
using StreamSim.Store.Runs;

namespace StreamSim.Store.Traces;

/// <summary>One channel of many receivers, each set at its place along a line.</summary>
/// <param name="Label">What the places are.</param>
/// <param name="AreLengths">Whether they are in metres, or only count the receivers.</param>
public sealed record RecordSection(string Label, bool AreLengths, double[] Places, Outline[] Outlines)
{
    /// <summary>With more traces than this, an image is clearer than their lines.</summary>
    public const int MostWiggles = 80;

    public double Spacing => Places.Length > 1 ? (Places.Max() - Places.Min()) / (Places.Length - 1) : 1;

    /// <summary>
    /// The place is a coordinate if the receivers run along one; else their distance from the source if that tells them apart;
    /// else their order.
    /// </summary>
    /// <param name="thinning">The traces are one in so many of the run's receivers.</param>
    public static async Task<RecordSection> ReadAsync(ITraces traces, int thinning, int bins)
    {
        var (outlines, positions) = (
            await Outline.ReadAsync(traces, bins),
            traces.Channels.Select(channel => Vec.From(channel.Position)).ToArray()
        );
        (string Label, double[] Places) Along(char letter, int axis) =>
            ($"{letter}", Array.ConvertAll(positions, position => position[axis]));
        (string Label, double[] Places) Away(SourceInfo source) =>
            ("distance from the source", Array.ConvertAll(positions, position => (position - Vec.From(source.Position)).Length));

        var (label, places) = Axes.Letters(traces.Run.Summary.Dimension)
            .Select(Along)
            .Where(axis =>
                axis.Places.SequenceEqual(axis.Places.Order()) || axis.Places.SequenceEqual(axis.Places.OrderDescending())
            )
            .OrderByDescending(axis => axis.Places.Max() - axis.Places.Min())
            .Concat(traces.Run.Acquisition.Sources.Take(1).Select(Away))
            .FirstOrDefault(line =>
                line.Places.Max(Math.Abs) is var size
                && line.Places.DistinctBy(place => Math.Round(place / size, 9)).Count() == positions.Length
            );
        return places is null
            ? new RecordSection("receiver number", false, [.. positions.Select((_, index) => 1.0 + index * thinning)], outlines)
            : new RecordSection(label, true, places, outlines);
    }

    /// <summary>
    /// Each row shows the receiver nearest to it, scaled to its peak, and each pixel the largest of the samples that fall in it.
    /// </summary>
    public double[,] Image(int width)
    {
        width = Math.Min(width, Outlines.Min(outline => outline.Values.Length));
        var (image, low, high) = (new double[Outlines.Length, width], Places.Min(), Places.Max());
        for (var row = 0; row < Outlines.Length; row++)
        {
            var place = high - (high - low) * row / (Outlines.Length - 1);
            var outline = Outlines[Enumerable.Range(0, Places.Length).MinBy(index => Math.Abs(Places[index] - place))];
            var peak = Math.Max(outline.Peak, double.Epsilon);
            foreach (var (index, value) in outline.Values.Index())
            {
                var column = (int)((long)index * width / outline.Values.Length);
                image[row, column] = Math.MaxMagnitude(image[row, column], value / peak);
            }
        }

        return image;
    }
}
