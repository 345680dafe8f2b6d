using StreamSim.Store.Traces;

namespace StreamSim.Runtime.Streams;

/// <summary>Gathers the partitions' blocks into parts that hold every channel in the run's order.</summary>
/// <param name="channelsOf">The channels of each partition.</param>
/// <param name="isSingle">Whether to round to the 24 bits that the solver has, which also lets the parts compress.</param>
internal sealed class PartAssembler(IReadOnlyList<IReadOnlyList<int>> channelsOf, int partValues, bool isSingle)
{
    private readonly int channels = channelsOf.Sum(owned => owned.Count);
    private readonly List<IReadOnlyList<PartitionSamples>> pending = [];
    private long firstSample;
    private int rows;

    /// <summary>Takes a block from each partition, or none to close the part early, and returns the part if it is closed.</summary>
    public IEnumerable<SampleBlock> Add(IReadOnlyList<PartitionSamples> blocks)
    {
        if (blocks.Count > 0)
        {
            pending.Add(blocks);
            rows += blocks[0].Rows;
        }

        return rows > 0 && (blocks.Count == 0 || (long)rows * channels >= partValues) ? [Close()] : [];
    }

    /// <summary>Rounds the significand alone, so that the range stays that of a double.</summary>
    private static double RoundToSingle(double value) =>
        BitConverter.Int64BitsToDouble((BitConverter.DoubleToInt64Bits(value) + (1L << 28)) & (-1L << 29));

    private SampleBlock Close()
    {
        var (part, firstRow) = (new SampleBlock(firstSample, rows, new double[rows * channels]), 0);
        foreach (var blocks in pending)
        {
            foreach (var (block, owned) in blocks.Zip(channelsOf))
            {
                for (var column = 0; column < owned.Count; column++)
                {
                    Copy(block.Values.AsSpan(column), owned.Count, part.Values.AsSpan(owned[column] * rows + firstRow, block.Rows));
                }
            }

            firstRow += blocks[0].Rows;
        }

        pending.Clear();
        (firstSample, rows) = (firstSample + rows, 0);
        return part;
    }

    private void Copy(ReadOnlySpan<double> column, int stride, Span<double> trace)
    {
        for (var row = 0; row < trace.Length; row++)
        {
            var value = column[row * stride];
            trace[row] = !double.IsFinite(value) ? throw new SimulationException("a receiver recorded a value that is not finite")
                : isSingle ? RoundToSingle(value) : value;
        }
    }
}
