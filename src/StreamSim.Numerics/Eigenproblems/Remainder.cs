using System.Numerics;
using System.Runtime.InteropServices;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Eigenproblems;

/// <summary>
/// A vector that loses, in place, its parts along a growing basis, which the basis's duals measure. Several are cleared at once by
/// classical Gram-Schmidt, since reading the basis from memory takes most of the time.
/// </summary>
internal sealed class Remainder(Complex[] vector, List<Complex[]> basis, List<Complex[]> duals)
{
    /// <summary>So many entries of each remainder, and of a group of the basis, stay in cache.</summary>
    private const int Stretch = 1024;

    private const int Group = 4;

    /// <summary>
    /// A pass that leaves less of a vector's length leaves its rounding too large, and is repeated.
    /// </summary>
    private const double Cancelled = 0.5;

    public Complex[] Vector => vector;

    /// <summary>What was taken out along each vector of the basis.</summary>
    public List<Complex> Parts { get; } = [];

    private List<Complex[]> Basis => basis;

    private List<Complex[]> Duals => duals;

    /// <summary>Clears some remainders of their whole basis, to rounding.</summary>
    public static void ClearFully(Remainder[] some)
    {
        for (var pass = 0; pass < 3 && some.Length > 0; pass++)
        {
            some = Clear(some, 0, Cancelled);
        }
    }

    /// <summary>
    /// One pass over the basis from an index on. Returns the remainders that kept less than a share of their length.
    /// </summary>
    public static Remainder[] Clear(Remainder[] some, int first, double share = 0)
    {
        var (basis, duals, size) = (some[0].Basis, some[0].Duals, some[0].Vector.Length);
        var lengths = Array.ConvertAll(some, one => ComplexKernel.Norm(one.Vector));
        var parts = Array.ConvertAll(some, _ => new Complex[basis.Count]);
        void Sweep(List<Complex[]> others, Action<ReadOnlySpan<Complex[]>, Complex[], Range, Span<Complex>> visit)
        {
            for (var start = 0; start < size; start += Stretch)
            {
                var rows = start..Math.Min(start + Stretch, size);
                for (var index = first; index < others.Count; index += Group)
                {
                    var group = CollectionsMarshal.AsSpan(others)[index..Math.Min(index + Group, others.Count)];
                    for (var one = 0; one < some.Length; one++)
                    {
                        visit(group, some[one].Vector, rows, parts[one].AsSpan(index));
                    }
                }
            }
        }

        Sweep(duals, ComplexKernel.AddDots);
        Sweep(basis, ComplexKernel.SubtractMultiples);
        foreach (var (one, taken) in some.Zip(parts))
        {
            one.Parts.AddRange(new Complex[taken.Length - one.Parts.Count]);
            ComplexKernel.AddScaled(1, taken, CollectionsMarshal.AsSpan(one.Parts));
        }

        return [.. some.Where((one, index) => ComplexKernel.Norm(one.Vector) < share * lengths[index])];
    }

    /// <summary>
    /// Clears it of the vectors that the basis has gained, and of all again if that leaves little but rounding.
    /// </summary>
    public void ClearFrom(int first) => ClearFully(Clear([this], first, 0.1 * Cancelled));
}
