using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace StreamSim.Numerics.Surfaces;

/// <summary>
/// The outgoing solution of Δg + k² g = −δ: exp(−ikr) / 4πr in 3D, and H₀⁽²⁾(kr) / 4i in 2D. There it is tabulated without its
/// phase, against ln r.
/// </summary>
internal sealed class Green
{
    private const double Spacing = 0.01;
    private const int Rows = 4000;

    private readonly (Complex Value, Complex Slope)[] table = [];
    private readonly double first;

    /// <param name="reach">No distance is greater.</param>
    public Green(int dimension, Complex wavenumber, double reach)
    {
        (Dimension, Wavenumber, first) = (dimension, wavenumber, Math.Log(reach) - (Rows - 10) * Spacing);
        if (dimension == 2)
        {
            table =
            [
                .. Enumerable
                    .Range(0, Rows)
                    .Select(row => wavenumber * Math.Exp(first + row * Spacing))
                    .Select(
                        (z, row) =>
                            z == 0
                                ? ((Rows - row) * Spacing / (2 * Math.PI), -1 / (2 * Math.PI))
                                : (
                                    SpecialFunctions.HankelH2Scaled(0, z) / new Complex(0, 4),
                                    z * SpecialFunctions.HankelH2Scaled(1, z) / new Complex(0, -4)
                                )
                    ),
            ];
        }
    }

    public int Dimension { get; }

    public Complex Wavenumber { get; }

    /// <summary>g, and its slope over r.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Complex Value, Complex Slope) At(double r)
    {
        var (sine, cosine) = Math.SinCos(Wavenumber.Real * r);
        var (phase, inverse) = (
            new Complex(cosine, -sine) * (Wavenumber.Imaginary == 0 ? 1 : Math.Exp(Wavenumber.Imaginary * r)),
            1 / r
        );
        if (Dimension == 3)
        {
            var value = phase * (inverse / (4 * Math.PI));
            return (value, value * new Complex(Wavenumber.Imaginary - inverse, -Wavenumber.Real) * inverse);
        }

        var place = Math.Clamp((Math.Log(r) - first) / Spacing, 1, Rows - 3);
        var (row, t) = ((int)place, place - (int)place);
        double a = -t * (t - 1) * (t - 2) / 6,
            b = (t + 1) * (t - 1) * (t - 2) / 2,
            c = -(t + 1) * t * (t - 2) / 2,
            d = (t + 1) * t * (t - 1) / 6;
        return (
            phase * (a * table[row - 1].Value + b * table[row].Value + c * table[row + 1].Value + d * table[row + 2].Value),
            phase
                * (a * table[row - 1].Slope + b * table[row].Slope + c * table[row + 1].Slope + d * table[row + 2].Slope)
                * (inverse * inverse)
        );
    }

    /// <summary>The slope over r of the slope over r, from Helmholtz's equation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Complex Bend(double r, Complex value, Complex slope) =>
        -(Wavenumber * Wavenumber * value + Dimension * slope) / (r * r);

    /// <summary>The slope over r at zero frequency.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double StaticSlope(double r) => Dimension == 3 ? -1 / (4 * Math.PI * r * r * r) : -1 / (2 * Math.PI * r * r);
}
