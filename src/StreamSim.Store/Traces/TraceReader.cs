using Parquet;
using StreamSim.Store.Modes;
using StreamSim.Store.Runs;

namespace StreamSim.Store.Traces;

/// <summary>Some channels of a run over some of its samples, read a part at a time.</summary>
/// <param name="ChannelIndexes">Into the run's channels.</param>
public sealed record TraceReader(StoredRun Run, IReadOnlyList<int> ChannelIndexes, long FirstSample, long Samples) : ITraces
{
    public IReadOnlyList<ChannelInfo> Channels => [.. ChannelIndexes.Select(index => Run.Acquisition.Channels[index])];

    public double Interval => Run.Summary.Interval;

    /// <summary>Those that hold any of its samples.</summary>
    public IEnumerable<TracePart> Parts =>
        Run.Manifest.Parts.Where(part =>
            Math.Max(part.FirstSample, FirstSample) < Math.Min(part.FirstSample + part.Samples, FirstSample + Samples)
        );

    /// <summary>Everything that is committed.</summary>
    public static TraceReader Of(StoredRun run) =>
        new(run, [.. Enumerable.Range(0, run.Acquisition.Channels.Count)], 0, run.Summary.StoredSamples);

    public async IAsyncEnumerable<SampleBlock> ReadAsync()
    {
        foreach (var part in Parts)
        {
            yield return new SampleBlock(part.FirstSample, part.Samples, await DecodeAsync(part)).Within(
                ChannelIndexes,
                FirstSample,
                Samples
            );
        }
    }

    /// <summary>Each channel's whole trace, in memory.</summary>
    public async Task<double[][]> ReadWholeAsync()
    {
        double[][] traces = [.. ChannelIndexes.Select(_ => new double[Samples])];
        await foreach (var block in ReadAsync())
        {
            for (var channel = 0; channel < traces.Length; channel++)
            {
                block.Channel(channel).CopyTo(traces[channel].AsSpan((int)(block.FirstSample - FirstSample)));
            }
        }

        return traces;
    }

    private async Task<double[]> DecodeAsync(TracePart part)
    {
        if (Run.Summary.HasModes())
        {
            return await ModePart.DecodeAsync(Run.OpenVerified(part.File));
        }

        await using var reader = await ParquetReader.CreateAsync(Run.OpenVerified(part.File), leaveStreamOpen: false);
        if (Run.Acquisition.Frequencies is not null)
        {
            return await ResponsePart.DecodeAsync(reader, part.Samples);
        }

        var (values, first) = (new double[part.Samples * Run.Acquisition.Channels.Count], 0);
        foreach (var index in Enumerable.Range(0, reader.RowGroupCount))
        {
            using var group = reader.OpenRowGroupReader(index);
            await group.ReadAsync(reader.Schema.FindDataField("value"), values.AsMemory(first, (int)group.RowCount));
            first += (int)group.RowCount;
        }

        return values;
    }
}
