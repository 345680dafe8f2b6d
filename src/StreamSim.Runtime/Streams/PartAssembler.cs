using System.Diagnostics;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;

namespace StreamSim.Runtime.Streams;

/// <summary>Gathers the partitions' blocks into parts that hold every channel in the run's order.</summary>
/// <param name="channelsOf">The channels of each partition.</param>
/// <param name="isSingle">Whether to round to the 24 bits that the solver has, which also lets the parts compress.</param>
internal sealed class PartAssembler(IReadOnlyList<IReadOnlyList<int>> channelsOf, long firstSample, int partValues, bool isSingle)
{
    /// <summary>Each further so many values are shown one period later, which keeps their cost near a thousandth.</summary>
    private const int CheaplyShown = 50_000;

    private readonly int channels = channelsOf.Sum(owned => owned.Count);
    private readonly List<IReadOnlyList<PartitionOutput>> pending = [];
    private readonly Stopwatch sinceShown = Stopwatch.StartNew();
    private int rows;

    /// <summary>How often watchers are shown the samples that wait for their part, if those are few.</summary>
    public TimeSpan ShowEvery { get; init; } = TimeSpan.FromDays(1);

    /// <summary>Takes a block from each partition, or none at the end, and returns what is ready to be committed.</summary>
    public IEnumerable<RunOutput> Add(IReadOnlyList<PartitionOutput> blocks)
    {
        var first = blocks.Count > 0 ? blocks[0] : null;
        if (first?.Rows > 0)
        {
            pending.Add([.. blocks.Select(block => block with { Snapshot = null })]);
            rows += first.Rows;
        }

        var part =
            rows > 0 && (first is null || first.Checkpoint is not null || (long)rows * channels >= partValues) ? Close() : null;
        var snapshot = first?.Snapshot is null
            ? null
            : new SnapshotValues(
                first.Step,
                [.. blocks.SelectMany(block => block.Snapshot ?? []).OrderBy(piece => piece.Key).Select(piece => piece.Values)]
            );
        var tail = rows > 0 && sinceShown.Elapsed > ShowEvery * (1 + (double)rows * channels / CheaplyShown) ? Gather() : null;
        return part is null && tail is null && snapshot is null && first?.Checkpoint is null
            ? []
            : [new RunOutput(part, snapshot, first?.Checkpoint) { Tail = tail }];
    }

    /// <summary>Rounds the significand alone, so that the range stays that of a double.</summary>
    private static double RoundToSingle(double value) =>
        BitConverter.Int64BitsToDouble((BitConverter.DoubleToInt64Bits(value) + (1L << 28)) & (-1L << 29));

    private SampleBlock Close()
    {
        var part = Gather();
        pending.Clear();
        (firstSample, rows) = (firstSample + rows, 0);
        return part;
    }

    private SampleBlock Gather()
    {
        sinceShown.Restart();
        var (part, firstRow) = (new SampleBlock(firstSample, rows, new double[rows * channels]), 0);
        foreach (var blocks in pending)
        {
            foreach (var (block, owned) in blocks.Zip(channelsOf))
            {
                for (var column = 0; column < owned.Count; column++)
                {
                    Copy(
                        block.Values.AsSpan(column),
                        owned.Count,
                        part.Values.AsSpan(owned[column] * rows + firstRow, block.Rows)
                    );
                }
            }

            firstRow += blocks[0].Rows;
        }

        return part;
    }

    private void Copy(ReadOnlySpan<double> column, int stride, Span<double> trace)
    {
        for (var row = 0; row < trace.Length; row++)
        {
            var value = column[row * stride];
            trace[row] =
                !double.IsFinite(value)
                    ? throw new BlowUpException($"the field is no longer finite at sample {firstSample + row} or soon after")
                : isSingle ? RoundToSingle(value)
                : value;
        }
    }
}
