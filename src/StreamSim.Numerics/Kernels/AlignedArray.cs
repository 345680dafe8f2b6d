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

    private readonly T[] storage;
    private readonly int start;

    public AlignedArray(int length)
    {
        Length = length;
        storage = GC.AllocateArray<T>(length + 2 * CacheLine / sizeof(T), pinned: true);
        start = (int)(-(nint)Unsafe.AsPointer(ref storage[0]) & (CacheLine - 1)) / sizeof(T);
        Pointer = (T*)Unsafe.AsPointer(ref storage[start]);
    }

    public int Length { get; }

    public Span<T> Span => storage.AsSpan(start, Length);

    public T* Pointer { get; }
}
