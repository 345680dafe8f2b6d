using System.Numerics;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.Transient;

/// <summary>
/// A tile's memory variables, for attenuation and matched layers. Each stage of a step has its own, so that a stage applies
/// the same lossy operator to its own input.
/// </summary>
internal sealed class TileMemory<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Tile<T> tile;
    private readonly T[] gains;
    private readonly ElementMemory<T>[] inElements = [];

    /// <summary>A fluid's modulus is in its mass, so it relaxes at the nodes.</summary>
    private readonly AlignedArray<T>? defects;
    private readonly AlignedArray<T>[] atNodes = [];

    private TileMemory(TiledOperator<T> tiled, Tile<T> tile, Clock clock, double[]?[] weightedDefects)
    {
        this.tile = tile;
        var (model, stages) = (tiled.Model, Enumerable.Range(0, clock.Scheme.Stages));
        double[] exact = [.. model.Relaxation?.Rates.Select(rate => LowPass.Gain(rate, clock.Time.Step)) ?? []];
        gains = Array.ConvertAll(exact, T.CreateTruncating);
        if (tile.Kernel.MemoryLength(tile.Mechanisms, tile.StretchedAxes) is > 0 and var length)
        {
            var broadcast = AlignedArray.From<T>([
                .. exact.Take(tile.Mechanisms).SelectMany(gain => Enumerable.Repeat(gain, tile.Kernel.Lanes)),
            ]);
            var profiles =
                tile.StretchedAxes == 0
                    ? new AlignedArray<T>(0)
                    : new ElementPacker<T>(model, tiled.Reference, tile.Layout).LayerProfiles(
                        model.Layers!,
                        clock.Time.Step,
                        tiled.Scales.Stiffness(tile.Phase)
                    );
            inElements =
            [
                .. stages.Select(_ => new ElementMemory<T>(
                    new AlignedArray<T>(length * tile.Batches.Count),
                    broadcast,
                    tile.StretchedAxes,
                    profiles
                )),
            ];
        }

        if (Array.Exists(weightedDefects, weighted => weighted is not null))
        {
            defects = AlignedArray.From<T>([
                .. weightedDefects.SelectMany(weighted =>
                    (weighted ?? new double[tile.Layout.NodeCount]).Select(
                        (sum, node) => sum * double.CreateTruncating(tile.InverseMass.Span[node]) / tiled.Scales.Mass(tile.Phase)
                    )
                ),
            ]);
            atNodes = [.. stages.Select(_ => new AlignedArray<T>(defects.Length))];
        }
    }

    /// <summary>Where fluids of different Q meet, a node's defect is their mean, weighted by mass.</summary>
    public static TileMemory<T>[] Of(TiledOperator<T> tiled, Clock clock)
    {
        var model = tiled.Model;
        var own = Enumerable
            .Range(0, model.Relaxation?.Rates.Length ?? 0)
            .Select(mechanism =>
                tiled
                    .Tiles.Select(tile =>
                        tile.Phase == Phase.Fluid
                        && tile.Layout.Elements.Any(element => model.MaterialOf(element).Typical.Quality is not null)
                            ? new ElementPacker<T>(model, tiled.Reference, tile.Layout).Mass(
                                (medium, _) => model.FluidFit(medium)?.Defects[mechanism] ?? 0
                            )
                            : null
                    )
                    .ToArray()
            )
            .ToList();
        return
        [
            .. tiled.Tiles.Select(tile => new TileMemory<T>(
                tiled,
                tile,
                clock,
                [.. own.Select(parts => tiled.Assemble(tile, parts))]
            )),
        ];
    }

    public void Archive(StateArchive archive)
    {
        Array.ForEach(inElements, memory => archive.AddPacked(memory.State, tile.Layout.Elements.Length, tile.Kernel.Lanes));
        Array.ForEach(atNodes, memory => archive.Add(memory.Span));
    }

    public ElementMemory<T>? InElements(int stage) => inElements.Length > 0 ? inElements[stage] : null;

    public void Relax(NodeRange range, int stage, AlignedArray<T> forces)
    {
        if (defects is not null)
        {
            tile.Nodes.Relax(range, forces, defects, gains, atNodes[stage]);
        }
    }
}
