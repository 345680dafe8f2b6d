using System.Numerics;
using System.Runtime.CompilerServices;

namespace StreamSim.Numerics.Kernels;

/// <summary>A run of a tile's nodes whose ends are multiples of <see cref="Alignment"/>.</summary>
internal readonly record struct NodeRange(int Start, int End)
{
    /// <summary>The most lanes that any vector has.</summary>
    public const int Alignment = 16;

    public static int Aligned(int count) => (count + Alignment - 1) / Alignment * Alignment;
}

/// <summary>
/// Pointwise operations on nodal arrays, which hold <see cref="Stride"/> entries per node: by component, and within that by
/// member. A coefficient, such as the inverse mass, has one entry per node and member.
/// </summary>
internal abstract class NodeKernel<T>
    where T : unmanaged
{
    /// <summary>
    /// Smaller increments become zero. Fields are scaled to be above one, so this is far below rounding, and it keeps
    /// subnormal numbers, which are slow on many processors, out of the quiet zone ahead of a wave.
    /// </summary>
    public static int NegligibleExponent => Unsafe.SizeOf<T>() == sizeof(float) ? -50 : -400;

    public abstract int Stride { get; }

    /// <summary>One, or as many as there are lanes if members are fused.</summary>
    public abstract int Members { get; }

    public static NodeKernel<T> Create(int components, int vectorBits, bool isFused = false) =>
        (NodeKernel<T>)
            Activator.CreateInstance(
                typeof(NodeKernel<,,,>).MakeGenericType(
                    typeof(T),
                    VectorWidth.LanesType<T>(vectorBits),
                    Constant.Of(components == 3 && !isFused ? 4 : components),
                    Constant.Of(isFused ? 1 : 0)
                )
            )!;

    /// <summary>
    /// Leapfrog in velocity form: increment += kick · force / mass, then field += increment. Clears the forces.
    /// </summary>
    public abstract void Advance(
        NodeRange range,
        AlignedArray<T> forces,
        AlignedArray<T> inverseMass,
        T kick,
        AlignedArray<T> increment,
        AlignedArray<T> field
    );

    /// <summary>target = keep · start + kick · force / mass. Clears the forces.</summary>
    public abstract void Combine(
        NodeRange range,
        AlignedArray<T> forces,
        AlignedArray<T> inverseMass,
        T kick,
        T keep,
        AlignedArray<T> start,
        AlignedArray<T> target,
        bool dropsNegligible = false
    );

    /// <summary>forces −= drag · increment, with one drag per node.</summary>
    public abstract void Drag(AlignedArray<T> forces, AlignedArray<T> drag, AlignedArray<T> increment);

    /// <summary>
    /// Lets a fluid's modulus relax: forces −= Σ Y_l ζ_l, where each ζ_l follows the forces through a <see cref="LowPass"/>.
    /// </summary>
    /// <param name="defects">The Y of every node, for one mechanism after another; the memory is laid out alike.</param>
    /// <param name="gains">A vector per mechanism.</param>
    public abstract void Relax(
        NodeRange range,
        AlignedArray<T> forces,
        AlignedArray<T> defects,
        AlignedArray<T> gains,
        AlignedArray<T> memory
    );

    /// <summary>Adds values to the start of the sums. Neither need be aligned.</summary>
    public abstract void Add(ReadOnlySpan<T> values, Span<T> sums);

    /// <summary>(a, b) becomes (factor · (b − shift · a), a): the step from one Lanczos vector to the next.</summary>
    public abstract void Recur(AlignedArray<T> a, AlignedArray<T> b, T shift, T factor);

    /// <summary>
    /// Adds factor · Σ a b to each member's sum, weighted by the mass if its inverse is given. Fixed nodes, whose inverse mass
    /// is zero, are left out.
    /// </summary>
    public abstract void AddDots(
        NodeRange range,
        AlignedArray<T> a,
        AlignedArray<T> b,
        AlignedArray<T>? inverseMass,
        double factor,
        Span<double> sums
    );
}

