using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Structures;

namespace StreamSim.Numerics.Cylinders;

/// <summary>A part of a disc between two radii and two angles, in radians.</summary>
public sealed record Sector(double Inner, double Outer, double From = 0, double To = 2 * Math.PI);

/// <summary>
/// A clamped Kirchhoff plate in Smith's Galerkin basis: harmonics times cubic B-splines in the radius, and times the radius
/// itself for all but the constant harmonic. Its unknowns are a structure's first.
/// </summary>
/// <param name="retardation">Of Kelvin-Voigt damping, in seconds: the damping matrix is this times the stiffness.</param>
public sealed class CircularPlate(Plate plate, double radius, int highestOrder, int intervals, double retardation)
{
    /// <summary>
    /// Above order one, the basis has terms of infinite energy at the centre, which this rule turns into a penalty.
    /// </summary>
    private const int GaussPoints = 8;

    private readonly Harmonic[] harmonics = Harmonic.UpTo(highestOrder);

    public int Size => First(harmonics.Length);

    public Sector Whole => new(0, radius);

    /// <param name="patches">What each adds to the mass per area and to the rigidity.</param>
    public Structure Build(IEnumerable<(Sector Sector, double Mass, double Rigidity)> patches)
    {
        var structure = new Structure();
        structure.Grow(Size);
        foreach (
            var (sector, mass, rigidity) in patches
                .Where(patch => patch.Mass + patch.Rigidity > 0)
                .Prepend((Whole, plate.Inertia, plate.Rigidity))
        )
        {
            Add(structure, sector, mass, rigidity);
        }

        return structure;
    }

    /// <summary>Every basis function at a point.</summary>
    public IEnumerable<(int Index, double Weight)> At(Vec point) =>
        from harmonic in harmonics.Index()
        from term in Radial(harmonic.Item.Order, Math.Min(radius, double.Hypot(point.X, point.Y)))
        select (First(harmonic.Index) + term.Index, term.Value * harmonic.Item.At(Math.Atan2(point.Y, point.X)));

    /// <summary>∫ f e over the plate, for a pressure f that is given by radius and angle.</summary>
    public IEnumerable<(int Index, double Weight)> Pressed(Func<double, double, double> pressure) =>
        Integrate(Whole, (term, r, angle) => term.Value * pressure(r, angle));

    /// <summary>∫ Δe over a sector: the load of a pair of patches that bend it with a unit moment.</summary>
    public IEnumerable<(int Index, double Weight)> Bent(Sector sector) =>
        Integrate(sector, (term, _, _) => term.Radial + term.Hoop);

    /// <summary>The first unknown of a harmonic, by its number.</summary>
    internal int First(int harmonic) => Math.Max(0, harmonic * (intervals + 1) - 1);

    /// <summary>Points and weights for r dr, with a rule on each piece of a spline.</summary>
    internal IEnumerable<(double Radius, double Weight)> Radii(Sector sector, int count = GaussPoints) =>
        from interval in Enumerable.Range(0, intervals)
        let inner = Math.Max(sector.Inner, radius * interval / intervals)
        let outer = Math.Min(sector.Outer, radius * (interval + 1) / intervals)
        where outer > inner
        from point in Harmonic.Gauss(inner, outer, count)
        select (point.At, point.Weight * point.At);

    /// <summary>
    /// The splines that do not vanish at a radius. Those beyond the rim, or the centre, are folded into their neighbours.
    /// </summary>
    internal IEnumerable<RadialTerm> Radial(int order, double r)
    {
        var (width, interval) = (radius / intervals, Math.Min(intervals - 1, (int)(r / radius * intervals)));
        for (var knot = interval - 1; knot <= interval + 2; knot++)
        {
            var offset = r / width - knot;
            var (wide, narrow) = (2 - Math.Abs(offset), Math.Max(0, 1 - Math.Abs(offset)));
            var spline =
                (knot == intervals ? -0.5 : 1)
                * new Vec(
                    wide * wide * wide - 4 * narrow * narrow * narrow,
                    -3 * Math.Sign(offset) * (wide * wide - 4 * narrow * narrow) / width,
                    6 * (wide - 4 * narrow) / (width * width)
                );
            var (value, slope, bend) =
                order == 0 ? spline : new Vec(r * spline.X, spline.X + r * spline.Y, 2 * spline.Y + r * spline.Z) / radius;
            var own = Math.Min(knot, intervals - 1);
            yield return new RadialTerm(
                order == 0 ? Math.Abs(own) : own + 1,
                value,
                bend,
                (slope - order * order * value / r) / r,
                (slope - value / r) / r
            );
        }
    }

    private List<(double At, double Weight)> Angles(Sector sector) =>
        [.. Harmonic.Gauss(sector.From, sector.To, 8 * highestOrder + 24)];

    private IEnumerable<(int Index, double Weight)> Integrate(Sector sector, Func<RadialTerm, double, double, double> integrand)
    {
        var (sums, angles) = (new double[Size], Angles(sector));
        foreach (var (r, weight) in Radii(sector))
        {
            foreach (var (index, harmonic) in harmonics.Index())
            {
                foreach (var term in Radial(harmonic.Order, r))
                {
                    sums[First(index) + term.Index] +=
                        weight * angles.Sum(angle => angle.Weight * harmonic.At(angle.At) * integrand(term, r, angle.At));
                }
            }
        }

        return sums.Index();
    }

    /// <summary>
    /// ∫ D [(κr + ν κθ) κr′ + (κθ + ν κr) κθ′ + 2 (1 − ν) κx κx′]. Less than a whole ring couples the harmonics.
    /// </summary>
    private void Add(Structure structure, Sector sector, double mass, double rigidity)
    {
        var (angles, radii, poisson) = (Angles(sector), Radii(sector).ToList(), plate.Poisson);
        foreach (var (row, column) in harmonics.Index().SelectMany(_ => harmonics.Index(), (row, column) => (row, column)))
        {
            var values = angles.Sum(angle => angle.Weight * row.Item.At(angle.At) * column.Item.At(angle.At));
            var slopes = angles.Sum(angle => angle.Weight * row.Item.Slope(angle.At) * column.Item.Slope(angle.At));
            var terms =
                from point in Math.Abs(values) + Math.Abs(slopes) > 1e-9 ? radii : []
                from a in Radial(row.Item.Order, point.Radius)
                from b in Radial(column.Item.Order, point.Radius)
                let bending = values * ((a.Radial + poisson * a.Hoop) * b.Radial + (a.Hoop + poisson * a.Radial) * b.Hoop)
                    + 2 * (1 - poisson) * slopes * a.Twist * b.Twist
                select (
                    At: (Row: First(row.Index) + a.Index, Column: First(column.Index) + b.Index),
                    Sum: point.Weight * new Vec(mass * values * a.Value * b.Value, rigidity * bending)
                );
            foreach (var (at, sum) in terms.AggregateBy(term => term.At, default(Vec), (sum, term) => sum + term.Sum))
            {
                structure.Mass.Add((at.Row, at.Column, sum.X));
                structure.Stiffness.Add((at.Row, at.Column, sum.Y));
                structure.Damping.Add((at.Row, at.Column, retardation * sum.Y));
            }
        }
    }

    /// <summary>A radial function b, and its curvatures b″, b′ / r − m² b / r² and b′ / r − b / r².</summary>
    internal readonly record struct RadialTerm(int Index, double Value, double Radial, double Hoop, double Twist);
}
