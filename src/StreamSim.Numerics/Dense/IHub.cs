using StreamSim.Numerics.Snapshots;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Dense;

/// <summary>A dense operator, whose rows can be computed apart. Any number of threads may use it at once.</summary>
internal interface IRowProduct
{
    /// <summary>The length of its input, and of its result.</summary>
    int Size { get; }

    /// <summary>The multiplications in one product.</summary>
    double Work { get; }

    /// <param name="memory">What it keeps of earlier inputs. Each partition has a copy.</param>
    /// <param name="rows">Receives the result from the row <paramref name="first"/> on.</param>
    void Apply(long step, ReadOnlySpan<double> input, Span<double> memory, int first, Span<double> rows);
}

/// <summary>Square matrices along a diagonal, all of one size.</summary>
internal sealed class BlockDiagonal(IReadOnlyList<DenseMatrix> blocks) : IRowProduct
{
    private readonly int length = blocks[0].Rows;

    public int Size => blocks.Count * length;

    public double Work => (double)Size * length;

    public void Apply(long step, ReadOnlySpan<double> input, Span<double> memory, int first, Span<double> rows)
    {
        for (var done = 0; done < rows.Length;)
        {
            var (block, row) = Math.DivRem(first + done, length);
            var count = Math.Min(length - row, rows.Length - done);
            blocks[block].Multiply(input.Slice(block * length, length), row, rows.Slice(done, count));
            done += count;
        }
    }
}

/// <summary>A problem that one partition steps, but for some dense products, whose rows all partitions share.</summary>
internal interface IHub
{
    /// <summary>
    /// Its energy, which is asked for after the steps that <see cref="TimeStepping.TimeGrid.MeasuresEnergyAt"/> names.
    /// </summary>
    double Joules { get; }

    void Restore(long step, StateTransfer? read);

    /// <summary>
    /// Is called before each product of a step, and after the last. It takes the result of the product before, and writes the
    /// input of the next.
    /// </summary>
    void Advance(long step, int product, ReadOnlySpan<double> result, Span<double> input);

    /// <summary>As <see cref="IPartition.Record"/>, for all channels. The sample is empty if none is due.</summary>
    void Record(long step, Span<double> sample);

    IReadOnlyList<SnapshotPiece>? Snapshot() => null;

    void Save(StateTransfer write);
}
