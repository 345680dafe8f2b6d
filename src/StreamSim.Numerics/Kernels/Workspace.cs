namespace StreamSim.Numerics.Kernels;

/// <summary>The scratch memory of one thread. The forces are all zero between uses.</summary>
internal sealed class Workspace<T>(int forceLength, int scratchLength)
    where T : unmanaged
{
    public AlignedArray<T> Forces { get; } = new(forceLength);

    public AlignedArray<T> Scratch { get; } = new(scratchLength);

    public Prefetcher Ahead { get; } = new();
}