[SkipLocalsInit]
internal sealed unsafe class NodeKernel<T, TLanes, TStride, TFused> : NodeKernel<T>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where TStride : IConstant
    where TFused : IConstant
{
    private readonly T negligible = T.ScaleB(T.One, NegligibleExponent);

    /// <summary>The permutation that repeats each node's mass for its components.</summary>
    private readonly TLanes spread;

    public NodeKernel()
    {
        TLanes pattern = default;
        var wordsPerLane = sizeof(T) / sizeof(int);
        for (var word = 0; word < TLanes.Count * wordsPerLane; word++)
        {
            ((int*)&pattern)[word] = word / wordsPerLane / TStride.Value * wordsPerLane + word % wordsPerLane;
        }

        spread = pattern;
    }

    public override int Stride => (int)Entry(1);

    public override int Members => TFused.Value == 1 ? TLanes.Count : 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(
        NodeRange range,
        AlignedArray<T> forces,
        AlignedArray<T> inverseMass,
        T kick,
        AlignedArray<T> increment,
        AlignedArray<T> field
    )
    {
        T* f = forces.Pointer,
            m = inverseMass.Pointer,
            d = increment.Pointer,
            u = field.Pointer;
        TLanes kicks = TLanes.Broadcast(kick),
            limit = TLanes.Broadcast(negligible),
            pattern = spread;
        for (nuint i = Entry(range.Start), end = Entry(range.End); i < end; i += (nuint)TLanes.Count)
        {
            var change = TLanes.MultiplyAdd(kicks * PerEntry(m, i, pattern), *(TLanes*)(f + i), *(TLanes*)(d + i));
            change = TLanes.ZeroWhereBelow(change, change, limit);
            *(TLanes*)(d + i) = change;
            *(TLanes*)(u + i) = change + *(TLanes*)(u + i);
            *(TLanes*)(f + i) = default;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Combine(
        NodeRange range,
        AlignedArray<T> forces,
        AlignedArray<T> inverseMass,
        T kick,
        T keep,
        AlignedArray<T> start,
        AlignedArray<T> target,
        bool dropsNegligible = false
    )
    {
        T* f = forces.Pointer,
            m = inverseMass.Pointer,
            from = start.Pointer,
            to = target.Pointer;
        TLanes kicks = TLanes.Broadcast(kick),
            keeps = TLanes.Broadcast(keep),
            limit = TLanes.Broadcast(dropsNegligible ? negligible : T.Zero),
            pattern = spread;
        for (nuint i = Entry(range.Start), end = Entry(range.End); i < end; i += (nuint)TLanes.Count)
        {
            var sum = TLanes.MultiplyAdd(kicks * PerEntry(m, i, pattern), *(TLanes*)(f + i), keeps * *(TLanes*)(from + i));
            *(TLanes*)(to + i) = TLanes.ZeroWhereBelow(sum, sum, limit);
            *(TLanes*)(f + i) = default;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Drag(AlignedArray<T> forces, AlignedArray<T> drag, AlignedArray<T> increment)
    {
        T* f = forces.Pointer,
            c = drag.Pointer,
            d = increment.Pointer;
        var pattern = spread;
        for (nuint i = 0, end = Entry(drag.Length / Members); i < end; i += (nuint)TLanes.Count)
        {
            *(TLanes*)(f + i) -= PerEntry(c, i, pattern) * *(TLanes*)(d + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Relax(
        NodeRange range,
        AlignedArray<T> forces,
        AlignedArray<T> defects,
        AlignedArray<T> gains,
        AlignedArray<T> memory
    )
    {
        T* f = forces.Pointer,
            y = defects.Pointer,
            state = memory.Pointer;
        var gain = (TLanes*)gains.Pointer;
        var mechanisms = gains.Length / TLanes.Count;
        var entries = defects.Length / mechanisms;
        for (int i = (int)Entry(range.Start), end = (int)Entry(range.End); i < end; i += TLanes.Count)
        {
            TLanes force = *(TLanes*)(f + i),
                relaxed = force;
            for (int mechanism = 0, at = i; mechanism < mechanisms; mechanism++, at += entries)
            {
                relaxed -= *(TLanes*)(y + at) * LowPass.Step((TLanes*)(state + at), gain[mechanism], force);
            }

            *(TLanes*)(f + i) = relaxed;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(ReadOnlySpan<T> values, Span<T> sums)
    {
        fixed (
            T* from = values,
                to = sums[..values.Length]
        )
        {
            nint i = 0;
            for (; i + TLanes.Count <= values.Length; i += TLanes.Count)
            {
                Unsafe.WriteUnaligned(to + i, Unsafe.ReadUnaligned<TLanes>(to + i) + Unsafe.ReadUnaligned<TLanes>(from + i));
            }

            for (; i < values.Length; i++)
            {
                to[i] += from[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Recur(AlignedArray<T> a, AlignedArray<T> b, T shift, T factor)
    {
        TLanes shifts = TLanes.Broadcast(-shift),
            factors = TLanes.Broadcast(factor);
        for (TLanes* x = (TLanes*)a.Pointer, y = (TLanes*)b.Pointer, end = (TLanes*)(a.Pointer + a.Length); x < end; x++, y++)
        {
            var previous = *x;
            *x = factors * TLanes.MultiplyAdd(shifts, previous, *y);
            *y = previous;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddDots(
        NodeRange range,
        AlignedArray<T> a,
        AlignedArray<T> b,
        AlignedArray<T>? inverseMass,
        double factor,
        Span<double> sums
    )
    {
        T* x = a.Pointer,
            y = b.Pointer,
            m = inverseMass is null ? null : inverseMass.Pointer;
        TLanes sum = default,
            limit = TLanes.Broadcast(T.Epsilon),
            pattern = spread;
        for (nuint i = Entry(range.Start), end = Entry(range.End); i < end; i += (nuint)TLanes.Count)
        {
            var product = *(TLanes*)(x + i) * *(TLanes*)(y + i);
            if (m != null)
            {
                var divisor = PerEntry(m, i, pattern);
                product = TLanes.ZeroWhereBelow(product / divisor, divisor, limit);
            }

            sum += product;
        }

        var lanes = sum;
        for (var member = 0; member < sums.Length; member++)
        {
            sums[member] += factor * double.CreateTruncating(TFused.Value == 1 ? ((T*)&lanes)[member] : TLanes.Sum(lanes));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nuint Entry(int node) => (nuint)(node * TStride.Value * (TFused.Value == 1 ? TLanes.Count : 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes PerEntry(T* perNode, nuint entry, TLanes pattern)
    {
        if (TFused.Value == 1)
        {
            return ((TLanes*)perNode)[entry / Entry(1)];
        }

        var loaded = Unsafe.ReadUnaligned<TLanes>(perNode + entry / (nuint)TStride.Value);
        return TStride.Value == 1 ? loaded : TLanes.Permute(loaded, pattern);
    }
}
