using System.Numerics;
using StreamSim.Numerics.Eigenproblems;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Harmonics;

/// <summary>
/// Tells when a frequency is so near an undamped natural one that the response says more of the mesh than of the model.
/// </summary>
internal static class Resonance
{
    /// <summary>As a share of the frequency.</summary>
    private const double Nearest = 1e-4;

    /// <summary>
    /// The largest magnitude among an inverse's eigenvalues, if that stands out, by three steps of the power method.
    /// </summary>
    public static double Growth(int size, Func<Complex[], Complex[]> inverse)
    {
        var (state, vector, growth) = (1UL, new Complex[size], 0.0);
        for (var index = 0; index < size; index++)
        {
            vector[index] = Lanczos.NextRandom(ref state);
        }

        for (var step = 0; step < 3 && ComplexKernel.Norm(vector) is > 0 and var norm; step++)
        {
            vector = inverse(Array.ConvertAll(vector, value => value / norm));
            growth = ComplexKernel.Norm(vector);
        }

        return growth;
    }

    /// <param name="sharpness">The frequency over its distance from the nearest natural one.</param>
    public static string? Near(double sharpness) =>
        !(sharpness < 1e12) ? throw Singular()
        : sharpness > 1 / Nearest
            ? $"it is within about {100 / sharpness:0.#e0}% of a resonance with next to no damping, where the least change of the model changes the response greatly; add losses, or move off it"
        : null;

    public static ConvergenceException Singular() =>
        new(
            "the system is singular: this is a resonance with no damping, or at zero frequency nothing fixes the level; add losses, or move off it"
        );
}
