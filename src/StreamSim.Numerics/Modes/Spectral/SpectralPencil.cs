using System.Numerics;
using StreamSim.Numerics.Assembled;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Eigenproblems;
using StreamSim.Numerics.Sparse;

namespace StreamSim.Numerics.Modes.Spectral;

/// <summary>
/// Damped or coupled spectral elements, with the moduli of one frequency. An unknown is scaled by the root of its mass, and a pressure
/// by a frequency too, so that the square of a vector's length is about its energy.
/// </summary>
internal sealed class SpectralPencil : Pencil
{
    private readonly SpectralBlock[] blocks;
    private readonly FrontalTree tree;
    private readonly double frozen;
    private readonly double[] rowScales;
    private readonly double[] units;
    private readonly double[] diagonal;

    /// <param name="frozen">The angular frequency of its moduli.</param>
    public SpectralPencil(
        FreeUnknowns free,
        FrontalTree tree,
        double scale,
        double frozen,
        bool isLossless,
        ParallelOptions parallel
    )
        : base(free.Originals.Length, scale)
    {
        (blocks, this.tree, this.frozen, IsLossless) = (free.Blocks, tree, frozen, isLossless);
        var (system, typical) = (free.System, Math.Sqrt(scale * frozen));
        units = Array.ConvertAll(free.Originals, unknown =>
            (system.IsPressure[unknown] ? typical : 1) / Math.Sqrt(system.Masses[unknown])
        );
        rowScales = [.. free.Originals.Zip(units, (unknown, unit) => 1 / (unit * system.Masses[unknown]))];
        var (damping, inertia) = (new List<(int, int, Complex)>(), new List<(int, int, Complex)>());
        diagonal = new double[Size];
        foreach (
            var (own, sizes, rates) in Each(parallel, block =>
            {
                var terms = Scaled(block, frozen);
                return (
                    blocks[block].Unknowns,
                    blocks[block].Unknowns.Select((_, row) => terms.Stiffness[row][row].Magnitude).ToArray(),
                    terms.Rates
                );
            })
        )
        {
            Array.ForEach([.. own.Zip(sizes)], entry => diagonal[entry.First] += entry.Second);
            damping.AddRange(
                rates.Where(rate => rate.Damping != 0).Select(rate => (own[rate.Row], own[rate.Column], rate.Damping))
            );
            inertia.AddRange(
                rates.Where(rate => rate.Inertia != 0).Select(rate => (own[rate.Row], own[rate.Column], rate.Inertia))
            );
        }

        (Damping, Inertia) = (damping.Count > 0 ? Product(damping) : null, Product(inertia));
    }

    public override TwoSided? Damping { get; }

    public override TwoSided Inertia { get; }

    public override bool IsLossless { get; }

    /// <summary>A vector in the system's own units.</summary>
    public Complex[] Unscaled(Complex[] vector) => [.. vector.Zip(units, (value, unit) => unit * value)];

    public override Complex[][] StiffnessTimes(Complex[][] vectors, ParallelOptions parallel) =>
        Times(block => Scaled(block, frozen).Stiffness, vectors, parallel);

    public override TwoSided Factorise(Complex s, ParallelOptions parallel) =>
        new ComplexFronts(tree, block => Scaled(block, frozen).SumAt(-Complex.ImaginaryOne * s), parallel).Solve;

    /// <summary>Z x, with the moduli of that very frequency.</summary>
    public Complex[] ExactTimes(Complex omega, Complex[] vector, ParallelOptions parallel) =>
        Times(block => Scaled(block, omega).SumAt(omega), [vector], parallel)[0];

    public TwoSided ExactInverse(Complex omega, ParallelOptions parallel) =>
        new ComplexFronts(tree, block => Scaled(block, omega).SumAt(omega), parallel).Solve;

    public override double Noise(Complex[] mode) =>
        1e-10 * Scale * Scale + 4e-15 * diagonal.Zip(mode, (stiffness, value) => stiffness * Math.Pow(value.Magnitude, 2)).Sum();

    private static TwoSided Product(List<(int Row, int Column, Complex Value)> entries) =>
        (vector, isTransposed) =>
        {
            var sums = new Complex[vector.Length];
            foreach (var (row, column, value) in entries)
            {
                sums[isTransposed ? column : row] += value * vector[isTransposed ? row : column];
            }

            return sums;
        };

    /// <summary>Something of every block, in their order, made a few hundred at a time.</summary>
    private IEnumerable<T> Each<T>(ParallelOptions parallel, Func<int, T> make) =>
        Enumerable
            .Range(0, blocks.Length)
            .Chunk(512)
            .SelectMany(some =>
            {
                var made = new T[some.Length];
                Parallel.For(0, some.Length, parallel, index => made[index] = make(some[index]));
                return made;
            });

    private Complex[][] Times(Func<int, ComplexMatrix> matrixOf, Complex[][] vectors, ParallelOptions parallel)
    {
        var sums = Array.ConvertAll(vectors, _ => new Complex[Size]);
        Complex[][] Products(int block)
        {
            var matrix = matrixOf(block);
            return Array.ConvertAll(vectors, vector =>
                matrix.Times(Array.ConvertAll(blocks[block].Unknowns, unknown => vector[unknown]))
            );
        }

        foreach (var (block, products) in blocks.Zip(Each(parallel, Products)))
        {
            foreach (var (sum, product) in sums.Zip(products))
            {
                for (var row = 0; row < product.Length; row++)
                {
                    sum[block.Unknowns[row]] += product[row];
                }
            }
        }

        return sums;
    }

    private BlockTerms Scaled(int block, Complex omega)
    {
        var (own, terms) = (blocks[block].Unknowns, blocks[block].Terms(omega));
        for (var row = 0; row < own.Length; row++)
        {
            var line = terms.Stiffness[row];
            for (var column = 0; column < own.Length; column++)
            {
                line[column] *= rowScales[own[row]] * units[own[column]];
            }
        }

        foreach (ref var rate in System.Runtime.InteropServices.CollectionsMarshal.AsSpan(terms.Rates))
        {
            var factor = rowScales[own[rate.Row]] * units[own[rate.Column]];
            (rate.Damping, rate.Inertia) = (factor * rate.Damping, factor * rate.Inertia);
        }

        return terms;
    }
}
