using StreamSim.Store.Runs;

namespace StreamSim.Store.Traces;

/// <summary>
/// Traces at the multiples of another interval, through a windowed sinc that shifts nothing in time and removes what the
/// new interval could not hold. Beyond their ends the traces are continued by reflection through their last values.
/// </summary>
public sealed class Resampled : ITraces
{
    /// <summary>When samples are thinned, the filter halves the amplitude at this share of the new Nyquist frequency.</summary>
    internal const double CutOff = 0.86;

    private const int Lobes = 24;
    private const int BlockValues = 1 << 18;

    private readonly ITraces source;

    public Resampled(ITraces source, double interval)
    {
        (this.source, Interval) = (source, interval);
        var (first, last) = (
            Math.Ceiling(source.FirstSample / Ratio - 1e-6),
            Math.Floor((source.FirstSample + source.Samples - 1) / Ratio + 1e-6)
        );
        (FirstSample, Samples) =
            Ratio is > 1e-6 and < 1e5 && last >= first
                ? ((long)first, (long)(last - first) + 1)
                : throw new StoreRequestException(
                    $"samples {source.Interval:G6} s apart cannot usefully be resampled to {interval:G6} s over these times"
                );
    }

    public StoredRun Run => source.Run;

    public IReadOnlyList<ChannelInfo> Channels => source.Channels;

    public double Interval { get; }

    public long FirstSample { get; }

    public long Samples { get; }

    private double Ratio => Interval / source.Interval;

    public async IAsyncEnumerable<SampleBlock> ReadAsync()
    {
        // When thinning, the cut-off is low enough for the window's transition to end at the new Nyquist frequency.
        var (stretch, lastIn) = (Ratio > 1 + 1e-9 ? Ratio / CutOff : 1, source.FirstSample + source.Samples - 1);
        var (reach, next, start) = ((int)Math.Ceiling(Lobes * stretch), FirstSample, source.FirstSample);
        List<double>[] held = [.. Channels.Select(_ => new List<double>())];
        var weights = new double[2 * reach];
        await foreach (var block in source.ReadAsync())
        {
            for (var channel = 0; channel < held.Length; channel++)
            {
                held[channel].AddRange(block.Channel(channel));
            }

            var known = block.FirstSample + block.Count - 1;
            var end =
                known == lastIn
                    ? FirstSample + Samples
                    : Math.Min(FirstSample + Samples, (long)Math.Floor((known - reach - 1) / Ratio));
            while (next < end)
            {
                var count = (int)Math.Min(end - next, Math.Max(1, BlockValues / held.Length));
                var output = new SampleBlock(next, count, new double[count * held.Length]);
                for (var row = 0; row < count; row++, next++)
                {
                    var first = Weigh(next * Ratio, stretch, weights);
                    for (var channel = 0; channel < held.Length; channel++)
                    {
                        output.Values[channel * count + row] = Sum(held[channel], (int)(first - start), weights);
                    }
                }

                yield return output;
            }

            var spent = (int)Math.Clamp((long)(next * Ratio) - 2 * reach - start, 0, held[0].Count);
            Array.ForEach(held, values => values.RemoveRange(0, spent));
            start += spent;
        }
    }

    /// <summary>
    /// Fills in the weights for a place between samples, with Blackman's window, and returns the first sample that they act on.
    /// </summary>
    private static long Weigh(double place, double stretch, double[] weights)
    {
        var (first, total) = ((long)Math.Floor(place) - weights.Length / 2 + 1, 0.0);
        for (var tap = 0; tap < weights.Length; tap++)
        {
            var x = (first + tap - place) / stretch;
            var window = Math.Abs(x) < Lobes ? 0.42 + 0.5 * double.CosPi(x / Lobes) + 0.08 * double.CosPi(2 * x / Lobes) : 0;
            total += weights[tap] = window * (Math.Abs(x) < 1e-9 ? 1 : double.SinPi(x) / (Math.PI * x));
        }

        for (var tap = 0; tap < weights.Length; tap++)
        {
            weights[tap] /= total;
        }

        return first;
    }

    private static double Sum(List<double> values, int first, double[] weights)
    {
        var sum = 0.0;
        for (var tap = 0; tap < weights.Length; tap++)
        {
            var (at, edge) = (first + tap, Math.Clamp(first + tap, 0, values.Count - 1));
            sum +=
                weights[tap]
                * (at == edge ? values[at] : 2 * values[edge] - values[Math.Clamp(2 * edge - at, 0, values.Count - 1)]);
        }

        return sum;
    }
}
