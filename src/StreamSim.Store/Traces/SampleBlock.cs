namespace StreamSim.Store.Traces;

/// <summary>Consecutive samples of some channels: all of the first channel's, then the second's, and so on.</summary>
public sealed record SampleBlock(long FirstSample, int Count, double[] Values)
{
    public ReadOnlySpan<double> Channel(int index) => Values.AsSpan(index * Count, Count);
}
