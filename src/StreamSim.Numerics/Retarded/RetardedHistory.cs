using System.Runtime.CompilerServices;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Retarded;

/// <summary>
/// The matrices Nᵏ. As a product it takes the newest jump Φᵐ, and gives Σ Nᵏ Φᵐ⁺²⁻²ᵏ over k ≥ 1: what the past contributes two
/// steps later. Even and odd steps have histories of their own.
/// </summary>
internal sealed class RetardedHistory : IRowProduct
{
    private readonly int[] kinds;
    private readonly double[] instant;
    private readonly Lagged[] past;
    private readonly int depth;

    /// <param name="step">Of the sheet; the fluid's is twice that.</param>
    public RetardedHistory(NodePairs pairs, double speed, double step, ParallelOptions parallel)
    {
        (Size, kinds, instant, past) = (
            pairs.Space.Count,
            pairs.Kinds,
            new double[pairs.Firsts.Length],
            new Lagged[pairs.Firsts.Length]
        );
        Parallel.ForEach(
            Enumerable.Range(0, past.Length).GroupBy(kind => pairs.Firsts[kind].Row),
            parallel,
            row =>
            {
                var integrals = new ShellIntegrals(pairs.Space, row.Key, speed, 2 * step);
                foreach (var kind in row)
                {
                    var (first, values) = integrals.With(pairs.Firsts[kind].Column);
                    (instant[kind], past[kind]) =
                        first == 0 ? (values[0], new Lagged(0, values[1..])) : (0, new Lagged(first - 1, values));
                }
            }
        );
        depth = past.Max(entry => entry.First + entry.Values.Length);
        Work = kinds.Sum(kind => (double)past[kind].Values.Length);
    }

    public int Size { get; }

    public double Work { get; }

    /// <summary>Each history is a ring that is stored twice over, so that any run of it is contiguous.</summary>
    public int MemoryLength => 4 * depth * Size;

    /// <summary>N⁰, which is sparse.</summary>
    public IEnumerable<(int Row, int Column, double Value)> Instant =>
        Enumerable
            .Range(0, kinds.Length)
            .Where(pair => instant[kinds[pair]] != 0)
            .Select(pair => (pair / Size, pair % Size, instant[kinds[pair]]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(long step, ReadOnlySpan<double> input, Span<double> memory, int first, Span<double> rows)
    {
        var newest = depth - 1 - (int)(step / 2 % depth);
        rows.Clear();
        for (var column = 0; column < Size; column++)
        {
            var ring = memory.Slice(2 * depth * ((int)(step % 2) * Size + column), 2 * depth);
            ring[newest] = ring[newest + depth] = input[column];
            var ofRows = kinds.AsSpan(column * Size + first, rows.Length);
            for (var row = 0; row < rows.Length; row++)
            {
                var (lag, values) = past[ofRows[row]];
                rows[row] += DenseKernel.Dot(values, ring[(newest + lag)..]);
            }
        }
    }
}
