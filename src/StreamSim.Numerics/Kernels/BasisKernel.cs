using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace StreamSim.Numerics.Kernels;

/// <summary>
/// Products of a block of long vectors with a basis. Reading the basis from memory takes most of the time, so it is read once for
/// the whole block, in pieces that stay in cache. The order of every sum is the same on any number of threads.
/// </summary>
[SkipLocalsInit]
internal static unsafe class BasisKernel
{
    private const int Piece = 1024;

    /// <summary>So many of the basis's vectors are one thread's task.</summary>
    private const int Share = 16;

    /// <summary>For each member of a block, its dot product with each vector of a basis.</summary>
    public static double[][] Dots(double[][] basis, double[][] block, ParallelOptions parallel)
    {
        var sums = Array.ConvertAll(block, _ => new double[basis.Length]);
        Parallel.For(0, block.Length == 0 ? 0 : (basis.Length + Share - 1) / Share, parallel, task =>
            AddDots(basis, task * Share, Math.Min(basis.Length, (task + 1) * Share), block, sums)
        );
        return sums;
    }

    /// <summary>Adds to each member of a block its own multiples of a basis's vectors, over the members' length.</summary>
    public static void AddMultiples(double[][] basis, double[][] factors, double[][] block, ParallelOptions parallel) =>
        Parallel.For(0, block.Length == 0 ? 0 : (block[0].Length + Piece - 1) / Piece, parallel, piece =>
            AddMultiples(basis, factors, block, piece * Piece)
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddDots(double[][] basis, int first, int end, double[][] block, double[][] sums)
    {
        for (var start = 0; start < block[0].Length; start += Piece)
        {
            var length = Math.Min(Piece, block[0].Length - start);
            for (var index = first; index < end; index += 4)
            {
                var group = basis.AsSpan(index, Math.Min(4, end - index));
                for (var member = 0; member < block.Length; member++)
                {
                    AddDots(group, start, block[member].AsSpan(start, length), sums[member].AsSpan(index));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddMultiples(double[][] basis, double[][] factors, double[][] block, int start)
    {
        var length = Math.Min(Piece, block[0].Length - start);
        for (var index = 0; index < basis.Length; index += 4)
        {
            var group = basis.AsSpan(index, Math.Min(4, basis.Length - index));
            for (var member = 0; member < block.Length; member++)
            {
                AddMultiples(group, start, factors[member].AsSpan(index), block[member].AsSpan(start, length));
            }
        }
    }

    /// <summary>A full group shares the loads of the piece. What is left over goes one vector at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddDots(ReadOnlySpan<double[]> group, int start, ReadOnlySpan<double> piece, Span<double> sums)
    {
        var done = group.Length == 4 ? piece.Length & ~7 : 0;
        if (done > 0)
        {
            fixed (
                double* x = piece,
                    a = group[0].AsSpan(start, done),
                    b = group[1].AsSpan(start, done),
                    c = group[2].AsSpan(start, done),
                    d = group[3].AsSpan(start, done)
            )
            {
                Sum p = default,
                    q = default,
                    r = default,
                    s = default;
                for (nint i = 0; i < done; i += 8)
                {
                    Vector256<double> low = Vector256.Load(x + i),
                        high = Vector256.Load(x + i + 4);
                    p.Add(a + i, low, high);
                    q.Add(b + i, low, high);
                    r.Add(c + i, low, high);
                    s.Add(d + i, low, high);
                }

                sums[0] += p.Total;
                sums[1] += q.Total;
                sums[2] += r.Total;
                sums[3] += s.Total;
            }
        }

        for (var index = 0; index < group.Length && done < piece.Length; index++)
        {
            sums[index] += DenseKernel.Dot(piece[done..], group[index].AsSpan(start + done));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddMultiples(ReadOnlySpan<double[]> group, int start, ReadOnlySpan<double> factors, Span<double> piece)
    {
        var done = group.Length == 4 ? piece.Length & ~3 : 0;
        if (done > 0)
        {
            fixed (
                double* y = piece,
                    a = group[0].AsSpan(start, done),
                    b = group[1].AsSpan(start, done),
                    c = group[2].AsSpan(start, done),
                    d = group[3].AsSpan(start, done)
            )
            {
                Vector256<double> p = Vector256.Create(factors[0]),
                    q = Vector256.Create(factors[1]),
                    r = Vector256.Create(factors[2]),
                    s = Vector256.Create(factors[3]);
                for (nint i = 0; i < done; i += 4)
                {
                    Plus(Plus(Plus(Plus(Vector256.Load(y + i), p, a + i), q, b + i), r, c + i), s, d + i).Store(y + i);
                }
            }
        }

        for (var index = 0; index < group.Length && done < piece.Length; index++)
        {
            DenseKernel.AddScaled(factors[index], group[index].AsSpan(start + done, piece.Length - done), piece[done..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Plus(Vector256<double> sum, Vector256<double> factor, double* values) =>
        Vector256.MultiplyAddEstimate(factor, Vector256.Load(values), sum);

    private struct Sum
    {
        private Vector256<double> even;
        private Vector256<double> odd;

        public readonly double Total
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get
            {
                var halves = (even + odd).GetLower() + (even + odd).GetUpper();
                return halves[0] + halves[1];
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double* values, Vector256<double> low, Vector256<double> high)
        {
            even = Plus(even, low, values);
            odd = Plus(odd, high, values + 4);
        }
    }
}
