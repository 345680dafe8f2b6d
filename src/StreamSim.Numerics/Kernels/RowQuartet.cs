using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace StreamSim.Numerics.Kernels;

/// <summary>Four rows of one length, which meet a vector together so that it passes through the registers once.</summary>
internal readonly unsafe ref struct RowQuartet(
    ReadOnlySpan<double> first,
    ReadOnlySpan<double> second,
    ReadOnlySpan<double> third,
    ReadOnlySpan<double> fourth
)
{
    private readonly ReadOnlySpan<double> first = first;
    private readonly ReadOnlySpan<double> second = second[..first.Length];
    private readonly ReadOnlySpan<double> third = third[..first.Length];
    private readonly ReadOnlySpan<double> fourth = fourth[..first.Length];

    /// <summary>Takes a multiple of each row from a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SubtractFrom(Span<double> vector, ReadOnlySpan<double> factors)
    {
        fixed (
            double* a = first,
                b = second,
                c = third,
                d = fourth,
                y = vector[..first.Length]
        )
        {
            Vector256<double> p = Vector256.Create(-factors[0]),
                q = Vector256.Create(-factors[1]),
                r = Vector256.Create(-factors[2]),
                s = Vector256.Create(-factors[3]);
            var (i, length) = (0, first.Length);
            for (; i + 4 <= length; i += 4)
            {
                Plus(Plus(Plus(Plus(Vector256.Load(y + i), p, a + i), q, b + i), r, c + i), s, d + i).Store(y + i);
            }

            for (; i < length; i++)
            {
                y[i] -= factors[0] * a[i] + factors[1] * b[i] + factors[2] * c[i] + factors[3] * d[i];
            }
        }
    }

    /// <summary>Each row's product with a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector256<double> Times(ReadOnlySpan<double> vector)
    {
        fixed (
            double* a = first,
                b = second,
                c = third,
                d = fourth,
                x = vector[..first.Length]
        )
        {
            Vector256<double> p = default,
                q = default,
                r = default,
                s = default;
            var (i, length) = (0, first.Length);
            for (; i + 4 <= length; i += 4)
            {
                var values = Vector256.Load(x + i);
                (p, q, r, s) = (Plus(p, values, a + i), Plus(q, values, b + i), Plus(r, values, c + i), Plus(s, values, d + i));
            }

            var sums = Vector256.Create(Vector256.Sum(p), Vector256.Sum(q), Vector256.Sum(r), Vector256.Sum(s));
            for (; i < length; i++)
            {
                sums += x[i] * Vector256.Create(a[i], b[i], c[i], d[i]);
            }

            return sums;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Plus(Vector256<double> sum, Vector256<double> factors, double* row) =>
        Vector256.MultiplyAddEstimate(factors, Vector256.Load(row), sum);
}
