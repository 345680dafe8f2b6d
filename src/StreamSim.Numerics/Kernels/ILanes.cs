using System.Runtime.Intrinsics;

namespace StreamSim.Numerics.Kernels;

/// <summary>Arithmetic on a SIMD vector of any width. The JIT compiles a generic kernel once for each width in use.</summary>
internal interface ILanes<TSelf>
    where TSelf : unmanaged, ILanes<TSelf>
{
    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    /// <summary>a b + c, fused where the processor can.</summary>
    static abstract TSelf MultiplyAdd(TSelf a, TSelf b, TSelf c);
}

/// <summary>The operations that depend on the type of a lane.</summary>
internal unsafe interface ILanes<TSelf, T> : ILanes<TSelf>
    where TSelf : unmanaged, ILanes<TSelf, T>
    where T : unmanaged
{
    static abstract int Count { get; }

    static abstract TSelf Broadcast(T value);

    static abstract T Sum(TSelf lanes);

    /// <summary>The lanes of <paramref name="value"/>, but zero where the magnitude of the test is below the limit.</summary>
    static abstract TSelf ZeroWhereBelow(TSelf value, TSelf test, TSelf limit);

    /// <summary>Rearranges 32-bit words; <paramref name="words"/> holds the index of each one's source.</summary>
    static abstract TSelf Permute(TSelf lanes, TSelf words);

    /// <summary>Within each 128-bit block, alternates the floats of the low halves of a and b.</summary>
    static abstract TSelf ZipLow(TSelf a, TSelf b);

    /// <summary>As <see cref="ZipLow"/>, for the high halves.</summary>
    static abstract TSelf ZipHigh(TSelf a, TSelf b);

    /// <summary>Block n of the result is the node with index <c>nodes[4n]</c>.</summary>
    static abstract TSelf GatherBlocks(Vector128<float>* field, ushort* nodes);

    /// <summary>Adds block n to the node with index <c>nodes[4n]</c>.</summary>
    static abstract void AddBlocks(TSelf lanes, Vector128<float>* field, ushort* nodes);
}
