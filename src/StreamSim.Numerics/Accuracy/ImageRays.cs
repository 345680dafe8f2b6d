using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;

namespace StreamSim.Numerics.Accuracy;

/// <summary>A straight ray from a source to a mirror image of a receiver.</summary>
/// <param name="Energy">The share of its energy that the reflections leave, times the number of rays that it stands for.</param>
internal readonly record struct Ray(Vec From, Vec To, double Energy, bool IsReflected)
{
    public double Length => (To - From).Length;

    public Vec Direction => Length > 0 ? (To - From) / Length : Vec.Unit(0);
}

/// <summary>
/// The direct ray and its echoes, by the method of images in the model's bounding box. Each side of the box reflects as the
/// faces that look the same way do on average.
/// </summary>
internal sealed class ImageRays
{
    /// <summary>A seeded sample of this many stands for the echoes that meet a pair of sides more than once.</summary>
    private const int LateSamples = 40;

    private const double LeastEnergy = 1e-4;

    private readonly int dimension;
    private readonly List<(BoundaryCondition Condition, Medium Medium, double Share)>[] sides;

    public ImageRays(WaveModel model)
    {
        dimension = model.Dimension;
        Bounds = model.Layers?.Interior ?? model.Mesh.Bounds();
        var bySide = (model.Layers?.Faces ?? model.Mesh.BoundaryFaces).ToLookup(face =>
            SideFacing(model.Mesh.Face(face.Element, face.Side).Normal)
        );
        sides =
        [
            .. Enumerable
                .Range(0, 2 * dimension)
                .Select(side =>
                    bySide[side]
                        .GroupBy(face => (Condition: model.Boundaries[face.Boundary], model.MaterialOf(face.Element).Typical))
                        .Select(group => (group.Key.Condition, group.Key.Typical, (double)group.Count() / bySide[side].Count()))
                        .ToList()
                ),
        ];
    }

    public Box Bounds { get; }

    /// <summary>The direct ray, and then the echoes that are no longer than some reach.</summary>
    public IEnumerable<Ray> Between(Vec source, Vec receiver, double reach)
    {
        yield return new Ray(source, receiver, 1, IsReflected: false);
        var early = Enumerable
            .Range(0, Axes.Power(3, dimension))
            .Select(index => Enumerable.Range(0, dimension).Select(axis => index / Axes.Power(3, axis) % 3 - 1).ToArray())
            .Where(image => image.Any(order => order != 0))
            .Select(image => Echo(source, receiver, image, 1));
        foreach (var ray in early.Concat(LateEchoes(source, receiver, reach)))
        {
            if (ray.Length <= reach && ray.Energy >= LeastEnergy)
            {
                yield return ray;
            }
        }
    }

    /// <summary>The point in the box of which a point on a ray is the image.</summary>
    public Vec Fold(Vec point)
    {
        for (var axis = 0; axis < dimension; axis++)
        {
            var folded = Math.Abs(Math.IEEERemainder(point[axis] - Bounds.Min[axis], 2 * Bounds.Size[axis]));
            point = point.With(axis, Bounds.Min[axis] + folded);
        }

        return point;
    }

    private static int SideFacing(Vec normal)
    {
        var axis = Enumerable.Range(0, 3).MaxBy(candidate => Math.Abs(normal[candidate]));
        return 2 * axis + (normal[axis] > 0 ? 1 : 0);
    }

    /// <summary>The share of a plane wave's energy that a condition sends back, at an angle of incidence with some cosine.</summary>
    private static double Reflectance(BoundaryCondition condition, Medium medium, double cosine)
    {
        if (condition == BoundaryCondition.Layer)
        {
            return 0;
        }

        if (!condition.Dissipates)
        {
            return 1;
        }

        var impedance = condition is ImpedanceWall wall ? wall.Impedance / (medium.Density * medium.FastestSpeed) : 1;
        return Math.Pow((impedance * cosine - 1) / (impedance * cosine + 1), 2);
    }

    private IEnumerable<Ray> LateEchoes(Vec source, Vec receiver, double reach)
    {
        // No wave crosses the box twice along an axis that has an open side.
        int Orders(int axis) =>
            Reflectance(2 * axis, 1) * Reflectance(2 * axis + 1, 1) < LeastEnergy
                ? 1
                : (int)Math.Min(1e6, Math.Ceiling(reach / Bounds.Size[axis]));
        int[] most = [.. Enumerable.Range(0, dimension).Select(Orders)];
        var count = most.Aggregate(1.0, (product, orders) => product * (2 * orders + 1));
        var random = new Random(1);
        var samples = LateSamples * dimension;
        return Enumerable
            .Range(0, samples)
            .Select(_ => Array.ConvertAll(most, orders => random.Next(-orders, orders + 1)))
            .Where(image => image.Any(order => Math.Abs(order) > 1))
            .Select(image => Echo(source, receiver, image, count / samples));
    }

    /// <param name="image">Along each axis, the number of boxes from the real one to the image, with its sign.</param>
    private Ray Echo(Vec source, Vec receiver, int[] image, double standsFor)
    {
        var target = receiver;
        foreach (var (axis, order) in image.Index())
        {
            var inside = order % 2 == 0 ? receiver[axis] - Bounds.Min[axis] : Bounds.Max[axis] - receiver[axis];
            target = target.With(axis, Bounds.Min[axis] + order * Bounds.Size[axis] + inside);
        }

        var ray = new Ray(source, target, standsFor, IsReflected: true);
        foreach (var (axis, order) in image.Index())
        {
            var cosine = Math.Abs(ray.Direction[axis]);
            var first = Reflectance(2 * axis + (order > 0 ? 1 : 0), cosine);
            var second = Reflectance(2 * axis + (order > 0 ? 0 : 1), cosine);
            ray = ray with
            {
                Energy = ray.Energy * Math.Pow(first, (Math.Abs(order) + 1) / 2) * Math.Pow(second, Math.Abs(order) / 2),
            };
        }

        return ray;
    }

    private double Reflectance(int side, double cosine) =>
        sides[side].Sum(part => part.Share * Reflectance(part.Condition, part.Medium, cosine));
}
