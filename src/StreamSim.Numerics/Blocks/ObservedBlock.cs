using System.Numerics;
using System.Runtime.InteropServices;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Blocks;

/// <summary>A block with the channels that are recorded in it, and its place in a saved state.</summary>
/// <param name="Initials">What each channel's integral starts from.</param>
internal sealed record ObservedBlock<T>(int Index, Block<T> Block, ChannelRecorder[] Recorders, double[] Initials, long Offset)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public long End =>
        Offset + (long)Block.SavedLength * Marshal.SizeOf<T>() + sizeof(double) * Histories.Sum(history => (long)history.Length);

    private IEnumerable<double[]> Histories => Recorders.Select(recorder => recorder.State).Prepend(Block.History);

    public void Restore(StateTransfer? read)
    {
        Block.Reset(toInitialState: read is null);
        Array.ForEach(Recorders, recorder => Array.Clear(recorder.State));
        if (read is not null)
        {
            Transfer(read);
        }
    }

    public void Transfer(StateTransfer transfer)
    {
        var values = MemoryMarshal.AsBytes(Block.Values.Span[..Block.SavedLength]);
        var offset = Offset + values.Length;
        transfer(Offset, values);
        foreach (var history in Histories.Where(history => history.Length > 0))
        {
            transfer(offset, MemoryMarshal.AsBytes(history.AsSpan()));
            offset += sizeof(double) * history.Length;
        }
    }

    /// <summary>Returns how many channels it has written.</summary>
    /// <param name="sampled">The step whose sample is due, if any.</param>
    public int Record(long step, long? sampled, Span<double> sample)
    {
        for (var channel = 0; channel < Recorders.Length; channel++)
        {
            Recorders[channel].Observe<T>(step, Block.Values.Span);
            if (sampled is { } due)
            {
                sample[channel] = Initials[channel] + Recorders[channel].ValueAt(due);
            }
        }

        return sampled is null ? 0 : Recorders.Length;
    }

    public double ValueOf(Reading reading)
    {
        var sum = 0.0;
        for (var term = 0; term < reading.Entries.Length; term++)
        {
            sum += reading.Weights[term] * double.CreateTruncating(Block.Values.Span[reading.Entries[term]]);
        }

        return sum;
    }
}
