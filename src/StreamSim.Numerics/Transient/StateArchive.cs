using System.Numerics;
using System.Runtime.InteropServices;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.Transient;

/// <summary>Copies bytes to or from a place in a saved state. It may be called from several threads at once.</summary>
public delegate void StateTransfer(long offset, Span<byte> bytes);

/// <summary>
/// Walks one member's state on one tile in the order in which it is saved. What is packed in lanes is saved unpacked, so a
/// checkpoint depends neither on the processor's vector width nor on the members that it was fused with.
/// </summary>
/// <param name="transfer">Null to only measure the state.</param>
internal sealed class StateArchive<T>(Tile<T> tile, int member, long start, StateTransfer? transfer, bool isRestoring)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public long Position { get; private set; } = start;

    public void Add<TValue>(Span<TValue> values)
        where TValue : unmanaged
    {
        var bytes = MemoryMarshal.AsBytes(values);
        transfer?.Invoke(Position, bytes);
        Position += bytes.Length;
    }

    /// <summary>Three components are saved as four, as a member by itself holds them.</summary>
    public void AddNodal(AlignedArray<T> values)
    {
        var components = tile.Kernel.Components;
        if (tile.Members == 1 && transfer is not null)
        {
            Add(values.Span);
            return;
        }

        AddRows(values, values.Length / tile.Stride, components, components == 3 ? 4 : components, tile.Members, row =>
            row / tile.Layout.NodeCount * tile.Length + tile.EntriesOf(row % tile.Layout.NodeCount, member).First
        );
    }

    public void AddByElement(AlignedArray<T> packed)
    {
        var lanes = tile.Kernel.Lanes;
        var length = packed.Length / (tile.Batches.Count * lanes);
        AddRows(packed, tile.Layout.Elements.Length, length, length, lanes, slot =>
            tile.Sequence is { } sequence
                ? sequence.Turns[slot] * length * lanes + member
                : slot / lanes * length * lanes + slot % lanes
        );
    }

    /// <param name="savedLength">Of a row, with its padding.</param>
    /// <param name="firstOf">Where a row's first value is.</param>
    private void AddRows(AlignedArray<T> packed, int rows, int length, int savedLength, int spacing, Func<int, int> firstOf)
    {
        if (transfer is null)
        {
            Position += (long)rows * savedLength * Marshal.SizeOf<T>();
            return;
        }

        var perTransfer = Math.Clamp(16384 / savedLength, 1, rows);
        var plain = new T[perTransfer * savedLength];
        for (var first = 0; first < rows; first += perTransfer)
        {
            var saved = plain.AsSpan(0, Math.Min(perTransfer, rows - first) * savedLength);
            if (isRestoring)
            {
                Add(saved);
            }

            for (var row = 0; row < saved.Length / savedLength; row++)
            {
                var lane = packed.Span[firstOf(first + row)..];
                for (var entry = 0; entry < length; entry++)
                {
                    ref var value = ref saved[row * savedLength + entry];
                    lane[entry * spacing] = value = isRestoring ? value : lane[entry * spacing];
                }
            }

            if (!isRestoring)
            {
                Add(saved);
            }
        }
    }
}
