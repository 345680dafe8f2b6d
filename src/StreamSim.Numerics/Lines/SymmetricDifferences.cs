using MathNet.Numerics.Integration;
using MathNet.Numerics.Interpolation;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Recurrences;

namespace StreamSim.Numerics.Lines;

/// <summary>
/// Zemui's (2001) symmetric differences: Galerkin's method in the cubics through each cell's four nearest nodes of its layer. The
/// lumped mass is the identity but at a layer's ends, where it keeps the fourth order.
/// </summary>
internal sealed class SymmetricDifferences : LineSystem
{
    /// <summary>The ends of a layer may not overlap.</summary>
    public const int FewestCells = 7;

    private static readonly double[][] Cardinals =
    [
        [1, 0, 0, 0],
        [0, 1, 0, 0],
        [0, 0, 1, 0],
        [0, 0, 0, 1],
    ];

    /// <summary>The masses of the four nodes at an end where the field is zero, and where its slope is.</summary>
    private static readonly double[][] Held = Diagonal(1.0 / 3, 79.0 / 72, 173.0 / 180, 1087.0 / 1080),
        Loose = Diagonal(1.0 / 3, 31.0 / 24, 5.0 / 6, 25.0 / 24);

    /// <summary>At any other end: the tridiagonal one of the blocks that meet the thesis's conditions (4.7), times 360.</summary>
    private static readonly double[][] General =
    [
        [104, 16, 0, 0],
        [16, 503, -54, 0],
        [0, -54, 316, 38],
        [0, 0, 38, 337],
    ];

    /// <summary>Of each cell's cubic.</summary>
    private readonly int[] firstNodes;

    public SymmetricDifferences(WaveModel model, bool isLumped)
        : base(model)
    {
        var (mesh, gauss) = (model.Mesh, new GaussLegendreRule(-1, 1, 4));
        firstNodes = new int[mesh.ElementCount];
        for (var node = 0; node <= mesh.ElementCount; node++)
        {
            var cell = Math.Min(node, mesh.ElementCount - 1);
            AddNode(mesh.Vertices[mesh.CornersOf(cell)[node - cell]], cell);
        }

        foreach (var (first, count) in Layers(mesh))
        {
            var (medium, size) = (MediumAt(new MeshPoint(first, default)), mesh.BoundsOf(first).Size.X);
            for (var cell = first; cell < first + count; cell++)
            {
                firstNodes[cell] = Math.Clamp(cell - 1, first, first + count - 3);
                foreach (var (xi, weight) in gauss.Abscissas.Zip(gauss.Weights))
                {
                    var basis = Basis(new MeshPoint(cell, new Vec(xi, 0)));
                    foreach (var (node, value, gradient) in basis)
                    {
                        Stiffness[node] +=
                            weight
                            * size
                            / 2
                            * ModulusOf(medium)
                            * gradient.X
                            * Row.Sum(basis.Select(other => other.Gradient.X * Row.Of(other.Node)));
                        Mass[node] += isLumped
                            ? default
                            : weight
                                * size
                                / 2
                                * medium.Inertia
                                * value
                                * Row.Sum(basis.Select(other => other.Value * Row.Of(other.Node)));
                    }
                }
            }

            if (isLumped)
            {
                Lump(first, count, size * medium.Inertia);
            }
        }

        Array.ForEach(mesh.BoundaryFaces, face =>
            AddBoundary(face, face.Element + face.Side, MediumAt(new MeshPoint(face.Element, default)), 1)
        );
    }

    /// <summary>By bisection: λ M − K is positive definite only above it.</summary>
    public override double LargestEigenvalue
    {
        get
        {
            var free = Enumerable.Range(0, Nodes.Count).Where(node => !Fixed.ContainsKey(node)).ToList();
            var low = free.Max(node => Stiffness[node][node] / Mass[node][node]);
            bool IsAbove(double octaves) =>
                IsDefinite(free.ConvertAll(node => low * double.Exp2(octaves) * Mass[node] - Stiffness[node]), free[0]);
            return low * double.Exp2(Halving.Narrow(0, 4, IsAbove, 20).After);
        }
    }

    /// <summary>The runs of cells with one material and one size.</summary>
    public static IEnumerable<(int First, int Count)> Layers(Mesh mesh)
    {
        for (int first = 0, cell = 1; cell <= mesh.ElementCount; cell++)
        {
            if (
                cell == mesh.ElementCount
                || mesh.Materials[cell] != mesh.Materials[first]
                || Math.Abs(mesh.BoundsOf(cell).Size.X / mesh.BoundsOf(first).Size.X - 1) > 1e-6
            )
            {
                yield return (first, cell - first);
                first = cell;
            }
        }
    }

    public override (int Node, double Value, Vec Gradient)[] Basis(MeshPoint point)
    {
        var (first, size) = (firstNodes[point.Element], Model.Mesh.BoundsOf(point.Element).Size.X);
        var at = point.Element - first + (1 + point.Xi.X) / 2;
        return
        [
            .. Cardinals
                .Select(values => new NevillePolynomialInterpolation([0, 1, 2, 3], values))
                .Select((cubic, index) => (first + index, cubic.Interpolate(at), new Vec(cubic.Differentiate(at) / size, 0))),
        ];
    }

    private static double[][] Diagonal(params double[] masses) =>
        [.. Cardinals.Select((row, index) => Array.ConvertAll(row, entry => 360 * entry * masses[index]))];

    /// <summary>Elimination within a band of three on each side meets only positive pivots.</summary>
    private static bool IsDefinite(List<Row> rows, int first)
    {
        double[][] band =
        [
            .. rows.Select(
                (row, index) =>
                    Enumerable
                        .Range(0, 4)
                        .Select(offset => index + offset < rows.Count ? row[first + index + offset] : 0)
                        .ToArray()
            ),
        ];
        for (var row = 0; row < band.Length; row++)
        {
            if (!(band[row][0] > 0))
            {
                return false;
            }

            for (var below = 1; below < 4 && row + below < band.Length; below++)
            {
                for (var column = below; column < 4; column++)
                {
                    band[row + below][column - below] -= band[row][below] / band[row][0] * band[row][column];
                }
            }
        }

        return true;
    }

    private void Lump(int first, int count, double mass)
    {
        for (var node = first + 4; node <= first + count - 4; node++)
        {
            Mass[node] += mass * Row.Of(node);
        }

        foreach (var (end, inwards) in new[] { (first, 1), (first + count, -1) })
        {
            var condition = Model
                .Mesh.BoundaryFaces.Where(face => face.Element + face.Side == end)
                .Select(face => Model.Boundaries[face.Boundary])
                .FirstOrDefault();
            var block =
                condition is null or DrivenBoundary or { Dissipates: true } ? General
                : condition.Fixes(Phase) ? Held
                : Loose;
            int[] near = [end, end + inwards, end + 2 * inwards, end + 3 * inwards];
            foreach (var (node, row) in near.Zip(block))
            {
                Mass[node] += mass / 360 * Row.Of(near, row);
            }
        }
    }
}
