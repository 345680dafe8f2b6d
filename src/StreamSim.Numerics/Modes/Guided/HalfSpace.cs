using System.Numerics;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Modes.Guided;

/// <summary>
/// Uniform rock beyond one end of a profile, in which a trapped wave dies away (Gulley and others 2017, eqs. 5 to 7). A wave has
/// u = (r₁, i r₂) exp(i(kx − ωt)), and a Love wave has r₁ alone.
/// </summary>
/// <param name="Sign">1 below the profile, and −1 above it.</param>
internal sealed record HalfSpace(Moduli Rock, bool IsLove, int Sign)
{
    /// <summary>The speed above which a wave leaks into it. Strong anisotropy puts that below its shear speed.</summary>
    public double Limit()
    {
        var shear = Math.Sqrt((IsLove ? Rock.Along : Math.Min(Rock.Shear, Rock.Along)) / Rock.Density);
        return Halving.Narrow(0, shear, speed => !Array.TrueForAll(Waves(speed), wave => Math.Abs(wave.Rate.Real) > 1e-9)).Before;
    }

    /// <summary>The field and its slope at some height over the end, given the field at the end.</summary>
    public (Vec Value, Vec Slope) Field(double k, double omega, Vec atEnd, double height)
    {
        var waves = Waves(omega / k);
        var (a, b) = (waves[0], waves[^1]);
        var determinant = a.First * b.Second - a.Second * b.First;
        Complex[] weights = IsLove
            ? [atEnd.X]
            : [(atEnd.X * b.Second - atEnd.Y * b.First) / determinant, (a.First * atEnd.Y - a.Second * atEnd.X) / determinant];
        (Vec Value, Vec Slope) sum = default;
        foreach (var ((rate, first, second), weight) in waves.Zip(weights))
        {
            var here = weight * Complex.Exp(k * rate * height);
            sum = (
                sum.Value + new Vec((here * first).Real, (here * second).Real),
                sum.Slope + k * new Vec((here * rate * first).Real, (here * rate * second).Real)
            );
        }

        return sum;
    }

    /// <summary>The force that it takes to give the end a field.</summary>
    public Vec Force(double k, double omega, Vec atEnd) =>
        Field(k, omega, atEnd, 0).Slope is var slope && IsLove
            ? new Vec(Sign * Rock.Shear * slope.X, 0)
            : Sign * new Vec(Rock.Shear * (slope.X - k * atEnd.Y), Rock.Across * slope.Y + k * Rock.Cross * atEnd.X);

    /// <summary>Those that die away at a phase speed: each one's rate over k, and its polarisation.</summary>
    private (Complex Rate, Complex First, Complex Second)[] Waves(double speed)
    {
        var (inertia, (_, c11, c44, c33, c13)) = (Rock.Density * speed * speed, Rock);
        if (IsLove)
        {
            return [(Sign * Complex.Sqrt((c11 - inertia) / c44), 1, 0)];
        }

        var middle = (c44 * (inertia - c44) + c33 * (inertia - c11) + Math.Pow(c13 + c44, 2)) / (2 * c33 * c44);
        var product = (inertia - c11) * (inertia - c44) / (c33 * c44);

        // For a very slow wave the two rates become one, and so do their polarisations. A small gap keeps them independent.
        var least = 1e-12 * middle * middle;
        var discriminant = middle * middle - product;
        var larger = -middle - Math.CopySign(1, middle) * Complex.Sqrt(Math.Abs(discriminant) < least ? least : discriminant);
        return Array.ConvertAll([larger, product / larger], square =>
            Sign * Complex.Sqrt(square) is var q ? (q, (c13 + c44) / c44 * q, square + (inertia - c11) / c44) : default
        );
    }
}
