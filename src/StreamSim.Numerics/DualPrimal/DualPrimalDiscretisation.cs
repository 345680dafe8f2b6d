using StreamSim.Numerics.Blocks;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.DualPrimal;

/// <summary>A fluid on a coarse and a fine staggered grid, of which the fine one takes two steps for one.</summary>
public sealed class DualPrimalDiscretisation : Discretisation
{
    private const int CellsPerBlock = 8192;

    private readonly WaveModel model;
    private readonly StaggeredGrid grid;
    private readonly int[][] blocks;

    public DualPrimalDiscretisation(WaveModel model)
    {
        var cutter = new BlockCutter(model.Mesh);
        (this.model, grid) = (model, new StaggeredGrid(model));
        blocks =
        [
            .. Enumerable
                .Range(0, model.Mesh.ElementCount)
                .GroupBy(grid.IsFine)
                .SelectMany(side => cutter.Cut([.. side], 1 + side.Count() / CellsPerBlock)),
        ];
    }

    public override int TileCount => blocks.Length;

    public override long Unknowns => grid.Unknowns.Count;

    /// <summary>
    /// The coarse step at which the Courant number of either side reaches one, by Gershgorin's bound on its pressures. That is
    /// exact for a uniform fluid.
    /// </summary>
    public double StableStep =>
        grid
            .Unknowns.Where(unknown => unknown.Axis is null)
            .Min(pressure =>
                (pressure.IsFine ? 4 : 2)
                / Math.Sqrt(
                    pressure.Forces.Terms.Sum(term =>
                        Math.Abs(term.Weight)
                        * grid.Unknowns[term.Variable].Forces.Terms.Sum(next => Math.Abs(next.Weight))
                        / grid.Unknowns[term.Variable].Mass
                    ) / pressure.Mass
                )
            );

    public override ISolver Start(Experiment experiment, PointLocator locator) =>
        new DualPrimalStep(grid, new(blocks, experiment), experiment).Build(model, locator);
}
