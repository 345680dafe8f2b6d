using Microsoft.Extensions.Caching.Memory;
using StreamSim.Store.Live;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;

namespace StreamSim.Web.Api;

/// <summary>
/// Some channels of a run between two times, with the samples that it has not committed yet. Each part is decoded once, so a
/// page that zooms or follows a run costs little after its first look.
/// </summary>
internal sealed class CachedTraces : ITraces
{
    private readonly IMemoryCache cache;
    private readonly IReadOnlyList<int> indexes;
    private readonly SampleBlock? tail;

    public CachedTraces(IMemoryCache cache, StoredRun run, IReadOnlyList<int> indexes, double? from, double? to)
    {
        (this.cache, Run, this.indexes, tail) = (cache, run, indexes, LiveFiles.ReadTail(run));
        Available = run.Summary.StoredSamples + (tail?.Count ?? 0);
        long SampleAt(double place) => double.IsNaN(place) ? 0 : (long)Math.Clamp(place, 0, Available);
        FirstSample = SampleAt(Math.Floor((from ?? 0) / Interval));
        Samples = Math.Max(0, SampleAt(Math.Ceiling((to ?? double.MaxValue) / Interval) + 1) - FirstSample);
    }

    public StoredRun Run { get; }

    public IReadOnlyList<ChannelInfo> Channels => [.. indexes.Select(index => Run.Acquisition.Channels[index])];

    public double Interval => Run.Summary.Interval;

    public long FirstSample { get; }

    public long Samples { get; }

    /// <summary>The samples that the run has so far, whatever the times.</summary>
    public long Available { get; }

    public async IAsyncEnumerable<SampleBlock> ReadAsync()
    {
        var chosen = string.Join(' ', indexes);
        foreach (var part in new TraceReader(Run, indexes, FirstSample, Samples).Parts)
        {
            var block = await cache.GetOrCreateAsync((part.File.Sha256, chosen), async entry =>
            {
                entry.Size = sizeof(double) * part.Samples * indexes.Count;
                return await new TraceReader(Run, indexes, part.FirstSample, part.Samples).ReadAsync().SingleAsync();
            });
            yield return block!.Within([.. Enumerable.Range(0, indexes.Count)], FirstSample, Samples);
        }

        if (tail?.Within(indexes, FirstSample, Samples) is { Count: > 0 } newest)
        {
            yield return newest;
        }
    }
}
