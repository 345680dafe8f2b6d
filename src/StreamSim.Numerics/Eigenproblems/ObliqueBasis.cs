using System.Numerics;
using System.Runtime.InteropServices;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Eigenproblems;

/// <summary>A vector that is losing its parts along a basis, and what it has lost along each of the basis's vectors.</summary>
internal sealed record Remainder(SplitVector Vector)
{
    public List<Complex> Parts { get; } = [];
}

/// <summary>One side of a growing biorthogonal basis. It clears several remainders at once, by classical Gram-Schmidt.</summary>
/// <param name="duals">The other side, which measures the parts along this one.</param>
internal sealed class ObliqueBasis(List<SplitVector> vectors, List<SplitVector> duals, ParallelOptions parallel)
{
    /// <summary>A pass that leaves less of a vector's length leaves its rounding too large, and is repeated.</summary>
    private const double Cancelled = 0.05;

    /// <summary>
    /// Clears some remainders of its vectors from an index on, and of all again while that leaves little but rounding.
    /// </summary>
    public void Clear(Remainder[] some, int first)
    {
        for (var pass = 0; pass < 4 && some.Length > 0; pass++)
        {
            var lengths = Array.ConvertAll(some, one => one.Vector.Norm);
            ClearOnce(some, pass == 0 ? first : 0);
            some = [.. some.Where((one, index) => one.Vector.Norm < Cancelled * lengths[index])];
        }
    }

    public void ClearOnce(Remainder[] some, int first)
    {
        var block = Array.ConvertAll(some, one => one.Vector);
        var parts = SplitVector.Dots(duals[first..], block, parallel);
        SplitVector.AddMultiples(
            vectors[first..],
            Array.ConvertAll(parts, own => Array.ConvertAll(own, Complex.Negate)),
            block,
            parallel
        );
        foreach (var (one, taken) in some.Zip(parts))
        {
            one.Parts.AddRange(new Complex[vectors.Count - one.Parts.Count]);
            ComplexKernel.AddScaled(1, taken, CollectionsMarshal.AsSpan(one.Parts)[first..]);
        }
    }
}
