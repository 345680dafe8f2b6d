using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StreamSim.Numerics.Recurrences;

/// <summary>Weighted sums of an array's entries, each with the entry that it replaces.</summary>
internal sealed class SparseRows
{
    /// <summary>Smaller results become zero, which keeps subnormal numbers out of the quiet zone ahead of a wave.</summary>
    public const double Negligible = 1e-200;

    private readonly List<(int Target, int End)> rows = [];
    private readonly List<int> slots = [];
    private readonly List<double> weights = [];

    public int Count => rows.Count;

    public int TermCount => slots.Count;

    public void Add(int target, (int Slot, double Weight)[] terms)
    {
        slots.AddRange(terms.Select(term => term.Slot));
        weights.AddRange(terms.Select(term => term.Weight));
        rows.Add((target, slots.Count));
    }

    public double Evaluate(int row, ReadOnlySpan<double> values) =>
        Dot(
            CollectionsMarshal.AsSpan(slots),
            CollectionsMarshal.AsSpan(weights),
            row == 0 ? 0 : rows[row - 1].End,
            rows[row].End,
            values
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<double> values)
    {
        var at = CollectionsMarshal.AsSpan(slots);
        var by = CollectionsMarshal.AsSpan(weights);
        var start = 0;
        foreach (var (target, end) in CollectionsMarshal.AsSpan(rows))
        {
            var sum = Dot(at, by, start, end, values);
            (values[target], start) = (Math.Abs(sum) < Negligible ? 0 : sum, end);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(ReadOnlySpan<int> at, ReadOnlySpan<double> by, int start, int end, ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        for (var term = start; term < end; term++)
        {
            sum += by[term] * values[at[term]];
        }

        return sum;
    }
}
