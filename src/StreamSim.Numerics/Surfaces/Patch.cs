using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Numerics.Surfaces;

/// <summary>
/// A place on a patch, with its tangents along the reference axes. A curve's second tangent is the unit third axis.
/// </summary>
public readonly record struct PatchPoint(Vec Position, Vec Along, Vec Across)
{
    /// <summary>The outward normal, times the area per reference area.</summary>
    public Vec Area => Along.Cross(Across);
}

/// <summary>
/// A curved piece of a closed surface in 3D, or of a closed curve in 2D, over the reference square or interval. A triangle is a
/// square whose last two corners are one.
/// </summary>
/// <param name="Sphere">Onto which it is projected, if any.</param>
public sealed record Patch(ElementShape Shape, (Vec Centre, double Radius)? Sphere = null)
{
    /// <summary>Whether it has nodes between its corners.</summary>
    public bool IsCurved => Shape.Terms.Length > 8;

    /// <summary>The one that agrees with a map at its corners, and if it is curved, halfway between them too.</summary>
    public static Patch Through(int dimension, bool isCurved, Func<Vec, Vec> map)
    {
        double[] line = isCurved ? [-1, 0, 1] : [-1, 1];
        return new Patch(
            new ElementShape(
                dimension,
                [.. (dimension == 2 ? line : [0]).SelectMany(_ => line, (eta, xi) => map(new Vec(xi, eta)))]
            )
        );
    }

    /// <summary>A side of an element, facing out of it.</summary>
    public static Patch OfSide(Mesh mesh, int element, int side)
    {
        var (shape, axis, dimension) = (mesh.ShapeOf(element), side / 2, mesh.Dimension);
        var patch = Through(dimension - 1, mesh.CurvedNodes?[element] is not null, xi =>
            shape.Position(
                default(Vec).With(axis, side % 2 * 2 - 1).With((axis + 1) % dimension, xi.X)
                    + (dimension == 3 ? xi.Y * Vec.Unit((axis + 2) % 3) : default)
            )
        );
        return patch.At(default).Area.Dot(mesh.Face(element, side).Normal) > 0 ? patch : patch.Turned();
    }

    /// <summary>With its normal the other way.</summary>
    public Patch Turned() => Part(xi => xi with { X = -xi.X });

    /// <summary>Into so many along each axis.</summary>
    public IEnumerable<Patch> Split(int parts) =>
        Enumerable
            .Range(0, Axes.Power(parts, Shape.Dimension))
            .Select(index =>
                Part(xi => new Vec(
                    (xi.X + 1 + 2 * (index % parts)) / parts - 1,
                    Shape.Dimension == 2 ? (xi.Y + 1 + 2 * (index / parts)) / parts - 1 : 0
                ))
            );

    /// <summary>Its sides, each as two chords.</summary>
    public IEnumerable<(Vec From, Vec To)> Outline()
    {
        Vec[] path =
            Shape.Dimension == 1
                ? [new(-1, 0), default, new(1, 0)]
                : [new(-1, -1), new(0, -1), new(1, -1), new(1, 0), new(1, 1), new(0, 1), new(-1, 1), new(-1, 0), new(-1, -1)];
        return path.Zip(path.Skip(1), (from, to) => (At(from).Position, At(to).Position));
    }

    public PatchPoint At(Vec xi)
    {
        var (position, jacobian) = (Shape.Position(xi), Shape.Jacobian(xi));
        if (Sphere is not var (centre, radius))
        {
            return new PatchPoint(position, jacobian.A, Shape.Dimension == 1 ? Vec.Unit(2) : jacobian.B);
        }

        var (ray, scale) = ((position - centre) / (position - centre).Length, radius / (position - centre).Length);
        Vec Projected(Vec tangent) => scale * (tangent - ray.Dot(tangent) * ray);
        return new PatchPoint(
            centre + radius * ray,
            Projected(jacobian.A),
            Shape.Dimension == 1 ? Vec.Unit(2) : Projected(jacobian.B)
        );
    }

    /// <summary>
    /// The reference position of its point that is nearest another, by Gauss and Newton's method within its sides.
    /// </summary>
    public Vec Nearest(Vec target)
    {
        Vec xi = default;
        for (var iteration = 0; iteration < 60; iteration++)
        {
            for (var axis = 0; axis < Shape.Dimension; axis++)
            {
                var point = At(xi);
                var tangent = axis == 0 ? point.Along : point.Across;
                var next = xi.With(
                    axis,
                    Math.Clamp(xi[axis] + tangent.Dot(target - point.Position) / Math.Max(1e-300, tangent.Dot(tangent)), -1, 1)
                );
                xi = (At(next).Position - target).Length <= (point.Position - target).Length ? next : 0.75 * xi + 0.25 * next;
            }
        }

        return xi;
    }

    private Patch Part(Func<Vec, Vec> map) =>
        Through(Shape.Dimension, IsCurved, xi => Shape.Position(map(xi))) with
        {
            Sphere = Sphere,
        };
}
