using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace StreamSim.Numerics.Kernels;

/// <summary>Where the weights of a run of lags are, the first lag, and how many there are: a multiple of four.</summary>
internal readonly record struct LagRun(int Start, int Lag, int Length);

/// <summary>Sums of runs of weights times the columns' histories, for each row of a dense operator in time.</summary>
[SkipLocalsInit]
internal static unsafe class HistoryKernel
{
    /// <summary>Many, since each block of rows fetches every column's history from memory.</summary>
    private const int RowsAtOnce = 2048;

    /// <param name="kinds">By column and then row, an index into the runs.</param>
    /// <param name="histories">From the first column's newest value on. The next column's is a stride further.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sum(
        int[] kinds,
        int columns,
        LagRun[] runs,
        AlignedArray<double> weights,
        ReadOnlySpan<double> histories,
        int stride,
        int first,
        Span<double> rows
    )
    {
        var unaligned = stackalloc Vector256<double>[RowsAtOnce + 1];
        var sums = (Vector256<double>*)((nint)unaligned + 31 & ~31);
        fixed (int* allKinds = kinds)
        fixed (LagRun* allRuns = runs)
        fixed (double* newest = histories)
        {
            for (var start = 0; start < rows.Length; start += RowsAtOnce)
            {
                var count = Math.Min(RowsAtOnce, rows.Length - start);
                new Span<Vector256<double>>(sums, count).Clear();
                for (nint column = 0; column < columns; column++)
                {
                    var ofRows = allKinds + column * columns + first + start;
                    for (nint row = 0; row < count; row++)
                    {
                        var run = allRuns + ofRows[row];
                        double* weight = weights.Pointer + run->Start,
                            value = newest + column * stride + run->Lag;
                        var sum = sums[row];
                        for (var end = weight + run->Length; weight < end; weight += 4, value += 4)
                        {
                            sum = Vector256.MultiplyAddEstimate(Vector256.Load(weight), Vector256.Load(value), sum);
                        }

                        sums[row] = sum;
                    }
                }

                for (var row = 0; row < count; row++)
                {
                    rows[start + row] = sums[row][0] + sums[row][1] + sums[row][2] + sums[row][3];
                }
            }
        }
    }
}
