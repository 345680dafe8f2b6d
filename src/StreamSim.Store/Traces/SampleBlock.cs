namespace StreamSim.Store.Traces;

/// <summary>Consecutive samples of some channels: all of the first channel's, then the second's, and so on.</summary>
public sealed record SampleBlock(long FirstSample, int Count, double[] Values)
{
    public ReadOnlySpan<double> Channel(int index) => Values.AsSpan(index * Count, Count);

    /// <summary>The samples from one on.</summary>
    internal SampleBlock From(long sample)
    {
        var skipped = (int)Math.Clamp(sample - FirstSample, 0, Count);
        return skipped == 0
            ? this
            : new SampleBlock(FirstSample + skipped, Count - skipped, [.. Values.Where((_, entry) => entry % Count >= skipped)]);
    }
}
