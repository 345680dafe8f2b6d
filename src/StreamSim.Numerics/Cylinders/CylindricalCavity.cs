using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Structures;

namespace StreamSim.Numerics.Cylinders;

/// <summary>
/// The potential φ of a fluid in a rigid cylinder from z = 0 up, whose pressure is ρ φ_t. It is in Smith's Galerkin space:
/// harmonics, times r^min(m, 5) and polynomials in the radius, times polynomials in z. Here they are orthonormal, and the
/// constant is kept: it is the spring of the sealed fluid.
/// </summary>
/// <param name="first">Its first unknown in a structure.</param>
public sealed class CylindricalCavity(
    Fluid fluid,
    double radius,
    double length,
    int highestOrder,
    int radialDegree,
    int axialDegree,
    int first
)
{
    private readonly Harmonic[] harmonics = Harmonic.UpTo(highestOrder);

    public int Size => harmonics.Length * (radialDegree + 1) * (axialDegree + 1);

    /// <param name="plate">That closes it at z = 0, with its deflection positive into the fluid; null for a rigid end.</param>
    public void AddTo(Structure structure, CircularPlate? plate)
    {
        structure.Grow(Size);
        structure.Mass.AddRange(
            Enumerable.Range(first, Size).Select(index => (index, index, fluid.Density / (fluid.Speed * fluid.Speed)))
        );
        var (radials, axials, floor) = (
            Enumerable.Range(0, radialDegree + 1).ToList(),
            Enumerable.Range(0, axialDegree + 1).ToList(),
            Axial(0)
        );
        foreach (var (index, (order, _)) in harmonics.Index())
        {
            var points = Harmonic
                .Gauss(0, radius, radialDegree + 7)
                .Select(point => (point.At, point.Weight, Terms: Radial(order, point.At)))
                .ToList();
            structure.Stiffness.AddRange(
                from i in radials
                from j in radials
                let sum = points.Sum(point =>
                    point.Weight
                    * (
                        point.At * point.Terms[i].Slope * point.Terms[j].Slope
                        + order * order / point.At * point.Terms[i].Value * point.Terms[j].Value
                    )
                )
                from p in axials
                select (Index(index, i, p), Index(index, j, p), fluid.Density * sum)
            );
            structure.Stiffness.AddRange(
                from p in axials
                from q in axials
                where (p + q) % 2 == 0
                let least = Math.Min(p, q)
                from i in radials
                select (
                    Index(index, i, p),
                    Index(index, i, q),
                    fluid.Density * 2 * least * (least + 1) * Math.Sqrt((2 * p + 1) * (2 * q + 1)) / (length * length)
                )
            );
            var overlaps =
                from point in plate?.Radii(plate.Whole, radialDegree / 2 + 6) ?? []
                from wet in Radial(order, point.Radius).Index()
                from dry in plate!.Radial(order, point.Radius)
                select (
                    At: (Wet: wet.Index, Dry: plate!.First(index) + dry.Index),
                    Value: point.Weight * wet.Item.Value * dry.Value
                );
            foreach (var (at, overlap) in overlaps.AggregateBy(term => term.At, 0.0, (sum, term) => sum + term.Value))
            {
                axials.ForEach(p => structure.Couple(at.Dry, Index(index, at.Wet, p), fluid.Density * floor[p] * overlap));
            }
        }
    }

    /// <summary>Every basis function at a point.</summary>
    public IEnumerable<(int Index, double Weight)> At(Vec point) =>
        from harmonic in harmonics.Index()
        from radial in Radial(harmonic.Item.Order, double.Hypot(point.X, point.Y)).Index()
        from axial in Axial(point.Z).Index()
        select (
            Index(harmonic.Index, radial.Index, axial.Index),
            harmonic.Item.At(Math.Atan2(point.Y, point.X)) * radial.Item.Value * axial.Item
        );

    /// <summary>The first unknown of a harmonic, by its number.</summary>
    internal int First(int harmonic) => Index(harmonic, 0, 0);

    private int Index(int harmonic, int radial, int axial) =>
        first + (harmonic * (radialDegree + 1) + radial) * (axialDegree + 1) + axial;

    private (double Value, double Slope)[] Radial(int order, double r)
    {
        var (power, x) = (Math.Min(order, 5), r / radius);
        return
        [
            .. Jacobi
                .Values(radialDegree, 2 * power + 1, 2 * x - 1)
                .Select(
                    (term, n) =>
                    {
                        var scale = Math.Sqrt(2 * (n + power + 1)) * Math.Pow(x, power) / radius;
                        return (scale * term.Value, scale * (2 * term.Slope / radius + power * term.Value / r));
                    }
                ),
        ];
    }

    private double[] Axial(double z) =>
        [.. Jacobi.Values(axialDegree, 0, 2 * z / length - 1).Select((term, p) => Math.Sqrt((2 * p + 1) / length) * term.Value)];
}
