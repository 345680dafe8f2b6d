using System.Numerics;

namespace StreamSim.Numerics.Eigenproblems;

/// <param name="Omega">The angular frequency, with the rate of decay as its imaginary part.</param>
/// <param name="Residual">
/// The length of Z(σ)⁻¹ Z(ω) x over that of x, with σ the solver's shift. It is about the relative error of ω², or more.
/// </param>
internal sealed record Eigenpair(Complex Omega, Complex[] Vector, double Residual);

/// <summary>The lowest modes above zero frequency, in rising order, and how many at zero were left out.</summary>
internal sealed record Eigenpairs(IReadOnlyList<Eigenpair> Found, int Zeros)
{
    /// <summary>The relative error that rounding can give the lowest frequency, which no residual shows.</summary>
    public double Rounding { get; init; }
}
