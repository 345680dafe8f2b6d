using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.Transient;

/// <summary>
/// The forces −C u_t of absorbing sides, impedance walls and sponges, centred in time so that they are stable at any step:
/// (M + Δt C / 2) a = f − C (uⁿ − uⁿ⁻¹) / Δt. Each tile adds its own part of the right side; the left needs the total C.
/// </summary>
internal sealed class TileDamping<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Tile<T> tile;
    private readonly AlignedArray<T>? drag;
    private readonly (int Node, Matrix3 Matrix)[] dashpots;

    /// <summary>M (M + Δt C / 2)⁻¹ at the nodes with dashpots, in order.</summary>
    private readonly int[] heldNodes;
    private readonly Matrix3[] corrections;

    /// <summary>The coefficients are C / Δt in the solver's units: the tile's own part, and the total.</summary>
    private TileDamping(
        Tile<T> tile,
        double kick,
        double[]? ownDrag,
        double[]? totalDrag,
        Dictionary<int, Matrix3> own,
        Dictionary<int, Matrix3> total
    )
    {
        (this.tile, InverseMass) = (tile, tile.InverseMass);
        drag = ownDrag is null ? null : AlignedArray.From<T>(ownDrag);
        if (totalDrag is not null)
        {
            InverseMass = AlignedArray.From<T>([
                .. totalDrag.Select((c, node) => InverseAt(node) / (1 + kick / 2 * c * InverseAt(node))),
            ]);
        }

        dashpots = [.. own.Select(pair => (pair.Key, pair.Value))];
        heldNodes = [.. total.Keys.Order()];
        corrections = [.. heldNodes.Select(node => (Matrix3.Identity + kick / 2 * InverseAt(node) * total[node]).Inverse())];
    }

    /// <summary>The inverse mass with the sponge's part of Δt C / 2.</summary>
    public AlignedArray<T> InverseMass { get; }

    public static TileDamping<T>[] Of(TiledOperator<T> tiled, Clock clock)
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
        return
        [
            .. tiled.Tiles.Select(tile => new TileDamping<T>(
                tile,
                clock.Kick,
                drags[tile.Index],
                tiled.Assemble(tile, drags),
                dashpots[tile.Index],
                tiled.Assemble(tile, dashpots, (a, b) => a + b)
            )),
        ];
    }

    /// <summary>The matrix that turns a node's force into its acceleration.</summary>
    public Matrix3 Mobility(int node) =>
        InverseAt(node) * (Array.BinarySearch(heldNodes, node) is >= 0 and var index ? corrections[index] : Matrix3.Identity);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddForces(AlignedArray<T> forces, AlignedArray<T> increments)
    {
        if (drag is not null)
        {
            tile.Nodes.Drag(forces, drag, increments);
        }

        var stride = tile.Stride;
        Span<T> f = forces.Span,
            d = increments.Span;
        foreach (ref readonly var dashpot in dashpots.AsSpan())
        {
            var first = dashpot.Node * stride;
            NodeValues.Write(
                f,
                first,
                stride,
                NodeValues.Read<T>(f, first, stride) - dashpot.Matrix * NodeValues.Read<T>(d, first, stride)
            );
        }
    }

    /// <summary>Changes complete forces so that dividing them by the mass solves the centred equation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correct(NodeRange range, AlignedArray<T> forces)
    {
        var stride = tile.Stride;
        var f = forces.Span;
        var found = Array.BinarySearch(heldNodes, range.Start);
        for (var index = found < 0 ? ~found : found; index < heldNodes.Length && heldNodes[index] < range.End; index++)
        {
            NodeValues.Write(
                f,
                heldNodes[index] * stride,
                stride,
                corrections[index] * NodeValues.Read<T>(f, heldNodes[index] * stride, stride)
            );
        }
    }

    private double InverseAt(int node) => double.CreateTruncating(InverseMass.Span[node]);
}
