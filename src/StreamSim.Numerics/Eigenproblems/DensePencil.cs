using System.Numerics;
using StreamSim.Numerics.Dense;

namespace StreamSim.Numerics.Eigenproblems;

/// <summary>A pencil of real dense matrices, which it scales in place.</summary>
internal sealed class DensePencil : Pencil
{
    private readonly DenseMatrix stiffness;
    private readonly DenseMatrix? damping;
    private readonly DenseMatrix inertia;
    private readonly double[] units;

    /// <param name="units">The usual size of each unknown in a mode.</param>
    public DensePencil(DenseMatrix stiffness, DenseMatrix? damping, DenseMatrix inertia, double[] units, double scale)
        : base(units.Length, scale)
    {
        (this.stiffness, this.damping, this.inertia, this.units) = (stiffness, damping, inertia, units);
        for (var row = 0; row < Size; row++)
        {
            var largest = 0.0;
            for (var column = 0; column < Size; column++)
            {
                largest = Math.Max(
                    largest,
                    units[column] * (Math.Abs(stiffness[row][column]) + scale * scale * Math.Abs(inertia[row][column]))
                );
            }

            foreach (var matrix in new[] { stiffness, damping, inertia }.OfType<DenseMatrix>())
            {
                var line = matrix[row];
                for (var column = 0; column < Size; column++)
                {
                    line[column] *= units[column] / largest;
                }
            }
        }
    }

    /// <summary>A mode whose |s| is below this share of the scale is at zero frequency.</summary>
    public double ZeroBelow { get; init; } = 1e-4;

    public override TwoSided? Damping => damping is null ? null : damping.Times;

    public override TwoSided Inertia => inertia.Times;

    public override bool IsLossless => damping is null;

    /// <summary>Its three matrices, their factors, and as many again while they are made.</summary>
    public static double Bytes(double size) => size > DenseMatrix.MostRows / 2 ? double.PositiveInfinity : 80 * size * size;

    /// <summary>With the unknowns in their own units again.</summary>
    public Eigenpairs Lowest(int count, bool hasOverdamped, ParallelOptions parallel)
    {
        var pairs = new PencilSearch(this, parallel).Lowest(count, hasOverdamped);
        return pairs with
        {
            Found =
            [
                .. pairs.Found.Select(pair => pair with { Vector = [.. pair.Vector.Zip(units, (value, unit) => unit * value)] }),
            ],
        };
    }

    public override Complex[][] StiffnessTimes(Complex[][] vectors, ParallelOptions parallel) =>
        Array.ConvertAll(vectors, vector => stiffness.Times(vector));

    public override TwoSided Factorise(Complex s, ParallelOptions parallel)
    {
        var sum = new ComplexMatrix(Size, Size);
        for (var entry = 0; entry < sum.Entries.Length; entry++)
        {
            sum.Entries[entry] = stiffness.Entries[entry] + s * ((damping?.Entries[entry] ?? 0) + s * inertia.Entries[entry]);
        }

        var factors = new ComplexLu(sum, parallel);
        return (right, isTransposed) => isTransposed ? factors.SolveTransposed(right) : factors.Solve(right);
    }

    public override double Noise(Complex[] mode) => Math.Pow(ZeroBelow * Scale, 2);
}
