using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.LocalStepping;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.Transient;

/// <summary>What <see cref="TileDamping{T}"/> needs of one model at one time step, on one tile.</summary>
internal sealed class DampingCoefficients<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int[] heldNodes;

    /// <summary>The coefficients are C / Δt in the solver's units: the tile's own part, and the total.</summary>
    private DampingCoefficients(
        Tile<T> tile,
        double kick,
        double[]? ownDrag,
        double[]? totalDrag,
        Dictionary<int, Matrix3> own,
        Dictionary<int, Matrix3> total
    )
    {
        (InverseMass, HasPlainMass) = (tile.InverseMass, totalDrag is null);
        Drag = ownDrag is null ? null : AlignedArray.From<T>(ownDrag);
        if (totalDrag is not null)
        {
            InverseMass = AlignedArray.From<T>([
                .. totalDrag.Select((c, node) => InverseAt(node) / (1 + kick / 2 * c * InverseAt(node))),
            ]);
        }

        Dashpots = [.. own.Select(pair => (pair.Key, pair.Value))];
        heldNodes = [.. total.Keys.Order()];
        Corrections =
        [
            .. heldNodes.Select(node => (node, (Matrix3.Identity + kick / 2 * InverseAt(node) * total[node]).Inverse())),
        ];
    }

    /// <summary>The inverse mass with the sponge's part of Δt C / 2.</summary>
    public AlignedArray<T> InverseMass { get; }

    public bool HasPlainMass { get; }

    /// <summary>The sponge's C at each node; null if there is none.</summary>
    public AlignedArray<T>? Drag { get; }

    public (int Node, Matrix3 Matrix)[] Dashpots { get; }

    /// <summary>M (M + Δt C / 2)⁻¹ at the nodes that have dashpots in any tile.</summary>
    public (int Node, Matrix3 Matrix)[] Corrections { get; }

    public static DampingCoefficients<T>[] Of(TiledOperator<T> tiled, Clock clock)
    {
        var model = tiled.Model;
        double Factor(Tile<T> tile) => 1 / (tiled.Scales.Stiffness(tile.Phase) * clock.Time.Step);
        double[]?[] drags =
        [
            .. tiled.Tiles.Select(tile =>
                tile.Layout.Elements[0] >= model.InteriorElements
                && model.Layers is { } layers
                && layers.Sides.Any(side => side.Drag > 0)
                    ? new ElementPacker<T>(model, tiled.Reference, tile.Layout).Mass(
                        (_, position) => Factor(tile) * layers.DragAt(position)
                    )
                    : null
            ),
        ];
        Dictionary<int, Matrix3>[] dashpots =
        [
            .. tiled.Tiles.Select(tile =>
                tiled
                    .Faces[tile.Index]
                    .GroupBy(face => model.Boundaries[face.Boundary])
                    .Where(faces => faces.Key.Damping(model.MaterialOf(tile.Layout.Elements[0]).Typical, Vec.Unit(0)) is not null)
                    .SelectMany(faces =>
                        tiled.Integrate(
                            tile,
                            faces.Select(face => (face.Element, face.Side)),
                            (medium, area) => Factor(tile) * area.Length * faces.Key.Damping(medium, area / area.Length)!.Value,
                            (a, b) => a + b
                        )
                    )
                    .AggregateBy(pair => pair.Key, default(Matrix3), (sum, pair) => sum + pair.Value)
                    .ToDictionary()
            ),
        ];
        double Implicit(int tile) => tiled.Tiles[tile].Level > 0 ? LevelLadder.ImplicitDamping : 1;
        double[]?[] implicitDrags =
        [
            .. drags.Select((own, tile) => own is null ? null : Array.ConvertAll(own, c => Implicit(tile) * c)),
        ];
        Dictionary<int, Matrix3>[] implicitDashpots =
        [
            .. dashpots.Select((own, tile) => own.ToDictionary(pair => pair.Key, pair => Implicit(tile) * pair.Value)),
        ];
        return
        [
            .. tiled.Tiles.Select(tile => new DampingCoefficients<T>(
                tile,
                clock.Kick,
                drags[tile.Index],
                tiled.Assemble(tile, implicitDrags),
                dashpots[tile.Index],
                tiled.Assemble(tile, implicitDashpots, (a, b) => a + b)
            )),
        ];
    }

    /// <summary>The matrix that turns a node's force into its acceleration.</summary>
    public Matrix3 Mobility(int node) =>
        InverseAt(node)
        * (Array.BinarySearch(heldNodes, node) is >= 0 and var index ? Corrections[index].Matrix : Matrix3.Identity);

    private double InverseAt(int node) => double.CreateTruncating(InverseMass.Span[node]);
}
