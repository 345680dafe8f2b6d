using StreamSim.Cases.Hocon;
using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;

namespace StreamSim.Cases.Sweeps;

/// <summary>One entry of <c>sweep.parameters</c>: the keys that it sets, and the values that it can give them.</summary>
internal sealed class SweepParameter
{
    private readonly Section section;
    private readonly IReadOnlyList<Node>? listed;
    private readonly ValueRange? range;

    public SweepParameter(string label, Section section, ObjectNode document, SweepMode mode)
    {
        (Label, this.section) = (label, section);
        Targets = [.. section.Texts("path").Select(path => SweepTarget.Read(path, section, document)).OfType<SweepTarget>()];
        var (isListed, isRange) = (section.Has("values"), section.Has("from") | section.Has("to"));
        if (mode == SweepMode.Table ? isListed || isRange : isListed == isRange)
        {
            section.Error(
                "",
                mode == SweepMode.Table ? "takes its values from the sweep's file, so it needs only a path"
                    : isListed ? "has both values and a range; remove one, as with from = null, to = null, count = null"
                    : "needs either values, or from and to"
            );
            section.AcceptAnyKey();
        }
        else if (isListed)
        {
            listed = section.Items("values");
            Count = listed.Count;
        }
        else if (isRange)
        {
            range = ValueRange.Read(section);
            Count =
                mode == SweepMode.LatinHypercube && !section.Has("count") ? 1
                : section.Number("count", Measure.Ratio, Bound.Whole(1, Limits.Members)) is var count and > 0 ? (int)count
                : 1;
            IsContinuous = mode == SweepMode.LatinHypercube && !section.Has("count");
        }

        if (listed?.Count == 0 || (section.Has("path") && section.Items("path").Count == 0))
        {
            section.Error(listed?.Count == 0 ? "values" : "path", "needs at least one entry");
        }
    }

    public string Label { get; }

    public IReadOnlyList<SweepTarget> Targets { get; }

    public int Count { get; }

    private bool IsContinuous { get; }

    public Node this[int index] => listed?[index] ?? range!.At(Count == 1 ? 0 : index / (Count - 1.0), digits: 10);

    /// <param name="share">Of the way through its values, from 0 up to but not including 1.</param>
    public Node Sample(double share) => IsContinuous ? range!.At(share, digits: 8) : this[(int)(share * Count)];

    public void Error(string key, string message) => section.Error(key, message);
}
