using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Elements;

/// <summary>How much geometry a kernel needs for an element, from least to most.</summary>
public enum ShapeKind
{
    /// <summary>A rectangle or cuboid whose reference axes are the physical ones.</summary>
    Brick,

    /// <summary>Straight edges: the corners define it.</summary>
    Multilinear,

    Curved,
}

/// <summary>
/// The map x(ξ) from the reference element, a polynomial of order 1 or 2 along each axis.
/// A 1D or 2D map is extended by x = ξ along the other axes, so that the 3D formulas hold for it.
/// </summary>
public readonly struct ElementShape
{
    private readonly Vec[] terms;

    /// <param name="nodes">The 2^d corners, or the 3^d nodes of a curved element, the first axis running fastest.</param>
    public ElementShape(int dimension, ReadOnlySpan<Vec> nodes)
    {
        Dimension = dimension;
        var perAxis = nodes.Length == 1 << dimension ? 2 : 3;
        terms = new Vec[perAxis * perAxis * perAxis];
        nodes.CopyTo(terms);
        for (var stride = 1; stride < nodes.Length; stride *= perAxis)
        {
            for (var block = 0; block < nodes.Length; block += stride * perAxis)
            {
                for (var first = block; first < block + stride; first++)
                {
                    ToMonomials(terms.AsSpan(first), stride, perAxis);
                }
            }
        }

        for (var axis = dimension; axis < 3; axis++)
        {
            terms[Axes.Power(perAxis, axis)] = Vec.Unit(axis);
        }
    }

    public int Dimension { get; }

    /// <summary>For straight edges, the coefficients of 1, ξ, η, ξη, ζ, ξζ, ηζ and ξηζ.</summary>
    public ReadOnlySpan<Vec> Terms => terms;

    public Vec Centre => terms[0];

    /// <summary>Whether its last two corners are one, as <see cref="Meshes.Triangulation"/> has them.</summary>
    public bool IsTriangle => Dimension == 2 && terms.Length == 8 && terms[1] + terms[3] == default;

    /// <summary>A triangle's edges from its first corner, which map the unit triangle onto it.</summary>
    public Matrix3 Edges => new(4 * terms[1], 2 * (terms[2] - terms[3]), Vec.Unit(2));

    public ShapeKind Kind
    {
        get
        {
            if (terms.Length > 8)
            {
                return ShapeKind.Curved;
            }

            var skew = terms[3].Length + terms[5].Length + terms[6].Length + terms[7].Length;
            var shortest = double.MaxValue;
            for (var axis = 0; axis < Dimension; axis++)
            {
                skew += terms[1 << axis].With(axis, 0).Length;
                shortest = Math.Min(shortest, terms[1 << axis][axis]);
            }

            return skew <= 1e-12 * shortest ? ShapeKind.Brick : ShapeKind.Multilinear;
        }
    }

    /// <summary>
    /// The least and greatest extent along the reference axes, through the centre. Of a triangle, its least height and longest
    /// edge.
    /// </summary>
    public (double Thinnest, double Longest) Size
    {
        get
        {
            if (IsTriangle)
            {
                var edge = Math.Max(Math.Max(Edges.A.Length, Edges.B.Length), (Edges.A - Edges.B).Length);
                return (Math.Abs(Edges.Determinant) / edge, edge);
            }

            var jacobian = Jacobian(default);
            var (thinnest, longest, cofactors) = (double.MaxValue, 0.0, jacobian.Cofactors);
            for (var axis = 0; axis < Dimension; axis++)
            {
                thinnest = Math.Min(thinnest, 2 * Math.Abs(jacobian.Determinant) / cofactors[axis].Length);
                longest = Math.Max(longest, 2 * jacobian[axis].Length);
            }

            return (thinnest, longest);
        }
    }

    /// <summary>Where a triangle's ξ is in the unit triangle: the weights of its second and third corners.</summary>
    public static Vec InUnitTriangle(Vec xi) => new((1 + xi.X) * (1 - xi.Y) / 4, (1 + xi.Y) / 2);

    public Vec Position(Vec xi) =>
        terms.Length > 8
            ? Quadratic(Powers(xi.X), Powers(xi.Y), Powers(xi.Z))
            : terms[0]
                + xi.X * terms[1]
                + xi.Y * (terms[2] + xi.X * terms[3])
                + xi.Z * (terms[4] + xi.X * terms[5] + xi.Y * (terms[6] + xi.X * terms[7]));

    public Matrix3 Jacobian(Vec xi) =>
        terms.Length > 8
            ? new Matrix3(
                Quadratic(Slopes(xi.X), Powers(xi.Y), Powers(xi.Z)),
                Quadratic(Powers(xi.X), Slopes(xi.Y), Powers(xi.Z)),
                Quadratic(Powers(xi.X), Powers(xi.Y), Slopes(xi.Z))
            )
            : new Matrix3(
                terms[1] + xi.Y * terms[3] + xi.Z * (terms[5] + xi.Y * terms[7]),
                terms[2] + xi.X * terms[3] + xi.Z * (terms[6] + xi.X * terms[7]),
                terms[4] + xi.X * terms[5] + xi.Y * (terms[6] + xi.X * terms[7])
            );

    /// <summary>The ξ that maps to a point, by Newton's method; null if the point is outside the element.</summary>
    public Vec? Locate(Vec point)
    {
        const double OnFace = 1e-6;
        if (IsTriangle)
        {
            var (b, c, _) = Edges.Solve(point - Position(new Vec(-1, -1)));
            return Math.Min(Math.Min(b, c), 1 - b - c) >= -OnFace
                ? Clamp(new Vec(c < 1 ? 2 * b / (1 - c) - 1 : 0, 2 * c - 1), 1)
                : null;
        }

        Vec xi = default;
        for (var iteration = 0; iteration < 40; iteration++)
        {
            var change = Jacobian(xi).Solve(point - Position(xi));
            xi = Clamp(xi + change, 1.2);
            if (change.Length < 0.01 * OnFace)
            {
                return (Clamp(xi, 1) - xi).Length <= OnFace ? Clamp(xi, 1) : null;
            }
        }

        return null;
    }

    private static Vec Clamp(Vec xi, double limit) =>
        Vec.Min(Vec.Max(xi, new Vec(-limit, -limit, -limit)), new Vec(limit, limit, limit));

    private static Vec Powers(double x) => new(1, x, x * x);

    private static Vec Slopes(double x) => new(0, 1, 2 * x);

    private static void ToMonomials(Span<Vec> line, int stride, int perAxis)
    {
        var (low, high) = (line[0], line[(perAxis - 1) * stride]);
        line[0] = perAxis == 2 ? 0.5 * (low + high) : line[stride];
        line[stride] = 0.5 * (high - low);
        if (perAxis == 3)
        {
            line[2 * stride] = 0.5 * (low + high) - line[0];
        }
    }

    private Vec Quadratic(Vec x, Vec y, Vec z)
    {
        Vec sum = default;
        for (var row = 0; row < 9; row++)
        {
            sum += y[row % 3] * z[row / 3] * (x.X * terms[3 * row] + x.Y * terms[3 * row + 1] + x.Z * terms[3 * row + 2]);
        }

        return sum;
    }
}
