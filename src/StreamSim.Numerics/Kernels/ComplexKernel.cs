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
                crossed = default;
            for (var i = 0; i + 2 <= a.Length; i += 2)
            {
                Vector256<double> left = Vector256.Load((double*)(x + i)),
                    right = Vector256.Load((double*)(y + i));
                straight = Vector256.MultiplyAddEstimate(left, right, straight);
                crossed = Vector256.MultiplyAddEstimate(left, Swapped(right), crossed);
            }

            var sum = new Complex(
                straight[0] - straight[1] + (straight[2] - straight[3]),
                crossed[0] + crossed[1] + (crossed[2] + crossed[3])
            );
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
            var (real, imaginary) = (
                Vector256.Create(factor.Real),
                Vector256.Create(-factor.Imaginary, factor.Imaginary, -factor.Imaginary, factor.Imaginary)
            );
            for (var i = 0; i + 2 <= source.Length; i += 2)
            {
                var pair = Vector256.Load((double*)(x + i));
                Vector256
                    .MultiplyAddEstimate(
                        real,
                        pair,
                        Vector256.MultiplyAddEstimate(imaginary, Swapped(pair), Vector256.Load((double*)(y + i)))
                    )
                    .Store((double*)(y + i));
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
    private static Vector256<double> Swapped(Vector256<double> pair) => Vector256.Shuffle(pair, Vector256.Create(1L, 0, 3, 2));
}
