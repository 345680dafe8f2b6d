using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Receivers;

namespace StreamSim.Numerics.Blocks;

/// <summary>Values that a block takes from another before a stage, in runs that are spaced alike in both.</summary>
/// <param name="From">Where each run starts in the source's values.</param>
internal sealed record HaloLink(int Source, int[] From, int[] To, int RunLength = 1, int Spacing = 1)
{
    public int Length => From.Length * RunLength;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Copy<T>(ReadOnlySpan<T> source, Span<T> target)
    {
        for (var run = 0; run < From.Length; run++)
        {
            var from = source[From[run]..];
            var to = target[To[run]..];
            for (int at = 0, end = RunLength * Spacing; at < end; at += Spacing)
            {
                to[at] = from[at];
            }
        }
    }

    /// <summary>Returns the rest of the message.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<T> Pack<T>(ReadOnlySpan<T> source, Span<T> message)
    {
        var index = 0;
        foreach (var start in From)
        {
            for (int at = start, end = index + RunLength; index < end; at += Spacing, index++)
            {
                message[index] = source[at];
            }
        }

        return message[index..];
    }

    /// <summary>Returns the rest of the message.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<T> Unpack<T>(ReadOnlySpan<T> message, Span<T> target)
    {
        var index = 0;
        foreach (var start in To)
        {
            for (int at = start, end = index + RunLength; index < end; at += Spacing, index++)
            {
                target[at] = message[index];
            }
        }

        return message[index..];
    }
}

/// <summary>A quantity at a point, as a weighted sum of the values of the point's block, or a time derivative of that.</summary>
/// <param name="Derivatives">From 2 down to −2; negative counts are integrals.</param>
/// <param name="Initial">What an integral starts from.</param>
internal sealed record Reading(int[] Entries, double[] Weights, int Derivatives, double Initial = 0);

/// <summary>
/// A share of a problem's unknowns that does not depend on the partition count. It sees other blocks only through its links, so
/// its bits do not depend on where they are.
/// </summary>
internal abstract class Block<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public abstract int[] Elements { get; }

    /// <summary>It has no memory until the block is reset.</summary>
    public abstract AlignedArray<T> Values { get; }

    /// <summary>How many of the first values last from step to step.</summary>
    public virtual int SavedLength => Values.Length;

    /// <summary>What else lasts.</summary>
    public virtual double[] History => [];

    /// <summary>Its time per update, in the units of <see cref="Tiles.Tile{T}.Cost"/>.</summary>
    public abstract double Cost { get; }

    /// <summary>It is updated about 2 to this power times as often as the coarsest blocks.</summary>
    public virtual int Level => 0;

    public abstract IReadOnlyList<HaloLink> Links(int pattern);

    /// <summary>Puts it at rest, or into the state of time zero.</summary>
    public abstract void Reset(bool toInitialState);

    public abstract void Compute(long step, int stage);

    /// <summary>In joules. It is asked for between steps.</summary>
    public abstract double Energy();
}

/// <summary>An experiment as blocks that go through the stages of each step together.</summary>
internal interface IBlockScheme<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    IReadOnlyList<Block<T>> Blocks { get; }

    /// <summary>How many different sets of links its stages use.</summary>
    int Patterns { get; }

    /// <summary>What snapshots show of a solid.</summary>
    Quantity SolidField { get; }

    /// <summary>The time from which its energy cannot rise over two steps; infinite if that is not known.</summary>
    double Quiet => double.PositiveInfinity;

    /// <summary>What to try if it blows up.</summary>
    string Remedy { get; }

    int StagesIn(long step);

    int PatternOf(long step, int stage);

    Reading Read(MeshPoint point, Quantity quantity, int component);
}
