using System.Numerics;
using System.Runtime.InteropServices;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Transient;

/// <summary>Copies bytes to or from a place in a saved state. It may be called from several threads at once.</summary>
public delegate void StateTransfer(long offset, Span<byte> bytes);

/// <summary>
/// Walks one tile's state in the order in which it is saved. Memory that is packed in lanes is saved element by element,
/// so a checkpoint does not depend on the processor's vector width.
/// </summary>
/// <param name="transfer">Null to only measure the state.</param>
internal sealed class StateArchive(long start, StateTransfer? transfer, bool isRestoring)
{
    public long Position { get; private set; } = start;

    public void Add<TValue>(Span<TValue> values)
        where TValue : unmanaged
    {
        var bytes = MemoryMarshal.AsBytes(values);
        transfer?.Invoke(Position, bytes);
        Position += bytes.Length;
    }

    public void AddPacked<T>(AlignedArray<T> packed, int elements, int lanes)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var perElement = packed.Length / ((elements + lanes - 1) / lanes * lanes);
        var plain = new T[lanes * perElement];
        for (var first = 0; first < elements; first += lanes)
        {
            var batch = packed.Span.Slice(first * perElement, plain.Length);
            if (transfer is not null && !isRestoring)
            {
                Transpose<T>(batch, plain, lanes);
            }

            plain.AsSpan(Math.Min(lanes, elements - first) * perElement).Clear();
            Add(plain.AsSpan(0, Math.Min(lanes, elements - first) * perElement));
            if (isRestoring)
            {
                Transpose<T>(plain, batch, perElement);
            }
        }
    }

    private static void Transpose<TValue>(ReadOnlySpan<TValue> source, Span<TValue> target, int columns)
    {
        var rows = source.Length / columns;
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < columns; column++)
            {
                target[column * rows + row] = source[row * columns + column];
            }
        }
    }
}
