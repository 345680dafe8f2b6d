using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace StreamSim.Numerics.Kernels;

/// <summary>Loops over complex numbers, two to a vector. Each runs over the length of its first span.</summary>
[SkipLocalsInit]
internal static unsafe class ComplexKernel
{
    /// <summary>Neither is conjugated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Complex Dot(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b)
    {
        fixed (
            Complex* x = a,
                y = b[..a.Length]
        )
        {
            Vector256<double> straight = default,
                crossed = default,
                nextStraight = default,
                nextCrossed = default;
            var i = 0;
            for (; i + 4 <= a.Length; i += 4)
            {
                AddProducts(x + i, y + i, ref straight, ref crossed);
                AddProducts(x + i + 2, y + i + 2, ref nextStraight, ref nextCrossed);
            }

            if (i + 2 <= a.Length)
            {
                AddProducts(x + i, y + i, ref straight, ref crossed);
            }

            var sum = Sum(straight + nextStraight, crossed + nextCrossed);
            return a.Length % 2 == 0 ? sum : sum + a[^1] * y[a.Length - 1];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Complex factor, ReadOnlySpan<Complex> source, Span<Complex> target)
    {
        fixed (
            Complex* x = source,
                y = target[..source.Length]
        )
        {
            var (real, imaginary) = Spread(factor);
            for (var i = 0; i + 2 <= source.Length; i += 2)
            {
                Plus(Vector256.Load((double*)(y + i)), real, imaginary, x + i).Store((double*)(y + i));
            }

            if (source.Length % 2 == 1)
            {
                y[source.Length - 1] += factor * source[^1];
            }
        }
    }

    public static double Norm(ReadOnlySpan<Complex> values)
    {
        var parts = MemoryMarshal.Cast<Complex, double>(values);
        return Math.Sqrt(DenseKernel.Dot(parts, parts));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddProducts(Complex* x, Complex* y, ref Vector256<double> straight, ref Vector256<double> crossed)
    {
        Vector256<double> left = Vector256.Load((double*)x),
            right = Vector256.Load((double*)y);
        straight = Vector256.MultiplyAddEstimate(left, right, straight);
        crossed = Vector256.MultiplyAddEstimate(left, Swapped(right), crossed);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex Sum(Vector256<double> straight, Vector256<double> crossed) =>
        new(straight[0] - straight[1] + (straight[2] - straight[3]), crossed[0] + crossed[1] + (crossed[2] + crossed[3]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector256<double> Real, Vector256<double> Imaginary) Spread(Complex factor) =>
        (
            Vector256.Create(factor.Real),
            Vector256.Create(-factor.Imaginary, factor.Imaginary, -factor.Imaginary, factor.Imaginary)
        );

    /// <summary>A sum plus a spread factor times two numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Plus(Vector256<double> sum, Vector256<double> real, Vector256<double> imaginary, Complex* x)
    {
        var pair = Vector256.Load((double*)x);
        return Vector256.MultiplyAddEstimate(real, pair, Vector256.MultiplyAddEstimate(imaginary, Swapped(pair), sum));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Swapped(Vector256<double> pair) => Vector256.Shuffle(pair, Vector256.Create(1L, 0, 3, 2));
}
