using StreamSim.Store.Traces;

namespace StreamSim.Store.Runs;

/// <summary>This release does not compute the samples that another one stored for the same case.</summary>
public sealed class ResultsDifferException(string message) : Exception(message);

/// <summary>
/// Compares samples that are computed a second time with those that are stored. A release may correct how a case is solved,
/// and a run that it continues must not join the two solutions.
/// </summary>
internal static class Overlap
{
    /// <summary>As a share of the peak. It allows for single precision on vectors of another width.</summary>
    private const double Tolerance = 1e-3;

    public static async Task CheckAsync(StoredRun run, SampleBlock fresh)
    {
        var count = (int)Math.Min(fresh.Count, run.Summary.StoredSamples - fresh.FirstSample);
        var reader = TraceReader.Of(run) with { FirstSample = fresh.FirstSample, Samples = count };
        var stored = await reader.ReadWholeAsync();

        // A channel that is silent by symmetry holds only rounding, so each is measured against all of its quantity.
        foreach (var alike in reader.ChannelIndexes.GroupBy(index => run.Acquisition.Channels[index].Quantity))
        {
            var (peak, difference) = (0.0, 0.0);
            foreach (var channel in alike)
            {
                for (var sample = 0; sample < count; sample++)
                {
                    var (before, now) = (stored[channel][sample], fresh.Channel(channel)[sample]);
                    peak = Math.Max(peak, Math.Max(Math.Abs(before), Math.Abs(now)));
                    difference = Math.Max(difference, Math.Abs(now - before));
                }
            }

            if (difference > Tolerance * peak)
            {
                throw new ResultsDifferException(
                    $"the {alike.Key} that StreamSim {run.Summary.ProductVersion} stored differs from this release's "
                        + $"by {100 * difference / peak:G2}% of its peak"
                );
            }
        }
    }
}
