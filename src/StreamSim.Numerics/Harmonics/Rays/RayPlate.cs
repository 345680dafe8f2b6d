using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Numerics.Harmonics.Rays;

/// <summary>A field's derivative at some point, so many times along x and along y.</summary>
internal delegate Complex Jet(int alongX, int alongY);

/// <summary>
/// A rectangle of a Kirchhoff plate at one frequency, with the exact solutions that its deflection is a sum of (Ladevèze and Riou
/// 2005, eqs. 4 to 7): waves in all directions, waves that decay from each edge and each corner, and the field of each force.
/// </summary>
internal sealed class RayPlate
{
    private readonly Plate plate;
    private readonly (Complex X, Complex Y, Vec Origin)[] rays;
    private readonly Lazy<(Green Travelling, Green Decaying)> greens;

    /// <param name="design">
    /// The angular frequency that decides which rays there are, so that they vary smoothly over a band.
    /// </param>
    /// <param name="richness">A factor on their number.</param>
    public RayPlate(Box box, Plate plate, Complex omega, double design, double richness)
    {
        (Box, this.plate, Rigidity, Wavenumber) = (
            box,
            plate,
            plate.Rigidity * new Complex(1, plate.LossFactor),
            WavenumberOf(plate, omega)
        );
        var (k, size, i) = (Wavenumber, WavenumberOf(plate, design).Magnitude, Complex.ImaginaryOne);
        var all = Directions((int)Math.Ceiling(richness * (0.3 * size * box.Size.Length + 5)) * 4, 2 * Math.PI)
            .Select(d => (i * k * d.X, i * k * d.Y, 0.5 * (box.Min + box.Max)))
            .ToList();
        Highest = size;
        for (var side = 0; side < 4; side++)
        {
            var (axis, inwards, length) = (side / 2, 1 - 2 * (side % 2), box.Size[1 - side / 2]);
            var (count, origin) = (
                (int)Math.Ceiling(richness * (0.5 * size * length + 8)),
                (0.5 * (box.Min + box.Max)).With(axis, (side % 2 == 0 ? box.Min : box.Max)[axis])
            );
            void Add(Complex decay, double along) =>
                all.Add(axis == 0 ? (-inwards * decay, i * along, origin) : (i * along, -inwards * decay, origin));
            foreach (var along in Enumerable.Range(-count, 2 * count + 1).Select(n => n * Math.PI / (1.25 * length)))
            {
                Add(Complex.Sqrt(along * along + k * k), along);
                if (Math.Abs(along) > 1.2 * size)
                {
                    Add(Complex.Sqrt(along * along - k * k), along);
                }

                Highest = Math.Max(Highest, along);
            }

            var (corner, x, y) = (
                new Vec((side % 2 == 0 ? box.Min : box.Max).X, (side < 2 ? box.Min : box.Max).Y),
                1 - 2 * (side % 2),
                1 - 2 * (side / 2)
            );
            all.AddRange(Directions(3, Math.PI / 2).Select(d => (-k * x * d.X, -k * y * d.Y, corner)));
        }

        rays = [.. all];
        greens = new(() => (new Green(2, k, 2 * box.Size.Length), new Green(2, -i * k, 2 * box.Size.Length)));
    }

    public Box Box { get; }

    public Complex Rigidity { get; }

    public Complex Wavenumber { get; }

    /// <summary>The largest wavenumber along an edge.</summary>
    public double Highest { get; }

    public int Count => rays.Length;

    /// <summary>k⁴ = ρh ω² / D (1 + iη), with Im k ≤ 0.</summary>
    public static Complex WavenumberOf(Plate plate, Complex omega) =>
        Complex.Sqrt(omega * Complex.Sqrt(plate.Inertia / (plate.Rigidity * new Complex(1, plate.LossFactor))));

    public Jet Ray(int ray, Vec at)
    {
        var (x, y, origin) = rays[ray];
        var value = Complex.Exp(x * (at.X - origin.X) + y * (at.Y - origin.Y));
        return (alongX, alongY) =>
        {
            var derivative = value;
            for (var order = 0; order < alongX + alongY; order++)
            {
                derivative *= order < alongX ? x : y;
            }

            return derivative;
        };
    }

    /// <summary>Every ray's factor along one axis, at a coordinate.</summary>
    public Complex[] Factors(int axis, double at) =>
        Array.ConvertAll(rays, ray => Complex.Exp((axis == 0 ? ray.X : ray.Y) * (at - ray.Origin[axis])));

    /// <summary>A unit force in an infinite plate gives (g_k − g_−ik) / 2k²D, with g Helmholtz's Green's function.</summary>
    public Complex ForcedDeflection(Vec offset)
    {
        var r = Math.Max(offset.Length, 1e-7 * Box.Size.Length);
        var (travelling, decaying) = greens.Value;
        return (travelling.At(r).Value - decaying.At(r).Value) / (2 * Wavenumber * Wavenumber * Rigidity);
    }

    /// <summary>The derivatives of <see cref="ForcedDeflection"/>.</summary>
    public Jet Forced(Vec offset)
    {
        var r = Math.Max(offset.Length, 1e-7 * Box.Size.Length);
        Complex[] Radial(Green green)
        {
            var (value, slope) = green.At(r);
            var bend = green.Bend(r, value, slope);
            return [value, slope, bend, -(green.Wavenumber * green.Wavenumber * slope + 4 * bend) / (r * r)];
        }

        // Term n is (d / r dr)ⁿ of the field, and a derivative pairs off some of its directions.
        Complex[] terms =
        [
            .. Radial(greens.Value.Travelling)
                .Zip(Radial(greens.Value.Decaying), (a, b) => (a - b) / (2 * Wavenumber * Wavenumber * Rigidity)),
        ];
        return (x, y) =>
            terms[x + y] * Math.Pow(offset.X, x) * Math.Pow(offset.Y, y)
            + (x > 1 ? terms[x + y - 1] * (x * (x - 1) / 2 * Math.Pow(offset.X, x - 2) * Math.Pow(offset.Y, y)) : 0)
            + (y > 1 ? terms[x + y - 1] * (y * (y - 1) / 2 * Math.Pow(offset.X, x) * Math.Pow(offset.Y, y - 2)) : 0);
    }

    /// <summary>
    /// On a side: the deflection with Kirchhoff's shear force, or the slope along the axis across it with its moment.
    /// </summary>
    public (Complex Motion, Complex Force) OnSide(Jet w, int side, bool isSlope)
    {
        Complex Derivative(int normal, int along) => side < 2 ? w(normal, along) : w(along, normal);
        var outwards = 2 * (side % 2) - 1;
        return isSlope
            ? (Derivative(1, 0), outwards * Rigidity * (Derivative(2, 0) + plate.Poisson * Derivative(0, 2)))
            : (Derivative(0, 0), -outwards * Rigidity * (Derivative(3, 0) + (2 - plate.Poisson) * Derivative(1, 2)));
    }

    /// <summary>At a corner: the deflection, and the force of the twisting moments.</summary>
    public (Complex Motion, Complex Force) AtCorner(Jet w, int corner) =>
        (w(0, 0), (corner is 0 or 3 ? 2 : -2) * (1 - plate.Poisson) * Rigidity * w(1, 1));

    private static IEnumerable<Vec> Directions(int count, double span) =>
        Enumerable
            .Range(0, count)
            .Select(index => span * (index + 0.5) / count)
            .Select(angle => new Vec(Math.Cos(angle), Math.Sin(angle)));
}
