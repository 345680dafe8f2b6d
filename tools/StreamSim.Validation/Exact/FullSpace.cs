using System.Numerics;
using MathNet.Numerics;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Validation.Exact;

/// <summary>Green's functions of an unbounded uniform medium, at an offset from the source.</summary>
/// <param name="Width">Of a Gaussian source, outside which each wave is that of a point times exp(−k²·width²/2).</param>
public sealed record FullSpace(int Dimension, double Width = 0)
{
    /// <summary>The solution of ∇²g + k²g = −δ.</summary>
    public Complex Scalar(Complex k, Vec offset) => Radial(k, offset.Length).Value;

    /// <summary>The displacement from a force: (ks² g_s f + ∇(f·∇)(g_s − g_p)) / (ρω²).</summary>
    public Complex[] Force(Complex omega, double density, Complex vp, Complex vs, Vec force, Vec offset)
    {
        var (r, kp, ks) = (offset.Length, omega / vp, omega / vs);
        var (p, s) = (Radial(kp, r), Radial(ks, r));
        var slope = s.Slope - p.Slope;
        var curvature = kp * kp * p.Value - ks * ks * s.Value - (Dimension - 1) * slope / r;
        return
        [
            .. force
                .ToArray(Dimension)
                .Select(
                    (along, axis) =>
                        (
                            (ks * ks * s.Value + slope / r) * along
                            + (curvature - slope / r) * (offset[axis] * force.Dot(offset) / (r * r))
                        ) / (density * omega * omega)
                ),
        ];
    }

    /// <summary>The displacement from the body force −M·∇δ.</summary>
    public Complex[] Moment(Complex omega, double density, Complex vp, Complex vs, Matrix3 tensor, Vec offset) =>
        Enumerable
            .Range(0, Dimension)
            .Select(axis => Slope(at => Force(omega, density, vp, vs, -1 * tensor[axis], at), offset, Vec.Unit(axis)))
            .Aggregate((a, b) => [.. a.Zip(b, Complex.Add)]);

    public Complex[] Gradient(Complex k, Vec offset) =>
        [.. offset.ToArray(Dimension).Select(along => Radial(k, offset.Length).Slope * along / offset.Length)];

    private static Complex[] Slope(Func<Vec, Complex[]> field, Vec at, Vec direction)
    {
        var step = 1e-5 * at.Length;
        return
        [
            .. field(at + step * direction).Zip(field(at - step * direction), (ahead, behind) => (ahead - behind) / (2 * step)),
        ];
    }

    private (Complex Value, Complex Slope) Radial(Complex k, double r)
    {
        // H⁽²⁾ₙ(kr) through Kₙ(ikr), whose argument has a positive real part below the real frequency axis.
        var (ik, blob) = (Complex.ImaginaryOne * k, Complex.Exp(-k * k * Width * Width / 2));
        var spherical = blob * Complex.Exp(-ik * r) / (4 * Math.PI * r);
        return Dimension == 3
            ? (spherical, -spherical * (ik + 1 / r))
            : (
                blob * SpecialFunctions.BesselK(0, ik * r) / (2 * Math.PI),
                -blob * ik * SpecialFunctions.BesselK(1, ik * r) / (2 * Math.PI)
            );
    }
}
