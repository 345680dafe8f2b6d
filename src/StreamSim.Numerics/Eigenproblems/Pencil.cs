using System.Numerics;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Eigenproblems;

/// <summary>
/// Z(s) x = (A + sC + s²B) x = 0 for a motion exp(st), with no symmetry. Its unknowns are scaled so that a mode's are of one size.
/// </summary>
/// <param name="scale">An angular frequency near its lowest above zero.</param>
internal abstract class Pencil(int size, double scale)
{
    public int Size => size;

    public double Scale => scale;

    /// <summary>So many of its lowest roots are rigid motions, even if its discretisation moves them off zero.</summary>
    public int RigidRoots { get; init; }

    /// <summary>C; null if it has none.</summary>
    public abstract TwoSided? Damping { get; }

    /// <summary>B.</summary>
    public abstract TwoSided Inertia { get; }

    /// <summary>Whether it has no losses, so that any rate of decay is an error of its discretisation.</summary>
    public abstract bool IsLossless { get; }

    /// <summary>A times each of some vectors.</summary>
    public abstract Complex[][] StiffnessTimes(Complex[][] vectors, ParallelOptions parallel);

    /// <summary>The inverse of Z(s).</summary>
    public abstract TwoSided Factorise(Complex s, ParallelOptions parallel);

    /// <summary>The |s|² that errors alone could give a mode of length one.</summary>
    public abstract double Noise(Complex[] mode);

    /// <summary>(a C + b B) x.</summary>
    public Complex[] Rates(Complex a, Complex b, Complex[] vector)
    {
        var sum = new Complex[size];
        ComplexKernel.AddScaled(a, Damping?.Invoke(vector, false), sum);
        ComplexKernel.AddScaled(b, Inertia(vector, false), sum);
        return sum;
    }
}
