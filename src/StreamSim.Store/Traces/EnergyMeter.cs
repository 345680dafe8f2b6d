using StreamSim.Store.Runs;

namespace StreamSim.Store.Traces;

/// <summary>Passes traces on unchanged, and sums their squares as they are read.</summary>
internal sealed class EnergyMeter(ITraces source) : ITraces
{
    /// <summary>Null until the traces have been read to their end.</summary>
    private Squares[]? measured;

    public StoredRun Run => source.Run;

    public IReadOnlyList<ChannelInfo> Channels => source.Channels;

    public double Interval => source.Interval;

    public long FirstSample => source.FirstSample;

    public long Samples => source.Samples;

    public double Start => FirstSample * Interval;

    public double End => (FirstSample + Samples - 1) * Interval;

    public async IAsyncEnumerable<SampleBlock> ReadAsync()
    {
        var squares = new Squares[Channels.Count];
        await foreach (var block in source.ReadAsync())
        {
            Add(block, squares);
            yield return block;
        }

        measured = squares;
    }

    /// <summary>
    /// The integral of each channel's square from one time to another, by the trapezoidal rule. Where those times lie beyond the
    /// samples, the first or last value is held. The traces are read now if nothing else has read them.
    /// </summary>
    public async Task<double[]> EnergiesAsync(double start, double end)
    {
        if (measured is null)
        {
            await ReadAsync().CountAsync();
        }

        var firstWeight = Start - start - Interval / 2;
        var lastWeight = end - End - Interval / 2;
        return [.. measured!.Select(each => Interval * each.Sum + firstWeight * each.First + lastWeight * each.Last)];
    }

    private void Add(SampleBlock block, Squares[] squares)
    {
        for (var channel = 0; channel < squares.Length; channel++)
        {
            var values = block.Channel(channel);
            if (block.FirstSample == FirstSample)
            {
                squares[channel].First = values[0] * values[0];
            }

            squares[channel].Last = values[^1] * values[^1];
            foreach (var value in values)
            {
                squares[channel].Sum += value * value;
            }
        }
    }

    private record struct Squares(double First, double Last, double Sum);
}
