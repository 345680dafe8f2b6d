using StreamSim.Store.Runs;

namespace StreamSim.Store.Traces;

/// <summary>Evenly sampled channels that can be read, any number of times, in blocks of consecutive samples.</summary>
public interface ITraces
{
    StoredRun Run { get; }

    IReadOnlyList<ChannelInfo> Channels { get; }

    double Interval { get; }

    /// <summary>The first sample, counted from time zero.</summary>
    long FirstSample { get; }

    long Samples { get; }

    IAsyncEnumerable<SampleBlock> ReadAsync();
}
