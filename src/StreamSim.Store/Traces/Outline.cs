namespace StreamSim.Store.Traces;

/// <summary>A trace reduced to what a picture can show, with its peaks kept.</summary>
public sealed record Outline(double[] Times, double[] Values)
{
    public double Peak => Values.Max(Math.Abs);

    /// <summary>
    /// Keeps the least and greatest sample of each of some bins, so memory does not grow with the run's length.
    /// </summary>
    public static async Task<Outline[]> ReadAsync(ITraces traces, int bins)
    {
        var perBin = traces.Samples <= 2 * bins ? 1 : (traces.Samples + bins - 1) / bins;
        var clock = new SampleClock(traces.Interval);
        var count = (int)((traces.Samples + perBin - 1) / perBin);
        var extremes = traces.Channels.Select(_ => new (double Low, long LowAt, double High, long HighAt)[count]).ToArray();
        await foreach (var block in traces.ReadAsync())
        {
            for (var channel = 0; channel < extremes.Length; channel++)
            {
                Add(block.Channel(channel), block.FirstSample, extremes[channel]);
            }
        }

        return
        [
            .. extremes
                .Select(ofChannel =>
                    ofChannel
                        .SelectMany(bin =>
                            bin.LowAt == bin.HighAt ? [(bin.LowAt, bin.Low)]
                            : bin.LowAt < bin.HighAt ? [(bin.LowAt, bin.Low), (bin.HighAt, bin.High)]
                            : new (long At, double Value)[] { (bin.HighAt, bin.High), (bin.LowAt, bin.Low) }
                        )
                        .ToList()
                )
                .Select(points => new Outline(
                    [.. points.Select(point => clock.TimeOf(point.At))],
                    [.. points.Select(point => point.Value)]
                )),
        ];

        void Add(ReadOnlySpan<double> values, long first, (double Low, long LowAt, double High, long HighAt)[] into)
        {
            var (index, offset) = Math.DivRem(first - traces.FirstSample, perBin);
            for (var i = 0; i < values.Length; i++, (index, offset) = offset + 1 == perBin ? (index + 1, 0) : (index, offset + 1))
            {
                ref var bin = ref into[index];
                (bin.Low, bin.LowAt) = offset == 0 || values[i] < bin.Low ? (values[i], first + i) : (bin.Low, bin.LowAt);
                (bin.High, bin.HighAt) = offset == 0 || values[i] > bin.High ? (values[i], first + i) : (bin.High, bin.HighAt);
            }
        }
    }
}
