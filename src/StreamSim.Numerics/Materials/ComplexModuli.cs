using System.Numerics;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Materials;

/// <summary>A medium at one frequency. Constant Q is Kjartansson's law, exactly.</summary>
internal readonly struct ComplexModuli
{
    private readonly Medium medium;

    /// <summary>What the P modulus adds to the normal stiffnesses, beyond the factor of the shear modulus.</summary>
    private readonly Complex extra;

    public ComplexModuli(Medium medium, Complex omega, int dimension)
    {
        (this.medium, Shear, Compression) = (medium, 1, 1);
        if (medium.Quality is { } quality)
        {
            (Compression, Shear) = (Factor(quality.Qp), medium.Phase == Phase.Fluid ? 1 : Factor(quality.Qs));
            var normal = Enumerable
                .Range(0, dimension)
                .Average(axis => medium.Traction(Vec.Unit(axis), Vec.Unit(axis), Vec.Unit(axis))[axis]);
            extra = medium is IsotropicSolid or AnisotropicSolid ? (Compression - Shear) * normal : 0;

            // The phase speed at the reference frequency is the one that the case gives.
            Complex Factor(double q) =>
                Math.Pow(Math.Cos(Math.Atan(1 / q) / 2), 2)
                * Complex.Pow(
                    Complex.ImaginaryOne * omega / (2 * Math.PI * quality.ReferenceFrequency),
                    2 * Math.Atan(1 / q) / Math.PI
                );
        }
    }

    /// <summary>The factor of the P modulus.</summary>
    public Complex Compression { get; }

    public Complex Shear { get; }

    public Complex Inertia => medium.Phase == Phase.Fluid ? medium.Inertia / Compression : medium.Inertia;

    /// <summary>Component i of the flux along a normal, of a field whose component k has some gradient.</summary>
    public Complex Flux(int i, Vec normal, int k, Vec gradient) =>
        Shear * medium.Traction(Vec.Unit(k), gradient, normal)[i] + extra * (normal[i] * gradient[k]);
}
