using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Equations;
using static StreamSim.Numerics.Kernels.Constant;

namespace StreamSim.Numerics.Kernels;

/// <summary>The stiffness of one equation at one degree, applied without a matrix.</summary>
internal abstract class ElementKernel<T>
    where T : unmanaged
{
    public abstract int Lanes { get; }

    public abstract int Components { get; }

    /// <summary>The length of the scratch array that <see cref="AddForces"/> needs.</summary>
    public abstract int ScratchLength { get; }

    public static ElementKernel<T> Create(Type equation, ReferenceElement reference, int vectorBits)
    {
        var edge = Constant.Of(reference.Degree + 1);
        var layout = typeof(ElementLayout<,,>).MakeGenericType(equation, Constant.Of(reference.Dimension), edge);
        var kernel = typeof(ElementKernel<,,,,>).MakeGenericType(typeof(T), VectorWidth.LanesType<T>(vectorBits), equation, layout, edge);
        return (ElementKernel<T>)Activator.CreateInstance(kernel, reference)!;
    }

    /// <summary>Adds −K u to the forces on a tile's nodes.</summary>
    public abstract void AddForces(ElementBatches<T> batches, AlignedArray<T> field, AlignedArray<T> forces, AlignedArray<T> scratch, Prefetcher ahead);
}

/// <summary>
/// Gather, gradient, flux, divergence, scatter (Cohen and Fauqueux 2000, §3). All but the third axis' derivatives are done a
/// plane at a time and in place, so that a batch of 3D elements nearly fits the first-level cache.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class ElementKernel<T, TLanes, TEquation, TLayout, TEdge>(ReferenceElement reference) : ElementKernel<T>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where TEquation : IWaveEquation
    where TLayout : IElementLayout
    where TEdge : IConstant
{
    private readonly AlignedArray<T> gradient = Broadcast(LineDerivative<TLanes, TEdge>.Table((i, j) => reference.Rule.Derivative[i][j]));
    private readonly AlignedArray<T> divergence = Broadcast(LineDerivative<TLanes, TEdge>.Table((i, j) => -reference.Rule.Derivative[j][i]));
    private readonly AlignedArray<T> weights = Broadcast(reference.Weights);
    private readonly AlignedArray<T> abscissas = Broadcast(reference.Rule.Nodes);

    public override int Lanes => TLanes.Count;

    public override int Components => TLayout.Components;

    public override int ScratchLength => TLanes.Count * ((2 * TLayout.Planes + 2) * Slab + TLayout.Edge * MetricLength);

    /// <summary>One plane of all components.</summary>
    private static int Slab { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => TLayout.Plane * TLayout.Components; }

    private static int MetricLength { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => TLayout.Dimension * TLayout.Dimension + 1; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddForces(ElementBatches<T> batches, AlignedArray<T> field, AlignedArray<T> forces, AlignedArray<T> scratch, Prefetcher ahead)
    {
        var values = (TLanes*)scratch.Pointer;
        var alongZ = values + TLayout.Planes * Slab;
        var alongX = alongZ + TLayout.Planes * Slab;
        var alongY = alongX + Slab;
        var gradientTable = (TLanes*)gradient.Pointer;
        var divergenceTable = (TLanes*)divergence.Pointer;
        var geometryLength = batches.Geometry.Length / (batches.Count * TLanes.Count);
        var moduliLength = batches.Moduli.Length / (batches.Count * TLanes.Count);
        var planeNodes = TLayout.Plane * TLanes.Count;
        var run = new PointRun<TLanes> { ModuliStride = batches.ModuliPerPoint };
        ahead.Begin(4 * batches.Count * TLayout.Planes);
        for (var batch = 0; batch < batches.Count; batch++)
        {
            var nodes = batches.Nodes.Pointer + batch * TLayout.Planes * planeNodes;
            var geometry = (TLanes*)batches.Geometry.Pointer + batch * geometryLength;
            run.Moduli = (TLanes*)batches.Moduli.Pointer + batch * moduliLength;
            for (var plane = 0; plane < TLayout.Planes; plane++)
            {
                NodeTransfer<T, TLanes, TLayout>.Gather(field.Pointer, nodes + plane * planeNodes, values + plane * Slab);
                ahead.Turn();
            }

            if (TLayout.Dimension == 3)
            {
                LineDerivative<TLanes, TEdge>.Sweep<TLayout, Two, Zero>(gradientTable, values, alongZ);
            }

            for (var plane = 0; plane < TLayout.Planes; plane++)
            {
                var slab = values + plane * Slab;
                LineDerivative<TLanes, TEdge>.Sweep<TLayout, Zero, Zero>(gradientTable, slab, alongX);
                LineDerivative<TLanes, TEdge>.Sweep<TLayout, One, Zero>(gradientTable, slab, alongY);
                ahead.Turn();
                run.X = alongX;
                run.Y = alongY;
                run.Z = alongZ + plane * Slab;
                Flux(ref run, batches.Shape, geometry, plane, alongY + Slab);
                ahead.Turn();
                LineDerivative<TLanes, TEdge>.Sweep<TLayout, Zero, Zero>(divergenceTable, alongX, slab);
                LineDerivative<TLanes, TEdge>.Sweep<TLayout, One, One>(divergenceTable, alongY, slab);
            }

            if (TLayout.Dimension == 3)
            {
                LineDerivative<TLanes, TEdge>.Sweep<TLayout, Two, One>(divergenceTable, alongZ, values);
            }

            for (var plane = 0; plane < TLayout.Planes; plane++)
            {
                NodeTransfer<T, TLanes, TLayout>.Scatter(forces.Pointer, nodes + plane * planeNodes, values + plane * Slab);
                ahead.Turn();
            }
        }
    }

    private static AlignedArray<T> Broadcast(double[] values)
    {
        var table = new AlignedArray<T>(values.Length * TLanes.Count);
        for (var entry = 0; entry < table.Length; entry++)
        {
            table.Span[entry] = T.CreateTruncating(values[entry / TLanes.Count]);
        }

        return table;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Flux(ref PointRun<TLanes> run, ShapeKind shape, TLanes* geometry, int plane, TLanes* metric)
    {
        var planeWeights = (TLanes*)weights.Pointer + plane * TLayout.Plane;
        if (shape == ShapeKind.Brick)
        {
            PointFlux<TLanes, TEquation, TLayout>.OnBricks(ref run, geometry, planeWeights);
        }
        else if (shape == ShapeKind.Curved)
        {
            PointFlux<TLanes, TEquation, TLayout>.OnMetrics(ref run, geometry + plane * TLayout.Plane * MetricLength, TLayout.Plane);
        }
        else
        {
            for (var row = 0; row < TLayout.Edge; row++)
            {
                MultilinearMetric<TLanes, TLayout>.FillRow(
                    geometry, (TLanes*)abscissas.Pointer, row, plane, planeWeights + row * TLayout.Edge, metric);
                PointFlux<TLanes, TEquation, TLayout>.OnMetrics(ref run, metric, TLayout.Edge);
            }
        }
    }
}
