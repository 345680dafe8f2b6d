using StreamSim.Cases;
using StreamSim.Numerics.Signals;

namespace StreamSim.Validation.Prediction;

/// <summary>The misfit that <c>check</c> predicts, against the worst receiver's error from <c>converge --levels 2</c>.</summary>
public static class PredictionChecks
{
    public const string Flag = "--prediction";

    private const double MostFactor = 5;

    /// <summary>The forecast's constants were fitted on seeds below this one.</summary>
    private const int FirstSeed = 10_000;

    internal static IEnumerable<Check> All =>
        ModelFamilies.All.Select(
            (family, index) =>
                new Check($"predicted misfit: {family.Name}", "the same case at half the element size and step", () =>
                    Compare(family.Write, FirstSeed + index)
                )
                {
                    IsCrossCheck = true,
                    IsLong = true,
                }
        );

    /// <summary>Prints the predicted over the measured misfit for several models of each family, and how those ratios spread.</summary>
    public static void Survey(int modelsPerFamily, TextWriter output)
    {
        var all = new List<double>();
        foreach (var (index, (name, write)) in ModelFamilies.All.Index())
        {
            var ratios = Enumerable
                .Range(0, modelsPerFamily)
                .Select(model => Misfits(write, FirstSeed + 100 * model + index))
                .Select(misfits => misfits.Predicted / misfits.Measured)
                .ToList();
            output.WriteLine($"{name}: {string.Join(", ", ratios.Select(ratio => $"{ratio:F2}"))}");
            all.AddRange(ratios);
        }

        output.WriteLine(
            $"Of {all.Count} ratios, {all.Count(ratio => IsWithin(ratio, 2))} are within a factor of 2, "
                + $"and {all.Count(ratio => IsWithin(ratio, MostFactor))} within {MostFactor}. They run from {all.Min():F2} to {all.Max():F2}."
        );
    }

    /// <summary>The worst error of any receiver's quantity, estimated as <c>converge</c> does from two levels.</summary>
    private static double MeasuredMisfit(RandomModel model, WaveCase written)
    {
        var coarse = new Recording(written.Solver);
        var finer = $"mesh.refine = 2\ntime.step = {written.Time.Step / 2}\noutput.interval = {written.Time.Interval}\n";
        var isStable = Recording.Load(model.Text + finer, new Diagnostics(), [.. model.Files]) is not null;
        var fine = Recording.Of(model.Text + finer + (isStable ? "" : "time.step = auto"), [.. model.Files]);
        return written
            .Channels.Select(channel => $"{channel.Receiver.Name}.{channel.Quantity.Symbol}")
            .Distinct()
            .Max(label => Extrapolation.Of([coarse[label], fine[label]], assumedOrder: 2, rounding: 1e-5).Errors[0]);
    }

    private static (double Predicted, double Measured) Misfits(Action<RandomModel> write, int seed)
    {
        var model = new RandomModel(seed);
        write(model);
        var written = Recording.Load(model.Text, [.. model.Files]);
        return (written.PredictedMisfit.Value.Total, MeasuredMisfit(model, written));
    }

    private static Outcome Compare(Action<RandomModel> write, int seed)
    {
        var (predicted, measured) = Misfits(write, seed);
        var ratio = predicted / measured;
        return new Outcome(Percent(measured), Percent(predicted), $"ratio {ratio:G2}", IsWithin(ratio, MostFactor));
    }

    private static bool IsWithin(double ratio, double factor) => ratio >= 1 / factor && ratio <= factor;

    private static string Percent(double share) => $"{double.Parse($"{100 * share:G2}")}%";
}
