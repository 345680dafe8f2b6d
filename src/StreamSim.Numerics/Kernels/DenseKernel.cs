using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace StreamSim.Numerics.Kernels;

/// <summary>The loops of dense linear algebra. The order of every sum is the same on every vector width.</summary>
[SkipLocalsInit]
internal static unsafe class DenseKernel
{
    /// <summary>A product takes so many rows of its right factor at a time, which then stay in the first-level cache.</summary>
    private const int Depth = 128;

    /// <summary>Over the length of the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        fixed (
            double* x = a,
                y = b[..a.Length]
        )
        {
            Vector256<double> even = default,
                odd = default;
            var i = 0;
            for (; i + 8 <= a.Length; i += 8)
            {
                even = Vector256.MultiplyAddEstimate(Vector256.Load(x + i), Vector256.Load(y + i), even);
                odd = Vector256.MultiplyAddEstimate(Vector256.Load(x + i + 4), Vector256.Load(y + i + 4), odd);
            }

            if (i + 4 <= a.Length)
            {
                even = Vector256.MultiplyAddEstimate(Vector256.Load(x + i), Vector256.Load(y + i), even);
                i += 4;
            }

            var halves = (even + odd).GetLower() + (even + odd).GetUpper();
            var sum = halves[0] + halves[1];
            for (; i < a.Length; i++)
            {
                sum += x[i] * y[i];
            }

            return sum;
        }
    }

    /// <summary>Over the length of the source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(double factor, ReadOnlySpan<double> source, Span<double> target)
    {
        fixed (
            double* x = source,
                y = target[..source.Length]
        )
        {
            var (factors, i) = (Vector256.Create(factor), 0);
            for (; i + 4 <= source.Length; i += 4)
            {
                Vector256.MultiplyAddEstimate(factors, Vector256.Load(x + i), Vector256.Load(y + i)).Store(y + i);
            }

            for (; i < source.Length; i++)
            {
                y[i] = double.MultiplyAddEstimate(factor, x[i], y[i]);
            }
        }
    }

    /// <summary>C += A B, where the rows of A follow each other, and those of B and C are a stride apart.</summary>
    public static void AddProduct(
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        Span<double> c,
        int inner,
        int columns,
        int stride
    )
    {
        var rows = a.Length / inner;
        fixed (
            double* left = a,
                right = b[..((inner - 1) * stride + columns)],
                result = c[..((rows - 1) * stride + columns)]
        )
        {
            AddProduct(new Product(left, right, result, rows, inner, columns, inner, stride, isComplex: false));
        }
    }

    /// <summary>C −= A B, for three parts of one complex matrix, whose rows are a stride apart.</summary>
    public static void SubtractProduct(
        ReadOnlySpan<Complex> a,
        ReadOnlySpan<Complex> b,
        Span<Complex> c,
        (int Rows, int Inner, int Columns) size,
        int stride
    )
    {
        fixed (
            Complex* left = a,
                right = b,
                result = c[..((size.Rows - 1) * stride + size.Columns)]
        )
        {
            AddProduct(
                new Product(
                    (double*)left,
                    (double*)right,
                    (double*)result,
                    size.Rows,
                    2 * size.Inner,
                    2 * size.Columns,
                    2 * stride,
                    2 * stride,
                    isComplex: true
                )
            );
        }
    }

    private static void AddProduct(in Product product)
    {
        if (VectorWidth.Widest == 512)
        {
            product.Add<Lanes512<double>>();
        }
        else if (VectorWidth.Widest == 256)
        {
            product.Add<Lanes256<double>>();
        }
        else
        {
            product.Add<Lanes128<double>>();
        }
    }

    /// <param name="count">How many rows there are; the last stands in for those that are missing.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Block<TLanes>(double* a, nint count, nint stride, TLanes* strip, nint depth, TLanes* sums)
        where TLanes : unmanaged, ILanes<TLanes, double>
    {
        double* second = a + Math.Min(1, count - 1) * stride,
            third = a + Math.Min(2, count - 1) * stride,
            fourth = a + (count - 1) * stride;
        Triple<TLanes> p = default,
            q = default,
            r = default,
            s = default;
        for (nint k = 0; k < depth; k++, strip += 3)
        {
            TLanes x = strip[0],
                y = strip[1],
                z = strip[2];
            p.Add(a[k], x, y, z);
            q.Add(second[k], x, y, z);
            r.Add(third[k], x, y, z);
            s.Add(fourth[k], x, y, z);
        }

        p.Store(sums);
        q.Store(sums + 3);
        r.Store(sums + 6);
        s.Store(sums + 9);
    }

    /// <summary>A complex product is a real one of twice the size, in which each entry of B is a rotation.</summary>
    /// <param name="stride">Between the rows of B, and of C.</param>
    private readonly struct Product(
        double* a,
        double* b,
        double* c,
        nint rows,
        nint inner,
        nint columns,
        nint strideA,
        nint stride,
        bool isComplex
    )
    {
        /// <summary>Four rows by three vectors of the result stay in registers, against a packed strip of B.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes, double>
        {
            var width = 3 * TLanes.Count;
            var unaligned = stackalloc double[(Depth + 4) * width + 8];
            var strip = (double*)((nint)unaligned + 63 & ~63);
            var sums = strip + Depth * width;
            for (nint first = 0; first < inner; first += Depth)
            {
                var depth = Math.Min(Depth, inner - first);
                for (nint column = 0; column < columns; column += width)
                {
                    var used = (int)Math.Min(width, columns - column);
                    Pack(first, depth, column, used, width, strip);
                    for (nint row = 0; row < rows; row += 4)
                    {
                        var count = Math.Min(4, rows - row);
                        for (var line = 0; Sse.IsSupported && line < count; line++)
                        {
                            // The result's rows are far apart, and come from memory while the block is computed.
                            for (var offset = 0; offset < width + 8; offset += 8)
                            {
                                Sse.Prefetch0(c + (row + line) * stride + column + offset);
                            }
                        }

                        Block(a + row * strideA + first, count, strideA, (TLanes*)strip, depth, (TLanes*)sums);
                        for (var line = 0; line < count; line++)
                        {
                            AddScaled(
                                1,
                                new Span<double>(sums + line * width, used),
                                new Span<double>(c + (row + line) * stride + column, used)
                            );
                        }
                    }
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Pack(nint first, nint depth, nint column, int used, int width, double* strip)
        {
            if (used < width)
            {
                new Span<double>(strip, (int)depth * width).Clear();
            }

            for (nint k = 0; !isComplex && k < depth; k++)
            {
                new Span<double>(b + (first + k) * stride + column, used).CopyTo(new Span<double>(strip + k * width, used));
            }

            for (nint k = 0; isComplex && k < depth; k += 2, strip += 2 * width)
            {
                var source = b + (first + k) / 2 * stride + column;
                for (var entry = 0; entry < used; entry += 2)
                {
                    var (real, imaginary) = (source[entry], source[entry + 1]);
                    strip[entry] = strip[width + entry + 1] = -real;
                    (strip[entry + 1], strip[width + entry]) = (-imaginary, imaginary);
                }
            }
        }
    }

    private struct Triple<TLanes>
        where TLanes : unmanaged, ILanes<TLanes, double>
    {
        private TLanes first;
        private TLanes second;
        private TLanes third;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double factor, TLanes x, TLanes y, TLanes z)
        {
            var factors = TLanes.Broadcast(factor);
            first = TLanes.MultiplyAdd(factors, x, first);
            second = TLanes.MultiplyAdd(factors, y, second);
            third = TLanes.MultiplyAdd(factors, z, third);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(TLanes* target)
        {
            target[0] = first;
            target[1] = second;
            target[2] = third;
        }
    }
}
