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

    public void Enqueue<T>(AlignedArray<T> array)
        where T : unmanaged => queue[count++] = ((nint)array.Pointer, (nint)(array.Pointer + array.Length));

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
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Turn()
    {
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
}
