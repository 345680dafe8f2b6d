using StreamSim.Store.Runs;

namespace StreamSim.Store.Traces;

/// <summary>
/// Causal Butterworth filters with four poles at each corner, run from time zero whatever samples are asked for.
/// </summary>
public sealed class BandPass : ITraces
{
    private readonly TraceReader source;

    /// <summary>Second-order sections, y = (b0 + b1 z⁻¹ + b0 z⁻²) x / (1 + a1 z⁻¹ + a2 z⁻²), by the bilinear transform.</summary>
    private readonly List<(double B0, double B1, double A1, double A2)> sections = [];

    /// <param name="low">Zero for no high-pass.</param>
    public BandPass(TraceReader source, double low, double high)
    {
        this.source =
            low >= 0 && low < high && 2 * high * source.Interval < 1
                ? source
                : throw new StoreRequestException(
                    $"a band needs 0 ≤ low < high < {0.5 / source.Interval:G6} Hz, which is half the run's sampling rate"
                );
        foreach (var (corner, isHighPass) in new[] { (low, true), (high, false) }.Where(filter => filter.Item1 > 0))
        {
            var k = double.TanPi(corner * Interval);
            for (var pair = 0; pair < 2; pair++)
            {
                var damping = 2 * k * double.CosPi((2 * pair + 1) / 8.0);
                var (norm, gain) = (1 + damping + k * k, isHighPass ? 1 : k * k);
                sections.Add(
                    (gain / norm, (isHighPass ? -2 : 2) * gain / norm, 2 * (k * k - 1) / norm, (1 - damping + k * k) / norm)
                );
            }
        }
    }

    public StoredRun Run => source.Run;

    public IReadOnlyList<ChannelInfo> Channels => source.Channels;

    public double Interval => source.Interval;

    public long FirstSample => source.FirstSample;

    public long Samples => source.Samples;

    public async IAsyncEnumerable<SampleBlock> ReadAsync()
    {
        var states = new (double First, double Second)[source.ChannelIndexes.Count, sections.Count];
        await foreach (var block in (source with { FirstSample = 0, Samples = FirstSample + Samples }).ReadAsync())
        {
            for (var entry = 0; entry < block.Values.Length; entry++)
            {
                for (var index = 0; index < sections.Count; index++)
                {
                    var ((b0, b1, a1, a2), x, channel) = (sections[index], block.Values[entry], entry / block.Count);
                    var y = block.Values[entry] = b0 * x + states[channel, index].First;
                    states[channel, index] = (b1 * x - a1 * y + states[channel, index].Second, b0 * x - a2 * y);
                }
            }

            if (block.From(FirstSample) is { Count: > 0 } wanted)
            {
                yield return wanted;
            }
        }
    }
}
