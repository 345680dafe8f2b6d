using System.Numerics;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Assembled;

/// <summary>The terms of K + iωC − ω²M, of which C and M are sparse.</summary>
internal sealed class BlockTerms(int size)
{
    public ComplexMatrix Stiffness { get; } = new(size, size);

    public List<(int Row, int Column, Complex Damping, Complex Inertia)> Rates { get; } = [];

    /// <summary>Their sum, which overwrites the stiffness.</summary>
    public ComplexMatrix SumAt(Complex omega)
    {
        foreach (var (row, column, damping, inertia) in Rates)
        {
            Stiffness[row][column] += omega * (Complex.ImaginaryOne * damping - omega * inertia);
        }

        return Stiffness;
    }
}

/// <summary>
/// A block of a system: some unknowns, where they are, and their terms with the moduli of an angular frequency.
/// </summary>
internal sealed record SpectralBlock(int[] Unknowns, Vec Place, Func<Complex, BlockTerms> Terms)
{
    public ComplexMatrix Matrix(Complex omega) => Terms(omega).SumAt(omega);
}
