using StreamSim.Cases;
using StreamSim.Numerics.Signals;

namespace StreamSim.Validation.Prediction;

/// <summary>The misfit that <c>check</c> predicts, against the worst receiver's error from <c>converge --levels 2</c>.</summary>
public static class PredictionChecks
{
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

    /// <summary>The worst error of any receiver's quantity, estimated as <c>converge</c> does from two levels.</summary>
    public static double MeasuredMisfit(RandomModel model, WaveCase written)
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

    private static Outcome Compare(Action<RandomModel> write, int seed)
    {
        var model = new RandomModel(seed);
        write(model);
        var written = Recording.Load(model.Text, [.. model.Files]);
        var predicted = written.PredictedMisfit.Value.Total;
        var measured = MeasuredMisfit(model, written);
        var ratio = predicted / measured;
        return new Outcome(
            $"{100 * measured:G2}%",
            $"{100 * predicted:G2}%",
            $"ratio {ratio:G2}",
            ratio is >= 1 / MostFactor and <= MostFactor
        );
    }
}
