using StreamSim.Numerics.Signals;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;

namespace StreamSim.Cli.Analysis;

internal sealed record ConvergenceLevel(string Run, int Refine, long Elements, double TimeStep);

/// <param name="Error">Of the case as it is written; null if the receiver records nothing.</param>
/// <param name="Errors">Of each level.</param>
/// <param name="Order">Null if none can be observed.</param>
internal sealed record ReceiverConvergence(
    string Receiver,
    string Quantity,
    double? Error,
    IReadOnlyList<double?> Errors,
    double? Order
);

/// <summary>The estimated errors of a case's receivers. The components of one quantity count together.</summary>
internal sealed record Convergence(
    string Campaign,
    IReadOnlyList<ConvergenceLevel> Levels,
    IReadOnlyList<ReceiverConvergence> Receivers
)
{
    private const int MostValues = 1 << 22;

    /// <param name="runs">Cut into 1, 2, 3, … parts.</param>
    public static async Task<Convergence> OfAsync(string campaign, IReadOnlyList<StoredRun> runs)
    {
        var (first, receivers) = (runs[0].Summary, new List<ReceiverConvergence>());
        var groups = runs[0]
            .Acquisition.Channels.Index()
            .GroupBy(pair => (pair.Item.Receiver, pair.Item.Quantity), pair => pair.Index);
        foreach (var chunk in groups.Chunk((int)Math.Max(1, MostValues / (3 * first.Samples))))
        {
            int[] channels = [.. chunk.SelectMany(group => group)];
            var levels = new List<Dictionary<int, double[]>>();
            foreach (var run in runs)
            {
                levels.Add(
                    channels.Zip(await (TraceReader.Of(run) with { ChannelIndexes = channels }).ReadWholeAsync()).ToDictionary()
                );
            }

            foreach (var group in chunk)
            {
                // No scheme is of a lower order than two.
                var found = Extrapolation.Of(
                    levels.ConvertAll(traces => group.SelectMany(channel => traces[channel]).ToArray()),
                    assumedOrder: 2,
                    first.Precision == "single" ? 1e-5 : 1e-12
                );
                List<double?> errors = [.. found.Errors.Select(Comparison.Defined)];
                receivers.Add(
                    new ReceiverConvergence(
                        group.Key.Receiver,
                        group.Key.Quantity,
                        errors[0],
                        errors,
                        Comparison.Defined(found.Order)
                    )
                );
            }
        }

        return new Convergence(
            campaign,
            [
                .. runs.Select(
                    (run, index) => new ConvergenceLevel(run.Summary.Id, index + 1, run.Summary.Elements, run.Summary.TimeStep)
                ),
            ],
            receivers
        );
    }
}
