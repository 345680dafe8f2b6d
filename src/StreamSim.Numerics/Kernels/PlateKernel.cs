using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Elements;

namespace StreamSim.Numerics.Kernels;

/// <summary>A plate's deflection and two rotations, in 2D.</summary>
internal readonly struct PlateLayout<TEdge> : IElementLayout
    where TEdge : IConstant
{
    public static int Dimension => 2;

    public static int Edge => TEdge.Value;

    public static int Components => 3;

    public static int Plane
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TEdge.Value * TEdge.Value;
    }

    public static int Planes => 1;
}

/// <summary>
/// The stiffness of a Reissner-Mindlin plate (Grob 2006, §2.2), with the shear force S (∇u + θ) and the moments
/// Dν (∇·θ) I + D (1 − ν) ε(θ). Each point has a metric, those three moduli, and then its
/// <see cref="Sheets.PlateFrames">frame</see>.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class PlateKernel<T, TLanes, TEdge, TFused>(ReferenceElement reference) : ElementKernel<T>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where TEdge : IConstant
    where TFused : IConstant
{
    private const int MetricLength = 5;
    private const int ModuliLength = 7;

    private readonly AlignedArray<T> gradient = Broadcast(LineDerivative<TLanes, TEdge>.Gradient(reference), TLanes.Count);
    private readonly AlignedArray<T> divergence = Broadcast(LineDerivative<TLanes, TEdge>.Divergence(reference), TLanes.Count);

    public override int Lanes => TLanes.Count;

    public override int Components => 3;

    public override int ScratchLength => TLanes.Count * 9 * Plane;

    private static int Plane
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TEdge.Value * TEdge.Value;
    }

    public override int MemoryLength(int mechanisms, int stretchedAxes) => 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddForces(
        ElementBatches<T> batches,
        ElementMemory<T>? memory,
        AlignedArray<T> field,
        Workspace<T> workspace,
        Range which
    )
    {
        var (first, count) = which.GetOffsetAndLength(batches.Count);
        var values = (TLanes*)workspace.Scratch.Pointer;
        TLanes* alongX = values + 3 * Plane,
            alongY = values + 6 * Plane;
        var stored = Plane * (TFused.Value == 1 ? 1 : TLanes.Count);
        workspace.Ahead.Begin(count);
        for (var batch = first; batch < first + count; batch++)
        {
            var nodes = batches.Nodes.Pointer + batch * stored;
            var geometry = batches.Geometry.Pointer + batch * stored * MetricLength;
            var moduli = (TLanes*)batches.Moduli.Pointer + batch * Plane * ModuliLength;
            NodeTransfer<T, TLanes, PlateLayout<TEdge>>.Gather<TFused>(field.Pointer, nodes, values);
            ApplyFrames(values, moduli);
            Sweep<Constant.Zero, Constant.Zero>(gradient, values, alongX);
            Sweep<Constant.One, Constant.Zero>(gradient, values, alongY);
            if (TFused.Value == 1)
            {
                Flux(values, moduli, new CommonMetric<T, TLanes>(geometry));
            }
            else
            {
                Flux(values, moduli, new OwnMetrics<TLanes>((TLanes*)geometry));
            }

            Sweep<Constant.Zero, Constant.One>(divergence, alongX, values);
            Sweep<Constant.One, Constant.One>(divergence, alongY, values);
            ApplyFrames(values, moduli);
            NodeTransfer<T, TLanes, PlateLayout<TEdge>>.Scatter<TFused>(workspace.Forces.Pointer, nodes, values);
            workspace.Ahead.Turn();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Sweep<TAxis, TAdd>(AlignedArray<T> table, TLanes* source, TLanes* target)
        where TAxis : IConstant
        where TAdd : IConstant =>
        LineDerivative<TLanes, TEdge>.Sweep<PlateLayout<TEdge>, TAxis, TAdd>((TLanes*)table.Pointer, source, target);

    /// <summary>A frame is symmetric, so it takes the unknowns to u and θ, and the forces on those back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void ApplyFrames(TLanes* values, TLanes* moduli)
    {
        for (var end = values + Plane; values < end; values++, moduli += ModuliLength)
        {
            TLanes first = values[Plane],
                second = values[2 * Plane];
            values[0] *= moduli[3];
            values[Plane] = Dot(moduli[4], first, moduli[5], second);
            values[2 * Plane] = Dot(moduli[5], first, moduli[6], second);
        }
    }

    /// <summary>Replaces the reference gradients by reference fluxes, and the values by the shear's torque.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Flux<TMetric>(TLanes* values, TLanes* moduli, TMetric metric)
        where TMetric : struct, IMetric<TMetric, TLanes>
    {
        for (var end = values + Plane; values < end; values++, moduli += ModuliLength, metric = metric.Skip(MetricLength))
        {
            TLanes* x = values + 3 * Plane,
                y = values + 6 * Plane;
            TLanes a = metric[0],
                b = metric[1],
                c = metric[2],
                d = metric[3],
                scale = metric[4];
            TLanes determinant = a * d - b * c,
                shear = scale * moduli[2],
                twist = scale * moduli[1];
            var shearX = shear * TLanes.MultiplyAdd(determinant, values[Plane], Dot(a, x[0], c, y[0]));
            var shearY = shear * TLanes.MultiplyAdd(determinant, values[2 * Plane], Dot(b, x[0], d, y[0]));
            TLanes bendX = Dot(a, x[Plane], c, y[Plane]),
                bendY = Dot(b, x[2 * Plane], d, y[2 * Plane]);
            var torsion = twist * (Dot(b, x[Plane], d, y[Plane]) + Dot(a, x[2 * Plane], c, y[2 * Plane]));
            var mean = scale * moduli[0] * (bendX + bendY);
            TLanes momentX = TLanes.MultiplyAdd(twist + twist, bendX, mean),
                momentY = TLanes.MultiplyAdd(twist + twist, bendY, mean);
            x[0] = Dot(a, shearX, b, shearY);
            y[0] = Dot(c, shearX, d, shearY);
            x[Plane] = Dot(a, momentX, b, torsion);
            y[Plane] = Dot(c, momentX, d, torsion);
            x[2 * Plane] = Dot(a, torsion, b, momentY);
            y[2 * Plane] = Dot(c, torsion, d, momentY);
            values[0] = default;
            values[Plane] = default(TLanes) - determinant * shearX;
            values[2 * Plane] = default(TLanes) - determinant * shearY;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Dot(TLanes a, TLanes x, TLanes b, TLanes y) => TLanes.MultiplyAdd(a, x, b * y);
}
