using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Elements;

/// <summary>The square or cube [−1, 1]^d with its tensor-product Gauss-Lobatto points, the first axis running fastest.</summary>
public sealed class ReferenceElement
{
    public const int MaxDegree = 8;

    private static readonly ReferenceElement[] Quadratics = [new(2, 2), new(3, 2)];

    private readonly int[][] sidePoints;

    public ReferenceElement(int dimension, int degree)
    {
        (Dimension, Degree, Rule) = (dimension, degree, new LobattoRule(degree));
        var count = Axes.Power(Rule.Count, dimension);
        (Points, Weights) = (new Vec[count], new double[count]);
        for (var point = 0; point < count; point++)
        {
            Weights[point] = 1;
            for (var axis = 0; axis < dimension; axis++)
            {
                Points[point] = Points[point].With(axis, Rule.Nodes[IndexAlong(axis, point)]);
                Weights[point] *= Rule.Weights[IndexAlong(axis, point)];
            }
        }

        sidePoints =
        [
            .. Enumerable
                .Range(0, 2 * dimension)
                .Select(side =>
                    Enumerable.Range(0, count).Where(point => IndexAlong(side / 2, point) == side % 2 * degree).ToArray()
                ),
        ];
    }

    public int Dimension { get; }

    public int Degree { get; }

    public LobattoRule Rule { get; }

    public Vec[] Points { get; }

    public double[] Weights { get; }

    public int PointCount => Points.Length;

    /// <summary>The element whose points are the nodes of a curved shape.</summary>
    public static ReferenceElement Quadratic(int dimension) => Quadratics[dimension - 2];

    public int Stride(int axis) =>
        axis == 0 ? 1
        : axis == 1 ? Rule.Count
        : Rule.Count * Rule.Count;

    public int IndexAlong(int axis, int point) => point / Stride(axis) % Rule.Count;

    /// <summary>The point that is at some reference position.</summary>
    public int PointAt(Vec xi) =>
        Enumerable
            .Range(0, Dimension)
            .Sum(axis => Stride(axis) * Array.FindIndex(Rule.Nodes, node => Math.Abs(node - xi[axis]) < 1e-9));

    public ReadOnlySpan<int> PointsOn(int side) => sidePoints[side];

    /// <summary>
    /// The quadrature of one side: its points, where they are, and the outward normal times each one's share of the area.
    /// </summary>
    public IEnumerable<(int Point, Vec Position, Vec Area)> Surface(ElementShape shape, int side) =>
        sidePoints[side]
            .Select(point =>
                (
                    point,
                    shape.Position(Points[point]),
                    (side % 2 * 2 - 1) * Weights[point] / Rule.Weights[0] * shape.Jacobian(Points[point]).Cofactors[side / 2]
                )
            );

    /// <summary>Every basis function at ξ, or their derivatives along one reference axis.</summary>
    public double[] Basis(Vec xi, int derivativeAxis = -1)
    {
        var basis = new double[PointCount];
        AddProjection([.. xi.ToArray(Dimension).Select(x => new[] { x })], [1], derivativeAxis, basis);
        return basis;
    }

    /// <summary>Adds Σ_q c_q φ(ξ_q) over a tensor grid of points ξ_q for every basis function φ, one axis at a time.</summary>
    /// <param name="lines">The grid's coordinates along each axis.</param>
    /// <param name="derivativeAxis">The axis along which φ is differentiated, or −1 for none.</param>
    public void AddProjection(double[][] lines, double[] coefficients, int derivativeAxis, Span<double> sums)
    {
        if (!coefficients.AsSpan().ContainsAnyExcept(0))
        {
            return;
        }

        for (var axis = 0; axis < Dimension; axis++)
        {
            // Contracts the fastest axis and makes its result the slowest, so the order is restored after the last axis.
            var (count, rest) = (lines[axis].Length, coefficients.Length / lines[axis].Length);
            var next = new double[rest * Rule.Count];
            for (var q = 0; q < count; q++)
            {
                var line = axis == derivativeAxis ? Rule.Slopes(lines[axis][q]) : Rule.Values(lines[axis][q]);
                for (var i = 0; i < line.Length; i++)
                {
                    for (var other = 0; other < rest; other++)
                    {
                        next[i * rest + other] += line[i] * coefficients[other * count + q];
                    }
                }
            }

            coefficients = next;
        }

        for (var point = 0; point < sums.Length; point++)
        {
            sums[point] += coefficients[point];
        }
    }

    /// <summary>The physical gradient of every basis function at ξ.</summary>
    public Vec[] Gradients(ElementShape shape, Vec xi)
    {
        var jacobian = shape.Jacobian(xi);
        var gradients = new Vec[PointCount];
        for (var axis = 0; axis < Dimension; axis++)
        {
            var (slopes, direction) = (Basis(xi, axis), jacobian.Cofactors[axis] / jacobian.Determinant);
            for (var point = 0; point < gradients.Length; point++)
            {
                gradients[point] += slopes[point] * direction;
            }
        }

        return gradients;
    }
}
