using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Eigenproblems;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Modes.Boundary;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Numerics.Modes.Plates;

/// <summary>
/// A Kirchhoff plate by boundary elements, with its inertia on constant cells (Ali and Rajakumar 2004, §7.4). An edge node has two
/// unknowns. Its two equations are taken a little outside the plate, where none is singular, and the twisting moment acts on the
/// deflection's slope along the edge, which takes in the corner forces.
/// </summary>
public sealed class PlateCells(BoundedBody body)
{
    private readonly BoundarySpace space = body.Space;
    private readonly Plate plate = (Plate)body.Medium;
    private readonly CellIntegrals cells = new(body.Cells!);

    public ModeProblem For(ModeRequest request)
    {
        var (edges, grid) = (2 * space.Nodes.Length, cells.Grid(body.Material, "y"));
        return new ModeProblem(
            edges + cells.Count,
            DensePencil.Bytes(edges + cells.Count),
            () => grid,
            parallel =>
            {
                var pairs = Assemble(parallel).Lowest(request.Count, hasOverdamped: false, parallel);
                var set = ModeSet.Of(pairs, mode => grid.Sample((cell, _, _) => mode[edges + cell]));
                return ThinPlateRange.Checked(set, plate).WithLossFactor(plate.LossFactor);
            }
        )
        {
            Resolves = cells.Resolves(body.Medium),
            Remedy = CellIntegrals.Remedy,
        };
    }

    private bool IsFree(int patch) => body.Walls[patch] == BoundaryCondition.Free;

    private DensePencil Assemble(ParallelOptions parallel)
    {
        var (edges, size, diameter) = (2 * space.Nodes.Length, 2 * space.Nodes.Length + cells.Count, body.Diameter);
        var starts = space.Patches.Select(patch => patch.At(new Vec(-1, 0)).Position).ToList();
        int[] next =
        [
            .. space
                .Patches.Select(patch => patch.At(new Vec(1, 0)).Position)
                .Select(end => starts.Index().MinBy(start => (start.Item - end).Length).Index),
        ];
        var inertia = new DenseMatrix(size, size);
        var stiffness = DenseMatrix.ByRows(size, size, parallel, (row, line) =>
        {
            var node = space.Nodes[Math.Min(row, edges - 1) / 2];
            var target =
                row < edges
                    ? node.Position + 0.6 * space.SizeOf(node.Patch) / (space.Degree + 1) * node.Normal
                    : cells.Centres[row - edges];
            var (kernel, scratch) = (
                new BendingKernel(4 * diameter, plate.Poisson, row < edges && row % 2 == 1 ? node.Normal : null),
                new List<Sample>()
            );
            for (var patch = 0; patch < next.Length; patch++)
            {
                AddPatch(patch, kernel, target, scratch, line);
                AddJoint(patch, next[patch], kernel, target, line);
            }

            line[row] += row < edges ? 0 : 1;
            cells.Visit(target, (cell, ray, area) =>
                inertia[row][edges + cell] += plate.Inertia / plate.Rigidity * kernel.Swept(ray).Dot(area)
            );
        });

        // The edge's unknowns are given little weight beside the cells', since they hold no energy.
        double UnitOf(int patch, int slot) =>
            100
            * Math.Pow(
                diameter,
                slot == 0
                    ? IsFree(patch)
                        ? 0
                        : -3
                    : body.Walls[patch] == BoundaryCondition.Rigid
                        ? -2
                        : -1
            );
        double[] units =
        [
            .. Enumerable.Range(0, size).Select(column => column < edges ? UnitOf(space.Nodes[column / 2].Patch, column % 2) : 1),
        ];
        return new DensePencil(stiffness, null, inertia, units, body.Scale)
        {
            ZeroBelow = body.Walls.Contains(BoundaryCondition.Rigid) ? 1e-4 : 0.05,
        };
    }

    /// <summary>
    /// A node's first unknown is W on a free edge, and otherwise V. Its second is Mₙ on a clamped edge, and otherwise ∂W/∂n.
    /// </summary>
    private void AddPatch(int patch, BendingKernel kernel, Vec target, List<Sample> scratch, Span<double> line)
    {
        const double Step = 1e-4;
        foreach (var sample in space.Cover(patch, target, 1e-6, scratch))
        {
            var (normal, values) = (sample.Area / sample.Size, sample.Along);
            var star = kernel.OnEdge(sample.Position - target, normal, new Vec(-normal.Y, normal.X));
            var (ahead, behind) = IsFree(patch)
                ? (space.Values(sample.Xi + new Vec(Step, 0)), space.Values(sample.Xi - new Vec(Step, 0)))
                : ([], []);
            for (int node = 0, first = 2 * patch * space.PerPatch; node < space.PerPatch; node++, first += 2)
            {
                var share = sample.Size * values[node];
                line[first] += IsFree(patch)
                    ? star.Shear * share - star.Twisting * sample.Weight * (ahead[node] - behind[node]) / (2 * Step)
                    : -star.W * share;
                line[first + 1] += (body.Walls[patch] == BoundaryCondition.Rigid ? star.Slope : -star.Bending) * share;
            }
        }
    }

    /// <summary>Where two patches meet, each one's deflection jumps to their mean, or to zero beside a support.</summary>
    private void AddJoint(int before, int after, BendingKernel kernel, Vec target, Span<double> line)
    {
        double Twisting(int patch, int end) =>
            space.Patches[patch].At(new Vec(end, 0)) is var point
                ? kernel
                    .OnEdge(point.Position - target, point.Area / point.Area.Length, point.Along / point.Along.Length)
                    .Twisting
                : 0;
        var (ending, starting) = (Twisting(before, 1), Twisting(after, -1));
        var shared = IsFree(before) && IsFree(after) ? (starting - ending) / 2 : 0;
        foreach (
            var (patch, end, weight) in new[] { (before, 1, shared + ending), (after, -1, shared - starting) }.Where(side =>
                IsFree(side.Item1)
            )
        )
        {
            foreach (var (node, value) in space.Values(new Vec(end, 0)).Index())
            {
                line[2 * (patch * space.PerPatch + node)] += weight * value;
            }
        }
    }
}
