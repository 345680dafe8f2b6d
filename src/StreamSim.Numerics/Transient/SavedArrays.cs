using System.Runtime.InteropServices;

namespace StreamSim.Numerics.Transient;

/// <summary>Arrays that are a state, end to end, and are zero at rest.</summary>
internal sealed class SavedArrays(double[][] arrays)
{
    public long Bytes { get; } = arrays.Sum(array => sizeof(double) * (long)array.Length);

    /// <summary>Its arrays' lengths.</summary>
    public string Shape => string.Join(',', arrays.Select(array => array.Length));

    public void Restore(StateTransfer? read)
    {
        Array.ForEach(arrays, array => Array.Clear(array));
        if (read is not null)
        {
            Save(read);
        }
    }

    public void Save(StateTransfer write)
    {
        var offset = 0L;
        foreach (var array in arrays)
        {
            write(offset, MemoryMarshal.AsBytes(array.AsSpan()));
            offset += sizeof(double) * (long)array.Length;
        }
    }
}
