using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Tiles;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.LocalStepping;

/// <summary>
/// The passes that follow the forces of a coarse step, on one partition's tiles: the solids' first, since their motion loads
/// the fluids. A pass whose tiles touch no other partition, anywhere in the model, needs no exchange.
/// </summary>
internal sealed class PartitionFilter<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly TileFilter<T>[] all;
    private readonly TileStepper<T>[] wet;
    private readonly (FilterPass Pass, Level[] Levels)[] passes;
    private int current = -1;

    /// <param name="owners">The partition of each tile of the model.</param>
    public PartitionFilter(TiledOperator<T> tiled, TileStepper<T>[] tiles, int[] owners)
    {
        all = [.. tiles.Select(tile => tile.Filter).OfType<TileFilter<T>>()];
        wet = Array.FindAll(tiles, tile => tile.State.Tile.IsWet);
        bool IsBorder(Tile<T> tile) => tile.Neighbours.Any(other => owners[other] != owners[tile.Index]);
        IEnumerable<(FilterPass, Level[])> PassesOf(Phase phase)
        {
            var (everywhere, own) = (
                Array.FindAll(tiled.Tiles, tile => tile.Phase == phase),
                Array.FindAll(all, filter => filter.Tile.Phase == phase)
            );
            var finest = everywhere.Select(tile => tile.Level).DefaultIfEmpty().Max();
            Level[] levels =
            [
                .. Enumerable
                    .Range(0, finest + 1)
                    .Select(level => new Level(
                        Array.FindAll(own, filter => filter.Tile.Level >= level && IsBorder(filter.Tile)),
                        Array.FindAll(own, filter => filter.Tile.Level >= level && !IsBorder(filter.Tile)),
                        Array.FindAll(own, filter => filter.Reach >= level),
                        Array.Exists(everywhere, tile => tile.Level >= level && IsBorder(tile))
                    )),
            ];
            var follows = phase == Phase.Fluid && tiled.HasFineWetSolid;
            return FilterPass
                .Of(phase, finest)
                .Prepend(new FilterPass(phase, 0, 0))
                .Skip(follows ? 0 : 1)
                .Select(pass => (pass, levels));
        }

        passes = tiled.Levels is null ? [] : [.. PassesOf(Phase.Solid), .. PassesOf(Phase.Fluid)];
    }

    /// <summary>Whether a pass has the current exchange.</summary>
    public bool IsUnderWay => current >= 0;

    public void Reset() => current = -1;

    /// <summary>
    /// Runs the passes up to the next one that needs an exchange. Returns whether the step is complete instead.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Proceed(Workspace<T> workspace)
    {
        while (++current < passes.Length)
        {
            if (passes[current].Levels[passes[current].Pass.Level].Crosses)
            {
                return false;
            }

            ComputeBorder(workspace);
            ComputeInterior(workspace);
            Finish(workspace);
        }

        foreach (var filter in all)
        {
            filter.Drift();
        }

        Reset();
        return true;
    }

    /// <summary>Returns the coarsest level that has posted forces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int ComputeBorder(Workspace<T> workspace)
    {
        var (pass, levels) = passes[current];
        foreach (var tile in pass.Level == 0 ? wet : [])
        {
            tile.Filter!.PostMotion(workspace.Forces);
        }

        Compute(pass, levels[pass.Level].Border, workspace);
        return pass.Level;
    }

    public void ComputeInterior(Workspace<T> workspace) =>
        Compute(passes[current].Pass, passes[current].Levels[passes[current].Pass.Level].Inner, workspace);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Finish(Workspace<T> workspace)
    {
        var (pass, levels) = passes[current];
        foreach (var tile in pass.Level == 0 ? wet : [])
        {
            if (tile.State.Tile.Phase == Phase.Fluid)
            {
                tile.Filter!.FollowSolid(tile.Coupling, tile.Memory, workspace.Forces);
            }
        }

        foreach (var filter in pass.Level == 0 ? [] : levels[pass.Level].Reached)
        {
            filter.FinishSharedNodes(pass.Level, workspace.Forces);
        }

        foreach (var (term, source) in pass.Folds)
        {
            foreach (var filter in levels[term].Reached)
            {
                filter.Fold(term, source);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Compute(FilterPass pass, TileFilter<T>[] filters, Workspace<T> workspace)
    {
        foreach (var filter in pass.Level == 0 ? [] : filters)
        {
            filter.ComputeElements(pass, workspace);
        }
    }

    /// <summary>The tiles that a level computes, and those whose nodes it reaches.</summary>
    private sealed record Level(TileFilter<T>[] Border, TileFilter<T>[] Inner, TileFilter<T>[] Reached, bool Crosses);
}
