using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Equations;
using StreamSim.Numerics.Materials;
using static StreamSim.Numerics.Kernels.Constant;

namespace StreamSim.Numerics.Kernels;

/// <summary>The stiffness of one equation at one degree, applied without a matrix.</summary>
internal abstract class ElementKernel<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public abstract int Lanes { get; }

    public abstract int Components { get; }

    /// <summary>The length of the scratch array that <see cref="AddForces"/> needs.</summary>
    public abstract int ScratchLength { get; }

    /// <param name="isFused">Whether the lanes are members of a sweep on one element, rather than elements.</param>
    public static ElementKernel<T> Create(Type equation, ReferenceElement reference, int vectorBits, bool isFused = false)
    {
        var (lanes, edge, fused) = (VectorWidth.LanesType<T>(vectorBits), Of(reference.Degree + 1), Of(isFused ? 1 : 0));
        var kernel =
            equation == typeof(Plate)
                ? typeof(PlateKernel<,,,>).MakeGenericType(typeof(T), lanes, edge, fused)
                : typeof(ElementKernel<,,,,,>).MakeGenericType(
                    typeof(T),
                    lanes,
                    equation,
                    typeof(ElementLayout<,,>).MakeGenericType(equation, Of(reference.Dimension), edge),
                    edge,
                    fused
                );
        return (ElementKernel<T>)Activator.CreateInstance(kernel, reference)!;
    }

    /// <summary>The length of a batch's part of <see cref="ElementMemory{T}.State"/>.</summary>
    public abstract int MemoryLength(int mechanisms, int stretchedAxes);

    /// <summary>Adds −K u to the workspace's forces.</summary>
    /// <param name="memory">Null for the instantaneous response, with no losses.</param>
    /// <param name="which">Of the batches.</param>
    public abstract void AddForces(
        ElementBatches<T> batches,
        ElementMemory<T>? memory,
        AlignedArray<T> field,
        Workspace<T> workspace,
        Range which
    );

    protected static AlignedArray<T> Broadcast(double[] values, int lanes) =>
        AlignedArray.From<T>([.. values.SelectMany(value => Enumerable.Repeat(value, lanes))]);
}

