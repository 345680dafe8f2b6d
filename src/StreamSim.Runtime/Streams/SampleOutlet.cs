using System.Threading.Channels;

namespace StreamSim.Runtime.Streams;

/// <summary>Consecutive samples of one partition's channels, a row per sample.</summary>
internal sealed record PartitionSamples(int Rows, double[] Values);

/// <summary>Where a partition's samples enter the stream, in blocks. Every partition cuts its blocks at the same samples.</summary>
internal sealed class SampleOutlet(int channels, int rowsPerBlock, int queuedBlocks)
{
    private readonly Channel<PartitionSamples> queue = Channel.CreateBounded<PartitionSamples>(queuedBlocks);
    private double[] values = new double[channels * rowsPerBlock];
    private int rows;

    public ChannelReader<PartitionSamples> Reader => queue.Reader;

    public Span<double> NextRow => values.AsSpan(rows * channels, channels);

    /// <summary>Keeps the row that was just written. Returns a task if the stream is full, which the solver must wait for.</summary>
    public Task? CommitRow() => ++rows == rowsPerBlock ? Flush() : null;

    /// <summary>Sends on the rows that are kept; the result is as for <see cref="CommitRow"/>.</summary>
    public Task? Flush()
    {
        if (rows == 0)
        {
            return null;
        }

        var block = new PartitionSamples(rows, values);
        (rows, values) = (0, new double[values.Length]);
        return queue.Writer.TryWrite(block) ? null : queue.Writer.WriteAsync(block).AsTask();
    }

    public void Complete() => queue.Writer.TryComplete();
}
