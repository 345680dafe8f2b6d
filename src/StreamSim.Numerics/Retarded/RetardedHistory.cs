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
    private readonly LagRun[] runs;
    private readonly AlignedArray<double> weights;
    private readonly int depth;

    /// <param name="step">Of the sheet; the fluid's is twice that.</param>
    public RetardedHistory(NodePairs pairs, double speed, double step, ParallelOptions parallel)
    {
        (Size, kinds, runs) = (pairs.Space.Count, pairs.Kinds, new LagRun[pairs.Firsts.Length]);
        var (instant, past) = (new double[runs.Length], new Lagged[runs.Length]);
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
        static int Padded(Lagged entry) => (entry.Values.Length + 3) / 4 * 4;
        weights = new AlignedArray<double>(past.Sum(Padded));
        for (int kind = 0, start = 0; kind < runs.Length; start += runs[kind++].Length)
        {
            runs[kind] = new LagRun(start, past[kind].First, Padded(past[kind]));
            past[kind].Values.CopyTo(weights.Span[start..]);
        }

        depth = runs.Max(run => run.Lag + run.Length);
        for (var pair = 0; pair < kinds.Length; pair++)
        {
            Work += runs[kinds[pair]].Length;
            if (instant[kinds[pair]] != 0)
            {
                Instant.Add((pair / Size, pair % Size, instant[kinds[pair]]));
            }
        }
    }

    public int Size { get; }

    public double Work { get; }

    /// <summary>Each history is a ring that is stored twice over, so that any run of it is contiguous.</summary>
    public int MemoryLength => 4 * depth * Size;

    /// <summary>N⁰, which is sparse.</summary>
    public List<(int Row, int Column, double Value)> Instant { get; } = [];

    public void Apply(long step, ReadOnlySpan<double> input, Span<double> memory, int first, Span<double> rows)
    {
        var rings = memory.Slice((int)(step % 2) * MemoryLength / 2, MemoryLength / 2)[(depth - 1 - (int)(step / 2 % depth))..];
        for (var column = 0; column < Size; column++)
        {
            rings[2 * depth * column] = rings[2 * depth * column + depth] = input[column];
        }

        HistoryKernel.Sum(kinds, Size, runs, weights, rings, 2 * depth, first, rows);
    }
}
