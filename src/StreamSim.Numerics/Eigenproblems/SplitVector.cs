using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Eigenproblems;

/// <summary>
/// A long complex vector as its real part and, only if it has one, its imaginary part. A real problem so takes half of the memory
/// and a quarter of the arithmetic.
/// </summary>
internal sealed class SplitVector(double[] real)
{
    private double[]? imaginary;

    public bool IsReal => imaginary is null;

    public double Norm => Math.Sqrt(Planes([this]).Sum(plane => DenseKernel.Dot(plane.Values, plane.Values)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SplitVector Of(Complex[] values)
    {
        var (parts, others) = (new double[values.Length], (double[]?)null);
        for (var row = 0; row < values.Length; row++)
        {
            parts[row] = values[row].Real;
            if (values[row].Imaginary != 0)
            {
                (others ??= new double[values.Length])[row] = values[row].Imaginary;
            }
        }

        return new SplitVector(parts) { imaginary = others };
    }

    /// <summary>For each member of a block, its product with each vector of a basis. Neither is conjugated.</summary>
    public static Complex[][] Dots(IReadOnlyList<SplitVector> basis, SplitVector[] block, ParallelOptions parallel)
    {
        var (others, members) = (Planes(basis), Planes(block));
        var sums = Array.ConvertAll(block, _ => new Complex[basis.Count]);
        foreach (var (member, dots) in members.Zip(BasisKernel.Dots(ValuesOf(others), ValuesOf(members), parallel)))
        {
            foreach (var (other, dot) in others.Zip(dots))
            {
                sums[member.Owner][other.Owner] += member.Unit * other.Unit * dot;
            }
        }

        return sums;
    }

    /// <summary>Adds to each member of a block its own multiples of a basis's vectors, over the members' length.</summary>
    public static void AddMultiples(
        IReadOnlyList<SplitVector> basis,
        Complex[][] factors,
        SplitVector[] block,
        ParallelOptions parallel
    )
    {
        var others = Planes(basis);
        foreach (var (member, own) in block.Zip(factors))
        {
            if (others.Length > basis.Count || Array.Exists(own, factor => factor.Imaginary != 0))
            {
                member.MakeComplex();
            }
        }

        var members = Planes(block);
        var weights = Array.ConvertAll(members, member =>
            Array.ConvertAll(others, other =>
                (factors[member.Owner][other.Owner] * other.Unit * Complex.Conjugate(member.Unit)).Real
            )
        );
        BasisKernel.AddMultiples(ValuesOf(others), weights, ValuesOf(members), parallel);
    }

    /// <summary>Its real part, with another's as the imaginary one. Nothing is copied.</summary>
    public SplitVector WithImaginary(SplitVector other) => new(real) { imaginary = other.PlanesAs(0)[0].Values };

    /// <summary>Its real and its imaginary part. Nothing is copied.</summary>
    public SplitVector[] Parts() => [new(real), new(imaginary ?? new double[real.Length])];

    /// <summary>Its multiple, as a new vector.</summary>
    public SplitVector Times(Complex factor, ParallelOptions parallel)
    {
        var product = new SplitVector(new double[real.Length]);
        AddMultiples(
            [this],
            [
                [factor],
            ],
            [product],
            parallel
        );
        return product;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Complex[] Joined()
    {
        var values = GC.AllocateUninitializedArray<Complex>(real.Length);
        for (var row = 0; row < values.Length; row++)
        {
            values[row] = new Complex(real[row], imaginary is null ? 0 : imaginary[row]);
        }

        return values;
    }

    private static Plane[] Planes(IEnumerable<SplitVector> vectors) =>
        [.. vectors.SelectMany((vector, owner) => vector.PlanesAs(owner))];

    private static double[][] ValuesOf(Plane[] planes) => Array.ConvertAll(planes, plane => plane.Values);

    private Plane[] PlanesAs(int owner) =>
        imaginary is null ? [new(owner, 1, real)] : [new(owner, 1, real), new(owner, Complex.ImaginaryOne, imaginary)];

    private void MakeComplex() => imaginary ??= new double[real.Length];

    /// <summary>One part of one of several vectors.</summary>
    /// <param name="Unit">1 or i.</param>
    private readonly record struct Plane(int Owner, Complex Unit, double[] Values);
}
