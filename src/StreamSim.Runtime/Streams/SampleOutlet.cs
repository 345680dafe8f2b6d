using System.Threading.Channels;
using StreamSim.Numerics.Snapshots;
using StreamSim.Store.Runs;

namespace StreamSim.Runtime.Streams;

/// <summary>
/// Consecutive samples of one partition's channels, a row per sample, and whatever else it has to send at that step.
/// </summary>
/// <param name="Checkpoint">One that it has written its share of.</param>
internal sealed record PartitionOutput(
    int Rows,
    double[] Values,
    long Step,
    IReadOnlyList<SnapshotPiece>? Snapshot,
    ICheckpointDraft? Checkpoint
);

/// <summary>Where a partition's output enters the stream, in blocks. Every partition cuts its blocks at the same steps.</summary>
internal sealed class SampleOutlet(int channels, int rowsPerBlock, int queuedBlocks)
{
    private readonly Channel<PartitionOutput> queue = Channel.CreateBounded<PartitionOutput>(queuedBlocks);
    private double[] values = new double[channels * rowsPerBlock];
    private int rows;

    public ChannelReader<PartitionOutput> Reader => queue.Reader;

    public Span<double> NextRow => values.AsSpan(rows * channels, channels);

    /// <summary>Takes what a step gave. Returns a task if the stream is full, which the solver must wait for.</summary>
    /// <param name="hasRow">Whether <see cref="NextRow"/> was written.</param>
    public Task? Add(long step, bool hasRow, IReadOnlyList<SnapshotPiece>? snapshot) =>
        (rows += hasRow ? 1 : 0) == rowsPerBlock || snapshot is not null ? Send(step, snapshot, null) : null;

    /// <summary>Sends on the rows that are kept; the result is as for <see cref="Add"/>.</summary>
    public Task? Flush(long step, ICheckpointDraft? checkpoint) =>
        rows > 0 || checkpoint is not null ? Send(step, null, checkpoint) : null;

    /// <summary>Takes a block that a partition in another process has cut.</summary>
    public Task AddAsync(PartitionOutput block) => queue.Writer.WriteAsync(block).AsTask();

    public void Complete() => queue.Writer.TryComplete();

    private Task? Send(long step, IReadOnlyList<SnapshotPiece>? snapshot, ICheckpointDraft? checkpoint)
    {
        var block = new PartitionOutput(rows, values, step, snapshot, checkpoint);
        (rows, values) = (0, new double[values.Length]);
        return queue.Writer.TryWrite(block) ? null : queue.Writer.WriteAsync(block).AsTask();
    }
}
