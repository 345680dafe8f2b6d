using StreamSim.Cases.Inputs;

namespace StreamSim.Cases.Reading;

/// <summary>A key that is a list of numbers, or a range of them.</summary>
internal static class SeriesReader
{
    private const int MostValues = 1_000_000;

    /// <summary>In rising order, each once.</summary>
    public static double[] Read(Section section, string key, Measure measure, Bound bound)
    {
        if (!section.HasObject(key))
        {
            var count = section.Items(key).Count;
            if (count == 0)
            {
                section.Error(key, "needs at least one");
            }

            return [.. section.Numbers(key, measure, bound, count)?.Distinct().Order().AsEnumerable() ?? []];
        }

        var range = section.Child(key);
        var isLog = range.OptionalChoice("scale", "linear", "log") == "log";
        var (from, to, points) = (
            range.Number("from", measure, isLog ? Bound.Positive : bound),
            range.Number("to", measure, bound),
            range.Number("count", Measure.Ratio, Bound.Whole(2, MostValues))
        );
        if (to <= from)
        {
            range.Error("to", "must be above from");
        }

        return double.IsNaN(points) ? [] : Between(from, to, (int)points, isLog);
    }

    public static double[] Between(double from, double to, int count, bool isLog = false) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(index => index / (count - 1.0))
                .Select(share => double.Parse($"{(isLog ? from * Math.Pow(to / from, share) : from + (to - from) * share):G13}"))
                .Distinct(),
        ];
}
