using System.Numerics;
using System.Runtime.CompilerServices;

namespace StreamSim.Numerics.Kernels;

internal static class AlignedArray
{
    public static AlignedArray<T> From<T>(ReadOnlySpan<double> values)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var array = new AlignedArray<T>(values.Length);
        Convert(values, array.Span);
        return array;
    }

    public static void Convert<T>(ReadOnlySpan<double> values, Span<T> target)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        for (var i = 0; i < values.Length; i++)
        {
            target[i] = T.CreateTruncating(values[i]);
        }
    }
}

/// <summary>A zeroed array that never moves, starts on a cache line and may be read one vector past its end.</summary>
internal sealed unsafe class AlignedArray<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    private T[]? storage;
    private int start;

    public AlignedArray(int length)
    {
        Length = length;
        Reset();
    }

    private AlignedArray() { }

    public int Length { get; private init; }

    /// <summary>False for a deferred array until it is first reset.</summary>
    public bool HasMemory => Pointer != null;

    public Span<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => storage is null ? new(Pointer, Pointer == null ? 0 : Length) : storage.AsSpan(start, Length);
    }

    public T* Pointer { get; private set; }

    /// <summary>One that has only its length, so that a process pays for the fields of no tiles but those it steps.</summary>
    public static AlignedArray<T> Deferred(int length) => new() { Length = length };

    /// <summary>Makes it zero, and gives it memory if it has none.</summary>
    /// <param name="lend">
    /// Gives so many zero bytes, from a cache line on, in place of the heap. They must outlast its use.
    /// </param>
    public void Reset(Func<long, nint>? lend = null)
    {
        if (HasMemory)
        {
            Span.Clear();
        }
        else if (lend is not null)
        {
            Pointer = (T*)lend((long)Length * sizeof(T) + CacheLine);
        }
        else
        {
            storage = GC.AllocateArray<T>(Length + 2 * CacheLine / sizeof(T), pinned: true);
            start = (int)(-(nint)Unsafe.AsPointer(ref storage[0]) & (CacheLine - 1)) / sizeof(T);
            Pointer = (T*)Unsafe.AsPointer(ref storage[start]);
        }
    }
}
