using System.Runtime.CompilerServices;

namespace StreamSim.Store.Traces;

/// <summary>Consecutive samples of some channels: all of the first channel's, then the second's, and so on.</summary>
public sealed record SampleBlock(long FirstSample, int Count, double[] Values)
{
    public ReadOnlySpan<double> Channel(int index) => Values.AsSpan(index * Count, Count);

    /// <summary>The largest absolute value of a channel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Peak(int channel)
    {
        var peak = 0.0;
        foreach (var value in Channel(channel))
        {
            peak = double.MaxNative(peak, Math.Abs(value));
        }

        return peak;
    }

    /// <summary>Some consecutive channels.</summary>
    public SampleBlock Channels(int first, int count) =>
        this with
        {
            Values = Values[(first * Count)..((first + count) * Count)],
        };

    /// <summary>Some channels, over those of a span of samples that it has.</summary>
    public SampleBlock Within(IReadOnlyList<int> channels, long firstSample, long samples)
    {
        var (start, end) = (
            (int)Math.Clamp(firstSample - FirstSample, 0, Count),
            (int)Math.Clamp(firstSample + samples - FirstSample, 0, Count)
        );
        var chosen = new SampleBlock(FirstSample + start, end - start, new double[(end - start) * channels.Count]);
        for (var place = 0; place < channels.Count; place++)
        {
            Channel(channels[place])[start..end].CopyTo(chosen.Values.AsSpan(place * chosen.Count));
        }

        return chosen;
    }

    /// <summary>The samples from one on.</summary>
    internal SampleBlock From(long sample) =>
        sample <= FirstSample || Count == 0 ? this : Within([.. Enumerable.Range(0, Values.Length / Count)], sample, Count);
}
