using System.Runtime.CompilerServices;

namespace StreamSim.Numerics.Kernels;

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
