using System.Runtime.CompilerServices;

namespace StreamSim.Numerics.Recurrences;

/// <summary>A weighted sum of a recurrence's variables. The default is zero.</summary>
internal readonly struct Row
{
    private readonly (int Variable, double Weight)[]? terms;

    private Row((int Variable, double Weight)[] terms) => this.terms = terms;

    /// <summary>Each variable comes once, in increasing order.</summary>
    public (int Variable, double Weight)[] Terms => terms ?? [];

    public double this[int variable] => Array.Find(Terms, term => term.Variable == variable).Weight;

    public static Row operator +(Row a, Row b) => a.Plus(1, b);

    public static Row operator -(Row a, Row b) => a.Plus(-1, b);

    public static Row operator *(double factor, Row row) => default(Row).Plus(factor, row);

    public static Row Of(int variable) => new([(variable, 1)]);

    public static Row Of(int[] variables, double[] weights) =>
        Sum(variables.Zip(weights, (variable, weight) => weight * Of(variable)));

    public static Row Sum(params ReadOnlySpan<Row> rows) =>
        rows.Length > 1 ? Sum(rows[..(rows.Length / 2)]) + Sum(rows[(rows.Length / 2)..])
        : rows.IsEmpty ? default
        : rows[0];

    public static Row Sum(IEnumerable<Row> rows) => Sum(rows.ToArray().AsSpan());

    /// <param name="valueOf">Null for a variable that stays as it is.</param>
    public Row Substitute(Func<int, Row?> valueOf)
    {
        Row sum = default;
        foreach (var (variable, weight) in Terms)
        {
            sum = sum.Plus(weight, valueOf(variable) ?? Of(variable));
        }

        return sum;
    }

    /// <summary>The same weights on the variables that are so many further on.</summary>
    public Row Shifted(int offset) => new(Array.ConvertAll(Terms, term => (term.Variable + offset, term.Weight)));

    public double Dot(double[] values) => Terms.Sum(term => term.Weight * values[term.Variable]);

    public Row Where(Func<int, bool> keeps) => new(Array.FindAll(Terms, term => keeps(term.Variable)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Row Plus(double factor, Row other)
    {
        var (a, b, count) = (Terms, other.Terms, 0);
        if (factor == 0 || b.Length == 0)
        {
            return this;
        }

        var sum = new (int Variable, double Weight)[a.Length + b.Length];
        for (int i = 0, j = 0; i < a.Length || j < b.Length; count++)
        {
            var (left, right) = (i < a.Length ? a[i].Variable : int.MaxValue, j < b.Length ? b[j].Variable : int.MaxValue);
            sum[count] = (
                Math.Min(left, right),
                (left <= right ? a[i++].Weight : 0) + (right <= left ? factor * b[j++].Weight : 0)
            );
        }

        return new Row(count == sum.Length ? sum : sum[..count]);
    }
}
