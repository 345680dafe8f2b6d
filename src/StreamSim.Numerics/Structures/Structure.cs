using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using StreamSim.Numerics.Recurrences;

namespace StreamSim.Numerics.Structures;

/// <summary>
/// M x″ + C x′ + K x = F, built term by term. C holds the damping, and the skew terms that couple a fluid's potential.
/// </summary>
public sealed class Structure
{
    public int Size { get; private set; }

    public List<(int Row, int Column, double Value)> Mass { get; } = [];

    public List<(int Row, int Column, double Value)> Damping { get; } = [];

    public List<(int Row, int Column, double Value)> Stiffness { get; } = [];

    public long EntryCount => (long)Mass.Count + Damping.Count + Stiffness.Count;

    public bool IsDamped => Damping.Exists(entry => entry.Value != 0);

    /// <summary>Adds unknowns, and returns the first.</summary>
    public int Grow(int count) => (Size += count) - count;

    /// <summary>Lets the rate of one unknown resist another, and the other's rate drive it, so that no work is done.</summary>
    public void Couple(int resisted, int driven, double weight)
    {
        Damping.Add((resisted, driven, weight));
        Damping.Add((driven, resisted, -weight));
    }

    /// <summary>Whether M + h² K is positive definite, as it is unless an unknown is loose or a stiffness negative.</summary>
    public bool IsDefinite(double half)
    {
        try
        {
            SparseCholesky.Create(SparseMatrix.OfIndexed(Size, Size, Sum(0, half * half)), ColumnOrdering.MinimumDegreeAtPlusA);
            return true;
        }
        catch (Exception fault) when (fault.Message.Contains("positive definite", StringComparison.Ordinal))
        {
            return false;
        }
    }

    /// <summary>
    /// One over the root of each unknown's mass. One that has none goes by its stiffness at an angular frequency.
    /// </summary>
    internal double[] Units(double omega)
    {
        var (masses, stiffnesses) = (new double[Size], new double[Size]);
        Mass.ForEach(entry => masses[entry.Row] += entry.Row == entry.Column ? entry.Value : 0);
        Stiffness.ForEach(entry => stiffnesses[entry.Row] += entry.Row == entry.Column ? entry.Value : 0);
        return
        [
            .. masses.Zip(stiffnesses, (mass, stiffness) => 1 / Math.Sqrt(mass > 0 ? mass : 1e-6 * stiffness / (omega * omega))),
        ];
    }

    /// <summary>A solver of (M + h C + h² K) y = b, in place. Its unknowns have many units, so it is balanced first.</summary>
    internal Action<double[]> Factorise(double half)
    {
        var entries = new SparseOperator(Size, Size, Sum(half, half * half)).Entries.ToList();
        var scales = Enumerable.Repeat(1.0, Size).ToArray();
        for (var pass = 0; pass < 8; pass++)
        {
            var largest = new double[Size];
            entries.ForEach(entry =>
                largest[entry.Row] = Math.Max(
                    largest[entry.Row],
                    Math.Abs(scales[entry.Row] * entry.Value * scales[entry.Column])
                )
            );
            scales = [.. scales.Zip(largest, (scale, most) => scale / Math.Sqrt(most))];
        }

        var balanced = entries.Select(entry => (entry.Row, entry.Column, scales[entry.Row] * entry.Value * scales[entry.Column]));
        var factors =
            Size == 0
                ? null
                : SparseLU.Create(SparseMatrix.OfIndexed(Size, Size, balanced), ColumnOrdering.MinimumDegreeAtPlusA, 1e-3);
        var right = new double[Size];
        return values =>
        {
            for (var row = 0; row < values.Length; row++)
            {
                right[row] = scales[row] * values[row];
            }

            factors?.Solve(right, values);
            for (var row = 0; row < values.Length; row++)
            {
                values[row] = Math.Abs(values[row]) < SparseRows.Negligible ? 0 : scales[row] * values[row];
            }
        };
    }

    private IEnumerable<(int Row, int Column, double Value)> Sum(double damping, double stiffness) =>
        Mass.Concat(Damping.Where(_ => damping != 0).Select(entry => entry with { Value = damping * entry.Value }))
            .Concat(Stiffness.Select(entry => entry with { Value = stiffness * entry.Value }));
}
