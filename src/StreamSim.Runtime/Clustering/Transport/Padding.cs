using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StreamSim.Runtime.Clustering.Transport;

/// <summary>A solid's three components are held as four, so every fourth float of its flux is zero and need not travel.</summary>
internal static class Padding
{
    /// <summary>Returns whether every fourth word was zero, in which case the target has the others.</summary>
    /// <param name="target">Three quarters as long.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryStrip(ReadOnlySpan<byte> source, Span<byte> target)
    {
        var nodes = MemoryMarshal.Cast<byte, Padded>(source);
        var bare = MemoryMarshal.Cast<byte, Triple>(target);
        var node = 0;
        for (; node < nodes.Length && nodes[node].Pad == 0; node++)
        {
            bare[node] = nodes[node].Values;
        }

        return node * Unsafe.SizeOf<Padded>() == source.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Restore(ReadOnlySpan<byte> source, Span<byte> target)
    {
        var bare = MemoryMarshal.Cast<byte, Triple>(source);
        var nodes = MemoryMarshal.Cast<byte, Padded>(target);
        for (var node = 0; node < bare.Length; node++)
        {
            nodes[node] = new Padded(bare[node], 0);
        }
    }

    private readonly record struct Triple(int X, int Y, int Z);

    private readonly record struct Padded(Triple Values, int Pad);
}
