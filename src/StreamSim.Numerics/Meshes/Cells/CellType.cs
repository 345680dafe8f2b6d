using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Meshes.Cells;

/// <summary>
/// A kind of cell, of first or second order, with its nodes in Gmsh's order. Every kind is a product of simplices (a prism
/// is a triangle times a line), and from that follow both its shape functions and its split into quadrilaterals or hexahedra.
/// </summary>
public sealed class CellType
{
    private readonly Vec[] nodes;
    private readonly int[][] factors;
    private readonly int[][] exponents;

    /// <param name="factors">The axes of each simplex, a digit each.</param>
    /// <param name="corners">Their reference coordinates, a digit per axis.</param>
    /// <param name="between">For each further node, the corners of which it is the mean.</param>
    private CellType(string factors, string corners, string between, int nodeCount)
    {
        static int[][] Digits(string text) =>
            [.. text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word.Select(c => c - '0').ToArray())];
        this.factors = Digits(factors);
        Dimension = this.factors.Sum(axes => axes.Length);
        Vec[] points = [.. Digits(corners).Select(x => new Vec(x[0], x[1], x[2]))];
        CornerCount = points.Length;
        nodes =
        [
            .. points
                .Concat(
                    Digits(between)
                        .Select(mean => mean.Aggregate(default(Vec), (sum, corner) => sum + points[corner]) / mean.Length)
                )
                .Take(nodeCount),
        ];

        // An incomplete second-order cell lacks the monomials that are quadratic in more than one factor.
        exponents =
        [
            .. Enumerable
                .Range(0, 27)
                .Select(n => new[] { n % 3, n / 3 % 3, n / 9 })
                .Where(powers =>
                    powers.Skip(Dimension).All(power => power == 0) && Degrees(powers).All(degree => degree <= (IsCurved ? 2 : 1))
                )
                .OrderBy(powers => Degrees(powers).Count(degree => degree == 2))
                .Take(nodeCount),
        ];
        IEnumerable<int> Degrees(int[] powers) => this.factors.Select(axes => axes.Sum(axis => powers[axis]));
    }

    public int Dimension { get; }

    public int CornerCount { get; }

    public int NodeCount => nodes.Length;

    public bool IsCurved => NodeCount > CornerCount;

    /// <summary>Whether it is a quadrilateral or hexahedron already.</summary>
    public bool IsTensor => factors.Length == Dimension;

    private Matrix<double> Coefficients =>
        field ??= Matrix<double>.Build.Dense(NodeCount, NodeCount, (term, node) => Monomial(term, nodes[node])).Inverse();

    /// <summary>Null for a type that cannot be used.</summary>
    public static CellType? FromGmsh(int number) =>
        number switch
        {
            15 => new("", "000", "", 1),
            1 => Line(2),
            8 => Line(3),
            2 => Triangle(3),
            9 => Triangle(6),
            3 => Quadrilateral(4),
            16 => Quadrilateral(8),
            10 => Quadrilateral(9),
            4 => Tetrahedron(4),
            11 => Tetrahedron(10),
            6 => Prism(6),
            18 => Prism(15),
            13 => Prism(18),
            5 => Hexahedron(8),
            17 => Hexahedron(20),
            12 => Hexahedron(27),
            _ => null,
        };

    /// <summary>The weight of each node at a reference position.</summary>
    public double[] Shape(Vec at) => (Coefficients * CreateVector.Dense(NodeCount, term => Monomial(term, at))).ToArray();

    public Vec MeanOf(int[] corners) => corners.Aggregate(default(Vec), (sum, corner) => sum + nodes[corner]) / corners.Length;

    /// <summary>
    /// The elements that the cell becomes: itself, or one at each corner, reaching to the middles of the edges, faces and cell.
    /// Each corner of each element is given as the cell's corners of which it is the mean.
    /// </summary>
    public int[][][] Pieces(bool split)
    {
        var all = Enumerable.Range(0, CornerCount).ToArray();
        var bits = Enumerable.Range(0, 1 << Dimension).ToArray();
        bool Agree(int a, int b, int[] axes) => axes.All(axis => nodes[a][axis] == nodes[b][axis]);
        return !split
            ?
            [
                [
                    .. bits.Select(n =>
                        new[] { IsTensor ? Array.IndexOf(nodes, new Vec(n & 1, n >> 1 & 1, n >> 2)) : Math.Min(n, 2) }
                    ),
                ],
            ]
            :
            [
                .. all.Select(corner =>
                {
                    var ends = Array.FindAll(all, other => factors.Count(axes => !Agree(corner, other, axes)) == 1);
                    Vec Edge(int axis) => axis < Dimension ? nodes[ends[axis]] - nodes[corner] : Vec.Unit(axis);
                    (ends[0], ends[1]) =
                        new Matrix3(Edge(0), Edge(1), Edge(2)).Determinant > 0 ? (ends[0], ends[1]) : (ends[1], ends[0]);
                    return Array.ConvertAll(bits, n =>
                        Array.FindAll(all, other =>
                            factors.All(axes =>
                                ends.Where((_, axis) => (n >> axis & 1) == 1)
                                    .Append(corner)
                                    .Any(spanning => Agree(spanning, other, axes))
                            )
                        )
                    );
                }),
            ];
    }

    private static CellType Line(int nodes) => new("0", "000 100", "01", nodes);

    private static CellType Triangle(int nodes) => new("01", "000 100 010", "01 12 20", nodes);

    private static CellType Quadrilateral(int nodes) => new("0 1", "000 100 110 010", "01 12 23 30 0123", nodes);

    private static CellType Tetrahedron(int nodes) => new("012", "000 100 010 001", "01 12 20 30 32 31", nodes);

    private static CellType Prism(int nodes) =>
        new("01 2", "000 100 010 001 101 011", "01 02 03 12 14 25 34 35 45 0143 0253 1254", nodes);

    private static CellType Hexahedron(int nodes) =>
        new(
            "0 1 2",
            "000 100 110 010 001 101 111 011",
            "01 03 04 12 15 23 26 37 45 47 56 67 0123 0154 0374 1265 2376 4567 01234567",
            nodes
        );

    private double Monomial(int term, Vec at) =>
        exponents[term].Select((power, axis) => Math.Pow(at[axis], power)).Aggregate((a, b) => a * b);
}