/// <summary>
/// Gather, gradient, flux, divergence, scatter (Cohen and Fauqueux 2000, §3). All but the third axis' derivatives are done a
/// plane at a time and in place, so that a batch of 3D elements nearly fits the first-level cache.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class ElementKernel<T, TLanes, TEquation, TLayout, TEdge, TFused>(ReferenceElement reference)
    : ElementKernel<T>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where TEquation : IWaveEquation
    where TLayout : IElementLayout
    where TEdge : IConstant
    where TFused : IConstant
{
    private readonly AlignedArray<T> gradient = Broadcast(LineDerivative<TLanes, TEdge>.Gradient(reference), TLanes.Count);
    private readonly AlignedArray<T> divergence = Broadcast(LineDerivative<TLanes, TEdge>.Divergence(reference), TLanes.Count);
    private readonly AlignedArray<T> weights = Broadcast(reference.Weights, TLanes.Count);
    private readonly AlignedArray<T> abscissas = Broadcast(reference.Rule.Nodes, TLanes.Count);
    private readonly RippleDamper<T, TLanes, TLayout> ripples = new(reference);

    public override int Lanes => TLanes.Count;

    public override int Components => TLayout.Components;

    public override int ScratchLength =>
        TLanes.Count * ((2 * TLayout.Planes + 2) * Slab + TLayout.Edge * MetricLength + RippleLines);

    private static int RippleLines => TEquation.IsVector ? RippleDamper<T, TLanes, TLayout>.Lines : 0;

    /// <summary>One plane of all components.</summary>
    private static int Slab
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TLayout.Plane * TLayout.Components;
    }

    private static int MetricLength
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TLayout.Dimension * TLayout.Dimension + 1;
    }

    public override int MemoryLength(int mechanisms, int stretchedAxes) =>
        TLanes.Count
        * (
            (stretchedAxes == 0 ? 0 : RippleLines)
            + TLayout.Planes
                * (TLayout.Plane * mechanisms * TEquation.MemoryCount(TLayout.Dimension) + 2 * Slab * int.PopCount(stretchedAxes))
        );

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
        var alongZ = values + TLayout.Planes * Slab;
        var alongX = alongZ + TLayout.Planes * Slab;
        var alongY = alongX + Slab;
        var rippleForces = alongY + Slab + TLayout.Edge * MetricLength;
        var geometryLength = batches.Geometry.Length / batches.Count;
        var moduliLength = batches.Moduli.Length / (batches.Count * TLanes.Count);
        var planeNodes = TLayout.Plane * (TFused.Value == 1 ? 1 : TLanes.Count);
        var run = new PointRun<TLanes> { ModuliStride = batches.ModuliPerPoint };
        Layer layer = default;
        if (memory is not null)
        {
            run.Memory = (TLanes*)(memory.State.Pointer + first * (memory.State.Length / batches.Count));
            run.Gains = (TLanes*)memory.Gains.Pointer;
            run.Mechanisms = memory.Gains.Length / TLanes.Count;
            layer = new Layer
            {
                Axes = memory.StretchedAxes,
                Profiles = (TLanes*)(memory.Profiles.Pointer + first * (memory.Profiles.Length / batches.Count)),
            };
        }

        var ahead = workspace.Ahead;
        ahead.Begin(4 * count * TLayout.Planes);
        for (var batch = first; batch < first + count; batch++, layer.Profiles += 2 * TLayout.Edge * TLayout.Dimension + 1)
        {
            var nodes = batches.Nodes.Pointer + batch * TLayout.Planes * planeNodes;
            var geometry = batches.Geometry.Pointer + batch * geometryLength;
            run.Moduli = (TLanes*)batches.Moduli.Pointer + batch * moduliLength;
            for (var plane = 0; plane < TLayout.Planes; plane++)
            {
                NodeTransfer<T, TLanes, TLayout>.Gather<TFused>(field.Pointer, nodes + plane * planeNodes, values + plane * Slab);
                ahead.Turn();
            }

            if (TEquation.IsVector && layer.Axes != 0)
            {
                ripples.Measure(values, layer.Profiles[2 * TLayout.Edge * TLayout.Dimension], run.Memory, rippleForces);
                run.Memory += RippleLines;
            }

            if (TLayout.Dimension == 3)
            {
                Gradient<Two>(values, alongZ, layer, ref run);
            }

            for (var plane = 0; plane < TLayout.Planes; plane++)
            {
                var slab = values + plane * Slab;
                Gradient<Zero>(slab, alongX, layer, ref run);
                Gradient<One>(slab, alongY, layer, ref run);
                ahead.Turn();
                run.X = alongX;
                run.Y = alongY;
                run.Z = alongZ + plane * Slab;
                Flux(ref run, batches.Shape, geometry, plane, alongY + Slab);
                ahead.Turn();
                Divergence<Zero, Zero>(alongX, slab, layer, ref run);
                Divergence<One, One>(alongY, slab, layer, ref run);
            }

            if (TLayout.Dimension == 3)
            {
                Divergence<Two, One>(alongZ, values, layer, ref run);
            }

            if (TEquation.IsVector && layer.Axes != 0)
            {
                ripples.AddForces(rippleForces, values);
            }

            for (var plane = 0; plane < TLayout.Planes; plane++)
            {
                NodeTransfer<T, TLanes, TLayout>.Scatter<TFused>(
                    workspace.Forces.Pointer,
                    nodes + plane * planeNodes,
                    values + plane * Slab
                );
                ahead.Turn();
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Stretch<TAxis, TAdd>(TLanes* source, TLanes* target, in Layer layer, ref PointRun<TLanes> run)
        where TAxis : IConstant
        where TAdd : IConstant
    {
        for (var plane = 0; plane < (TAxis.Value == 2 ? TLayout.Planes : 1); plane++)
        {
            run.Memory = LayerFilter<TLanes, TLayout>.Apply<TAxis, TAdd>(
                layer.Profiles + 2 * TLayout.Edge * TAxis.Value,
                plane,
                source + plane * Slab,
                target + plane * Slab,
                run.Memory
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Gradient<TAxis>(TLanes* source, TLanes* target, in Layer layer, ref PointRun<TLanes> run)
        where TAxis : IConstant
    {
        LineDerivative<TLanes, TEdge>.Sweep<TLayout, TAxis, Zero>((TLanes*)gradient.Pointer, source, target);
        if ((layer.Axes >> TAxis.Value & 1) != 0)
        {
            Stretch<TAxis, Zero>(target, target, layer, ref run);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Divergence<TAxis, TAdd>(TLanes* source, TLanes* target, in Layer layer, ref PointRun<TLanes> run)
        where TAxis : IConstant
        where TAdd : IConstant
    {
        if ((layer.Axes >> TAxis.Value & 1) == 0)
        {
            LineDerivative<TLanes, TEdge>.Sweep<TLayout, TAxis, TAdd>((TLanes*)divergence.Pointer, source, target);
            return;
        }

        LineDerivative<TLanes, TEdge>.Sweep<TLayout, TAxis, Zero>((TLanes*)divergence.Pointer, source, source);
        Stretch<TAxis, TAdd>(source, target, layer, ref run);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Flux(ref PointRun<TLanes> run, ShapeKind shape, T* stored, int plane, TLanes* metric)
    {
        var geometry = (TLanes*)stored;
        var planeWeights = (TLanes*)weights.Pointer + plane * TLayout.Plane;
        if (shape == ShapeKind.Brick)
        {
            for (var entry = 0; TFused.Value == 1 && entry <= TLayout.Dimension; entry++)
            {
                metric[entry] = TLanes.Broadcast(stored[entry]);
            }

            PointFlux<TLanes, TEquation, TLayout>.OnBricks(ref run, TFused.Value == 1 ? metric : geometry, planeWeights);
        }
        else if (TFused.Value == 1)
        {
            var common = new CommonMetric<T, TLanes>(stored + plane * TLayout.Plane * MetricLength);
            PointFlux<TLanes, TEquation, TLayout>.OnMetrics(ref run, common, TLayout.Plane);
        }
        else if (shape == ShapeKind.Curved)
        {
            PointFlux<TLanes, TEquation, TLayout>.OnMetrics(
                ref run,
                new OwnMetrics<TLanes>(geometry + plane * TLayout.Plane * MetricLength),
                TLayout.Plane
            );
        }
        else
        {
            for (var row = 0; row < TLayout.Edge; row++)
            {
                MultilinearMetric<TLanes, TLayout>.FillRow(
                    geometry,
                    (TLanes*)abscissas.Pointer,
                    row,
                    plane,
                    planeWeights + row * TLayout.Edge,
                    metric
                );
                PointFlux<TLanes, TEquation, TLayout>.OnMetrics(ref run, new OwnMetrics<TLanes>(metric), TLayout.Edge);
            }
        }
    }

    private struct Layer
    {
        public int Axes;
        public TLanes* Profiles;
    }
}
