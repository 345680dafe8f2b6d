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
/// <param name="repeats">Whether every pass over all is made twice.</param>
internal sealed class ObliqueBasis(List<SplitVector> vectors, List<SplitVector> duals, bool repeats, ParallelOptions parallel)
{
    /// <summary>A pass over all that leaves less of a vector's length magnifies the basis's own errors, and is repeated.</summary>
    private const double Cancelled = 0.5;

    /// <summary>The same for a pass over the latest few, which magnifies only the rounding of the pass before.</summary>
    private const double CancelledByFew = 0.05;

    /// <summary>
    /// Clears some remainders of its vectors from an index on, and of all again while that leaves little but rounding.
    /// </summary>
    public void Clear(Remainder[] some, int first)
    {
        for (var pass = 0; pass < 4 && some.Length > 0; pass++)
        {
            var lengths = Array.ConvertAll(some, one => one.Vector.Norm);
            var (from, least) = pass == 0 && first > 0 ? (first, CancelledByFew) : (0, Cancelled);
            ClearOnce(some, from);
            some =
                repeats && pass == 0 && first == 0
                    ? some
                    : [.. some.Where((one, index) => one.Vector.Norm < least * lengths[index])];
        }
    }

    /// <summary>The largest part that its last vector has along an earlier one.</summary>
    public double Drift() =>
        SplitVector.Dots(duals, [vectors[^1]], parallel)[0].SkipLast(1).Append(0).Max(part => part.Magnitude);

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
