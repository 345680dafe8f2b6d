using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Eigenproblems;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Numerics.Modes.Boundary;

/// <summary>
/// A cavity's modes as the wavenumbers at which its boundary equations are singular (Ali and Rajakumar 2004, §6.4), with no points inside.
/// A true mode's layers give no field outside, and that tells it from the false roots of a real kernel and from the outside's resonances.
/// </summary>
/// <param name="isSeries">
/// Whether the matrices come from multiple reciprocity, rather than from Helmholtz's kernel each time.
/// </param>
/// <param name="highest">About the wavenumber of the last mode.</param>
public sealed class DeterminantSearch(BoundedBody body, bool isSeries, double highest)
{
    private readonly BoundarySpace space = body.Space;

    private ShapeGrid Grid => field ??= body.Grid();

    /// <summary>Where the search gives up.</summary>
    private double Last =>
        isSeries ? Math.Min(ReciprocitySeries.MostPhase / body.Diameter, 1.5 * highest + Soft) : 3 * highest + Soft;

    /// <summary>Walls that are held raise every wavenumber by up to this.</summary>
    private double Soft => space.Nodes.Where((_, node) => body.IsHeld(node)).Sum(node => node.Area) * Math.PI / 2 / body.Volume;

    public ModeProblem For(ModeRequest request) =>
        new(
            space.Nodes.Length,
            (280 + (isSeries ? 8 * ReciprocitySeries.TermsFor(Last * body.Diameter) : 0)) * Math.Pow(space.Nodes.Length, 2),
            () => Grid,
            parallel => Solve(request, parallel)
        );

    private double UnitOf(int node) => 4 / space.SizeOf(space.Nodes[node].Patch);

    private ModeSet Solve(ModeRequest request, ParallelOptions parallel)
    {
        var (last, step) = (Last, 0.7 / body.Diameter);
        var probed = new List<ProbedRoot>();
        var found = new List<ProbedRoot>();
        var scan = new RootScan(
            isSeries ? new ReciprocitySeries(body, last, Assemble(0, parallel), UnitOf, parallel).At : k => Assemble(k, parallel),
            parallel
        );
        var probes = Enumerable
            .Range(0, 60)
            .Select(index => space.Nodes[index * (long)space.Nodes.Length / 60])
            .Select(node => (node.Position, Offset: Math.Min(space.SizeOf(node.Patch), 1 / last) * node.Normal))
            .SelectMany(node => new[] { node.Position + node.Offset, node.Position - node.Offset })
            .ToLookup(point => (int)Math.Round(2 * space.Winding(point)));
        foreach (var (end, roots) in scan.From(0.15 / body.Diameter, step).TakeWhile(interval => interval.End < last + step))
        {
            probed.AddRange(roots.Where(root => root.Omega.Real < last).Select(root => Probe(root, probes[0], probes[2])));
            found = RootSieve.TrueModes(probed);
            if (found.Count(root => root.Wavenumber < end) >= request.Count)
            {
                break;
            }
        }

        var speed = body.Medium.SlowestSpeed;
        var reach = found.Count >= request.Count ? 1.001 * found[request.Count - 1].Wavenumber : last;
        var doubtful = probed
            .Where(root => root.Wavenumber < reach && root.Leak / RootSieve.MostLeak is > 0.5 and < 1.5)
            .Select(root => root.Wavenumber)
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();
        return new ModeSet(
            found.ConvertAll(mode => new Mode(speed * mode.Wavenumber, mode.Root.Residual, () => ShapeOf(mode.Root))),
            scan.ZerosAt(0.1 / body.Diameter),
            $"only {found.Count} modes were found below {speed * last / (2 * Math.PI):G4} Hz; "
                + (isSeries ? "the series loses its digits at high frequencies, so use determinant-search" : "refine the surface")
        )
        {
            Doubt = double.IsFinite(doubtful)
                ? $"a root at {speed * doubtful / (2 * Math.PI):G4} Hz is hard to tell from a false one; refine the surface"
                : null,
        };
    }

    /// <summary>The columns of H where the pressure is free, and of −G where it is held.</summary>
    private ComplexMatrix Assemble(Complex k, ParallelOptions parallel)
    {
        var (size, green) = (space.Nodes.Length, new Green(space.Dimension, k, body.Diameter));
        var matrix = new ComplexMatrix(size, size);
        LayerPotentials.Each(space, green, size, parallel, (row, layers) =>
        {
            layers.Clear();
            var still = layers.Add(space.Nodes[row].Position, 1, space.FinestAtNodes);
            layers.Double[row] -= still;
            for (var column = 0; column < size; column++)
            {
                matrix[row][column] = body.IsHeld(column) ? -UnitOf(column) * layers.Single[column] : layers.Double[column];
            }
        });
        return matrix;
    }

    private (Complex[] P, Complex[] Q) FieldOf(Eigenpair root) =>
        (
            [.. root.Vector.Select((value, node) => body.IsHeld(node) ? 0 : value)],
            [.. root.Vector.Select((value, node) => body.IsHeld(node) ? UnitOf(node) * value : 0)]
        );

    /// <summary>Gives the layers' field at a point, and by how much the static kernel falls short of one there.</summary>
    private Func<Vec, (Complex Value, double Missing)> Layers(Eigenpair root)
    {
        var (layers, (p, q)) = (
            new LayerPotentials(space, new Green(space.Dimension, root.Omega.Real, 2 * body.Diameter)),
            FieldOf(root)
        );
        return point =>
        {
            layers.Clear();
            var still = layers.Add(point, 1, 0.02);
            return (ComplexKernel.Dot(layers.Single, q) - ComplexKernel.Dot(layers.Double, p), 1 + still);
        };
    }

    /// <summary>The fields are scaled so that their lengths are root mean squares.</summary>
    private ProbedRoot Probe(Eigenpair root, IEnumerable<Vec> outside, IEnumerable<Vec> inside)
    {
        var layers = Layers(root);
        MathNet.Numerics.LinearAlgebra.Vector<Complex> FieldAt(IEnumerable<Vec> points)
        {
            var values = CreateVector.DenseOfEnumerable(points.Select(point => layers(point).Value).DefaultIfEmpty());
            return values / Math.Sqrt(values.Count);
        }

        return new ProbedRoot(root, FieldAt(outside), FieldAt(inside), IsEcho(root));
    }

    /// <summary>Where a true and a false root of the real series meet, they become a conjugate pair with one shape.</summary>
    private bool IsEcho(Eigenpair root) =>
        isSeries && root.Omega.Imaginary < -1e-5 * root.Omega.Real && ComplexKernel.Dot(root.Vector, root.Vector).Magnitude > 0.5;

    /// <summary>The nearest node's pressure makes up what the quadrature misses next to a wall.</summary>
    private Complex[] ShapeOf(Eigenpair root)
    {
        var (layers, pressures, known) = (Layers(root), FieldOf(root).P, new Dictionary<Vec, Complex>());
        Complex At(Vec point)
        {
            var (value, missing) = layers(point);
            if (Math.Abs(missing) > 1e-4 && space.Nodes.MinBy(node => (node.Position - point).Length).Patch is var patch)
            {
                value += missing * space.ValueAt(patch, space.Patches[patch].Nearest(point), pressures);
            }

            return known[point] = value;
        }

        return Grid.Sample(
            (cell, point, _) =>
                Grid.PositionOf(cell, point) is var position && known.TryGetValue(position, out var value) ? value : At(position)
        );
    }
}
