using System.Runtime.CompilerServices;
using StreamSim.Numerics.Equations;

namespace StreamSim.Numerics.Kernels;

/// <summary>A run of points whose reference gradients, one array per axis, are to be replaced by reference fluxes.</summary>
internal unsafe struct PointRun<TLanes>
    where TLanes : unmanaged
{
    public TLanes* X;
    public TLanes* Y;
    public TLanes* Z;
    public TLanes* Moduli;

    /// <summary>Zero where the material is uniform inside each element.</summary>
    public nint ModuliStride;
    public TLanes* Memory;
    public TLanes* Gains;
    public int Mechanisms;
}

/// <summary>
/// Wraps an equation's flux in the element's geometry. With C the cofactors of the Jacobian and w the quadrature weight,
/// the reference flux is (w / det) F(∇̂u Cᵀ) C.
/// </summary>
[SkipLocalsInit]
internal static unsafe class PointFlux<TLanes, TEquation, TLayout>
    where TLanes : unmanaged, ILanes<TLanes>
    where TEquation : IWaveEquation
    where TLayout : IElementLayout
{
    /// <summary>A plane of bricks, whose geometry is the diagonal of C and then 1 / det.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void OnBricks(ref PointRun<TLanes> run, TLanes* geometry, TLanes* weights)
    {
        var diagonal = new Row<TLanes>
        {
            X = geometry[0],
            Y = geometry[1],
            Z = geometry[TLayout.Dimension - 1],
        };
        var inverseDeterminant = geometry[TLayout.Dimension];
        var points = run;
        for (var end = weights + TLayout.Plane; weights < end; weights++)
        {
            Load(points, out var tensor);
            Stretch(ref tensor, diagonal);
            TEquation.Flux(ref tensor, Data(points), inverseDeterminant * *weights, TLayout.Dimension);
            Stretch(ref tensor, diagonal);
            StoreAndAdvance(ref points, tensor);
        }

        run = points;
    }

    /// <summary>Points with a metric each: the columns of C, then w / det.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void OnMetrics<TMetric>(ref PointRun<TLanes> run, TMetric metric, int count)
        where TMetric : struct, IMetric<TMetric, TLanes>
    {
        var entries = TLayout.Dimension * TLayout.Dimension;
        var points = run;
        for (; count > 0; count--, metric = metric.Skip(entries + 1))
        {
            Load(points, out var tensor);
            Multiply(ref tensor, metric, 1, TLayout.Dimension);
            TEquation.Flux(ref tensor, Data(points), metric[entries], TLayout.Dimension);
            Multiply(ref tensor, metric, TLayout.Dimension, 1);
            StoreAndAdvance(ref points, tensor);
        }

        run = points;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static PointData<TLanes> Data(in PointRun<TLanes> points) =>
        new(points.Moduli, points.Memory, points.Gains, points.Mechanisms);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Load(in PointRun<TLanes> points, out Tensor<TLanes> tensor)
    {
        tensor = default;
        Load(points, 0, ref tensor.X);
        if (TEquation.IsVector)
        {
            Load(points, TLayout.Plane, ref tensor.Y);
            if (TLayout.Dimension == 3)
            {
                Load(points, 2 * TLayout.Plane, ref tensor.Z);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Load(in PointRun<TLanes> points, nint offset, ref Row<TLanes> row)
    {
        row.X = points.X[offset];
        row.Y = points.Y[offset];
        if (TLayout.Dimension == 3)
        {
            row.Z = points.Z[offset];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreAndAdvance(ref PointRun<TLanes> points, in Tensor<TLanes> tensor)
    {
        Store(points, 0, tensor.X);
        if (TEquation.IsVector)
        {
            Store(points, TLayout.Plane, tensor.Y);
            if (TLayout.Dimension == 3)
            {
                Store(points, 2 * TLayout.Plane, tensor.Z);
            }
        }

        points.X++;
        points.Y++;
        points.Z++;
        points.Moduli += points.ModuliStride;
        points.Memory += points.Mechanisms * TEquation.MemoryCount(TLayout.Dimension);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(in PointRun<TLanes> points, nint offset, in Row<TLanes> row)
    {
        points.X[offset] = row.X;
        points.Y[offset] = row.Y;
        if (TLayout.Dimension == 3)
        {
            points.Z[offset] = row.Z;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Stretch(ref Tensor<TLanes> tensor, in Row<TLanes> diagonal)
    {
        Stretch(ref tensor.X, diagonal);
        if (TEquation.IsVector)
        {
            Stretch(ref tensor.Y, diagonal);
            if (TLayout.Dimension == 3)
            {
                Stretch(ref tensor.Z, diagonal);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Stretch(ref Row<TLanes> row, in Row<TLanes> diagonal)
    {
        row.X *= diagonal.X;
        row.Y *= diagonal.Y;
        if (TLayout.Dimension == 3)
        {
            row.Z *= diagonal.Z;
        }
    }

    /// <summary>Multiplies each row by the matrix whose entry (out, in) is at out·outStride + in·inStride.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Multiply<TMetric>(ref Tensor<TLanes> tensor, TMetric matrix, nint outStride, nint inStride)
        where TMetric : struct, IMetric<TMetric, TLanes>
    {
        Multiply(ref tensor.X, matrix, outStride, inStride);
        if (TEquation.IsVector)
        {
            Multiply(ref tensor.Y, matrix, outStride, inStride);
            if (TLayout.Dimension == 3)
            {
                Multiply(ref tensor.Z, matrix, outStride, inStride);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Multiply<TMetric>(ref Row<TLanes> row, TMetric matrix, nint outStride, nint inStride)
        where TMetric : struct, IMetric<TMetric, TLanes>
    {
        var x = Dot(row, matrix, inStride);
        var y = Dot(row, matrix.Skip(outStride), inStride);
        if (TLayout.Dimension == 3)
        {
            row.Z = Dot(row, matrix.Skip(2 * outStride), inStride);
        }

        row.X = x;
        row.Y = y;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Dot<TMetric>(in Row<TLanes> row, TMetric entries, nint stride)
        where TMetric : struct, IMetric<TMetric, TLanes>
    {
        var sum = TLanes.MultiplyAdd(row.Y, entries[stride], row.X * entries[0]);
        return TLayout.Dimension == 3 ? TLanes.MultiplyAdd(row.Z, entries[2 * stride], sum) : sum;
    }
}
