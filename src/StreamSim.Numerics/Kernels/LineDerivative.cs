using System.Runtime.CompilerServices;
using StreamSim.Numerics.Elements;

namespace StreamSim.Numerics.Kernels;

/// <summary>
/// Applies a derivative matrix along one axis. The matrix has D[i, j] = −D[r − i, r − j], so it acts on the sums and the
/// differences of mirrored points separately, which halves the multiplications.
/// </summary>
[SkipLocalsInit]
internal static unsafe class LineDerivative<TLanes, TEdge>
    where TLanes : unmanaged, ILanes<TLanes>
    where TEdge : IConstant
{
    /// <summary>
    /// The table has a row for each pair's sums, then one for each pair's differences, then the middle point's.
    /// </summary>
    private const int RowLength = 5;

    private const int TableLength = 9 * RowLength;

    public static double[] Gradient(ReferenceElement reference) => Table((i, j) => reference.Rule.Derivative[i][j]);

    /// <summary>The gradient's transpose, negated.</summary>
    public static double[] Divergence(ReferenceElement reference) => Table((i, j) => -reference.Rule.Derivative[j][i]);

    private static double[] Table(Func<int, int, double> matrix)
    {
        var (last, pairs) = (TEdge.Value - 1, TEdge.Value / 2);
        var table = new double[TableLength];
        for (var i = 0; i < pairs; i++)
        {
            for (var j = 0; j < pairs; j++)
            {
                table[i * RowLength + j] = (matrix(i, j) + matrix(i, last - j)) / 2;
                table[(4 + i) * RowLength + j] = (matrix(i, j) - matrix(i, last - j)) / 2;
            }

            table[i * RowLength + 4] = matrix(i, pairs);
            table[8 * RowLength + i] = matrix(pairs, i);
        }

        return table;
    }

    /// <summary>Sets the target to the derivative of the source, or adds it if <typeparamref name="TAdd"/> is one.</summary>
    /// <remarks>The first two axes cover one plane, and the third the whole element. Source and target may be the same.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Sweep<TLayout, TAxis, TAdd>(TLanes* table, TLanes* source, TLanes* target)
        where TLayout : IElementLayout
        where TAxis : IConstant
        where TAdd : IConstant
    {
        nint stride =
            TAxis.Value == 0 ? 1
            : TAxis.Value == 1 ? TEdge.Value
            : TLayout.Plane * TLayout.Components;
        var blocks =
            TAxis.Value == 0 ? TLayout.Components * TEdge.Value
            : TAxis.Value == 1 ? TLayout.Components
            : 1;
        var last = (TEdge.Value - 1) * stride;

        // Read once: the JIT does not keep loads in registers across stores through pointers.
        Half even0 = Load(table),
            odd0 = Load(table + 4 * RowLength),
            middle = Load(table + 8 * RowLength);
        Half even1 = TEdge.Value < 4 ? default : Load(table + RowLength),
            odd1 = TEdge.Value < 4 ? default : Load(table + 5 * RowLength);
        for (var block = 0; block < blocks; block++)
        {
            for (var end = source + stride; source < end; source++, target++)
            {
                Half sums = default,
                    differences = default;
                Split(source[0], source[last], out sums.A, out differences.A);
                if (TEdge.Value >= 4)
                {
                    Split(source[stride], source[last - stride], out sums.B, out differences.B);
                }

                if (TEdge.Value >= 6)
                {
                    Split(source[2 * stride], source[last - 2 * stride], out sums.C, out differences.C);
                }

                if (TEdge.Value >= 8)
                {
                    Split(source[3 * stride], source[last - 3 * stride], out sums.D, out differences.D);
                }

                if (TEdge.Value % 2 == 1)
                {
                    sums.Middle = source[last / 2];
                    Store<TAdd>(target + last / 2, Dot(middle, differences));
                }

                Join<TAdd>(target, target + last, DotWithMiddle(even0, sums), Dot(odd0, differences));
                if (TEdge.Value >= 4)
                {
                    Join<TAdd>(target + stride, target + (last - stride), DotWithMiddle(even1, sums), Dot(odd1, differences));
                }

                if (TEdge.Value >= 6)
                {
                    Join<TAdd>(
                        target + 2 * stride,
                        target + (last - 2 * stride),
                        DotWithMiddle(*(Half*)(table + 2 * RowLength), sums),
                        Dot(*(Half*)(table + 6 * RowLength), differences)
                    );
                }

                if (TEdge.Value >= 8)
                {
                    Join<TAdd>(
                        target + 3 * stride,
                        target + (last - 3 * stride),
                        DotWithMiddle(*(Half*)(table + 3 * RowLength), sums),
                        Dot(*(Half*)(table + 7 * RowLength), differences)
                    );
                }
            }

            source += last;
            target += last;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Half Load(TLanes* row) =>
        new()
        {
            A = row[0],
            B = row[1],
            C = row[2],
            D = row[3],
            Middle = row[4],
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Split(TLanes low, TLanes high, out TLanes sum, out TLanes difference)
    {
        sum = low + high;
        difference = low - high;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Join<TAdd>(TLanes* low, TLanes* high, TLanes even, TLanes odd)
        where TAdd : IConstant
    {
        Store<TAdd>(low, odd + even);
        Store<TAdd>(high, odd - even);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<TAdd>(TLanes* target, TLanes value)
        where TAdd : IConstant => *target = TAdd.Value == 1 ? value + *target : value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Dot(in Half row, in Half values)
    {
        var sum = row.A * values.A;
        sum = TEdge.Value >= 4 ? TLanes.MultiplyAdd(row.B, values.B, sum) : sum;
        sum = TEdge.Value >= 6 ? TLanes.MultiplyAdd(row.C, values.C, sum) : sum;
        return TEdge.Value >= 8 ? TLanes.MultiplyAdd(row.D, values.D, sum) : sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes DotWithMiddle(in Half row, in Half values) =>
        TEdge.Value % 2 == 1 ? TLanes.MultiplyAdd(row.Middle, values.Middle, Dot(row, values)) : Dot(row, values);

    /// <summary>A value for each of up to four mirrored pairs, and for the middle point.</summary>
    private struct Half
    {
        public TLanes A;
        public TLanes B;
        public TLanes C;
        public TLanes D;
        public TLanes Middle;
    }
}
