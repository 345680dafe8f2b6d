using ScottPlot;
using ScottPlot.TickGenerators;
using StreamSim.Cli.Terminal;
using StreamSim.Store.Runs;

namespace StreamSim.Cli.Plots;

/// <summary>
/// Places a parameter's values along an axis: words one after another, and numbers to scale, a log one if they span decades.
/// </summary>
internal sealed class ParameterAxis
{
    private const int MostTicks = 10;
    private readonly Dictionary<ParameterValue, double> places;
    private readonly bool isNumeric;
    private readonly bool isLog;

    public ParameterAxis(string name, IEnumerable<ParameterValue> values)
    {
        var distinct = values.Distinct().ToList();
        isNumeric = distinct.TrueForAll(value => value.Number is not null);
        var numbers = distinct.Select(value => value.Number ?? 0).Order().ToList();

        // Values spaced by a factor have their middle one nearer the geometric mean than the arithmetic.
        isLog =
            isNumeric
            && numbers[0] > 0
            && numbers[^1] >= 20 * numbers[0]
            && numbers[(numbers.Count - 1) / 2] < 0.25 * numbers[^1];
        Name = name;
        places = distinct
            .Index()
            .ToDictionary(
                pair => pair.Item,
                pair =>
                    !isNumeric ? pair.Index
                    : isLog ? Math.Log10(pair.Item.Number!.Value)
                    : pair.Item.Number!.Value
            );
        Places = [.. places.Values.Order()];
    }

    public string Name { get; }

    /// <summary>In increasing order.</summary>
    public double[] Places { get; }

    public double this[ParameterValue value] => places[value];

    /// <summary>The span from halfway to the place before to halfway to the one after.</summary>
    public (double Low, double High) CellOf(double place)
    {
        var index = Array.BinarySearch(Places, place);
        double Gap(int at) =>
            Places.Length == 1
                ? Math.Max(1, Math.Abs(place))
                : Places[Math.Clamp(at, 0, Places.Length - 2) + 1] - Places[Math.Clamp(at, 0, Places.Length - 2)];
        return (place - Gap(index - 1) / 2, place + Gap(index) / 2);
    }

    public void Label(IAxis axis)
    {
        var ticks = Figure.Spread([.. places.OrderBy(pair => pair.Value)], MostTicks);
        axis.TickGenerator =
            isNumeric
            && (
                places.Count > MostTicks
                || Places.Zip(Places.Skip(1)).Any(pair => pair.Second - pair.First < 0.06 * (Places[^1] - Places[0]))
            )
                ? new NumericAutomatic
                {
                    LabelFormatter = place => $"{(isLog ? Math.Pow(10, place) : place):g6}",
                    IntegerTicksOnly = isLog,
                }
                : new NumericManual(
                    [.. ticks.Select(tick => tick.Value)],
                    [.. ticks.Select(tick => tick.Key.Number is { } number ? $"{number:g4}" : Format.Short(tick.Key.Text, 16))]
                );
    }
}
