using System.Numerics;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Tiles;

/// <summary>The unknowns on one tile.</summary>
internal sealed class TileField<T>(Tile<T>[] tiles, Tile<T> tile)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public Tile<T> Tile => tile;

    /// <summary>uⁿ, the pressure or the displacement.</summary>
    public AlignedArray<T> Values { get; } = AlignedArray<T>.Deferred(tile.Length);

    /// <summary>uⁿ − uⁿ⁻¹: the rate at the half step, times the step.</summary>
    public AlignedArray<T> Increments { get; } = AlignedArray<T>.Deferred(tile.Length);

    public SharedForces<T> Shared { get; } = new(tiles, tile);

    /// <summary>The increments' squares, weighted by mass, over the nodes that it owns.</summary>
    public double Motion()
    {
        var sum = 0.0;
        tile.Nodes.AddDots(tile.Layout.Owned, Increments, Increments, tile.InverseMass, 1, new(ref sum));
        return sum;
    }

    /// <summary>Puts it at rest. It has no memory before the first time.</summary>
    public void Reset(Func<long, nint>? lend = null)
    {
        Values.Reset(lend);
        Increments.Reset(lend);
        Array.Clear(Shared.Posted);
    }
}
