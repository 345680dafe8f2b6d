using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Eigenproblems;

namespace StreamSim.Numerics.Modes.Boundary;

/// <summary>
/// A fluid or a solid by static boundary elements, with its inertia on constant cells (Ali and Rajakumar 2004, §7.3). The boundary's
/// unknowns are kept, since with rigid walls they cannot be eliminated.
/// </summary>
public sealed class InternalCells(BoundedBody body)
{
    private readonly CellIntegrals cells = new(body.Cells!);

    public ModeProblem For(ModeRequest request)
    {
        var (nodes, count) = (body.Space.Nodes.Length, body.Components);
        var grid = cells.Grid(body.Material, body.Motions) with { IsComplex = Array.Exists(body.Walls, wall => wall.Dissipates) };
        return new ModeProblem(
            count * (nodes + cells.Count),
            DensePencil.Bytes(count * (nodes + cells.Count)),
            () => grid,
            parallel =>
            {
                var system = new StaticSystem(body, cells.Centres, parallel);
                var inertia = new DenseMatrix(system.Size, system.Size);
                Parallel.For(0, system.Points.Length, parallel, row =>
                    cells.Visit(system.Points[row], (cell, ray, area) =>
                        system.Add(inertia, row, nodes + cell, body.Medium.Inertia * system.Kernel.Swept(ray, area))
                    )
                );
                var pencil = system.PencilOf(system.ApplyWalls(inertia), inertia);
                return ModeSet.Of(pencil.Lowest(request.Count, request.HasOverdamped, parallel), mode =>
                    grid.Sample((cell, _, component) => mode[(nodes + cell) * count + component])
                );
            }
        )
        {
            Resolves = cells.Resolves(body.Medium),
            Remedy = CellIntegrals.Remedy,
        };
    }
}
