using System.Numerics;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.Transient;

/// <summary>What <see cref="TileMemory{T}"/> needs of one model at one time step, on one tile.</summary>
internal sealed class MemoryCoefficients<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private MemoryCoefficients(TiledOperator<T> tiled, Tile<T> tile, Clock clock, double[]?[] weightedDefects)
    {
        var model = tiled.Model;
        Gains = [.. model.Relaxation?.Rates.Select(rate => LowPass.Gain(rate, clock.Time.Step)) ?? []];
        Profiles =
            tile.StretchedAxes == 0
                ? new AlignedArray<T>(0)
                : new ElementPacker<T>(model, tiled.Reference, tile.Layout).LayerProfiles(
                    model.Layers!,
                    clock.Time.Step,
                    tiled.Scales.Stiffness(tile.Phase)
                );
        if (Array.Exists(weightedDefects, weighted => weighted is not null))
        {
            Defects = AlignedArray.From<T>([
                .. weightedDefects.SelectMany(weighted =>
                    (weighted ?? new double[tile.Layout.NodeCount]).Select(
                        (sum, node) => sum * double.CreateTruncating(tile.InverseMass.Span[node]) / tiled.Scales.Mass(tile.Phase)
                    )
                ),
            ]);
        }
    }

    /// <summary>Of each relaxation mechanism.</summary>
    public double[] Gains { get; }

    /// <summary>As <see cref="ElementMemory{T}.Profiles"/>.</summary>
    public AlignedArray<T> Profiles { get; }

    /// <summary>A fluid's modulus is in its mass, so it relaxes at the nodes. Null if it has no losses.</summary>
    public AlignedArray<T>? Defects { get; }

    /// <summary>Where fluids of different Q meet, a node's defect is their mean, weighted by mass.</summary>
    public static MemoryCoefficients<T>[] Of(TiledOperator<T> tiled, Clock clock)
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
            .. tiled.Tiles.Select(tile => new MemoryCoefficients<T>(
                tiled,
                tile,
                clock,
                [.. own.Select(parts => tiled.Assemble(tile, parts))]
            )),
        ];
    }
}
