using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace StreamSim.Numerics.Kernels;

/// <summary>
/// Brings arrays that will be needed next into cache, a few lines at a time between arithmetic. The processor's own
/// prefetcher cannot foresee a gather, and would leave memory idle while the element kernel computes.
/// </summary>
internal sealed unsafe class Prefetcher
{
    private const int CacheLine = 64;

    private readonly (nint Start, nint End)[] queue = new (nint, nint)[8];
    private int count;
    private int current;
    private nint next;
    private nint end;
    private nint bytesPerTurn;
    private nint firstArray;
    private nint secondArray;
    private nint nodeBytes;
    private ushort* nextNode;
    private ushort* endNode;
    private nint nodesPerTurn;

    public void Enqueue<T>(AlignedArray<T> array)
        where T : unmanaged => Enqueue(array, 0, array.Length);

    public void Enqueue<T>(AlignedArray<T> array, int start, int stop)
        where T : unmanaged => queue[count++] = ((nint)(array.Pointer + start), (nint)(array.Pointer + stop));

    /// <summary>Queues the same scattered nodes of two arrays.</summary>
    /// <param name="places">A list, of which the part from start to stop is queued.</param>
    public void EnqueueNodes<T>(
        AlignedArray<T> first,
        AlignedArray<T> second,
        int stride,
        AlignedArray<ushort> places,
        int start,
        int stop
    )
        where T : unmanaged
    {
        (firstArray, secondArray, nodeBytes) = ((nint)first.Pointer, (nint)second.Pointer, stride * sizeof(T));
        nextNode = places.Pointer + start;
        endNode = places.Pointer + stop;
    }

    /// <summary>Spreads what is queued over a number of calls to <see cref="Turn"/>, and empties the queue.</summary>
    public void Begin(int turns)
    {
        nint total = 0;
        for (var i = 0; i < count; i++)
        {
            total += queue[i].End - queue[i].Start;
        }

        queue[count] = default;
        (current, count, bytesPerTurn) = (0, 0, total / turns + CacheLine);
        (next, end) = queue[0];
        nodesPerTurn = (nint)(endNode - nextNode + turns - 1) / turns;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Turn()
    {
        if (Sse.IsSupported && nextNode < endNode)
        {
            FetchNodes();
        }

        if (!Sse.IsSupported || end == 0)
        {
            return;
        }

        var line = next;
        for (var stop = Math.Min(end, line + bytesPerTurn); line < stop; line += CacheLine)
        {
            Sse.Prefetch1((void*)line);
        }

        (next, end) = line < end ? (line, end) : queue[++current];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FetchNodes()
    {
        var (first, second, bytes) = (firstArray, secondArray, nodeBytes);
        var node = nextNode;
        nextNode = node + Math.Min(nodesPerTurn, endNode - node);
        for (var stop = nextNode; node < stop; node++)
        {
            for (nint offset = *node * bytes, last = offset + bytes; offset < last; offset += CacheLine)
            {
                Sse.Prefetch1((void*)(first + offset));
                Sse.Prefetch1((void*)(second + offset));
            }
        }
    }
}
