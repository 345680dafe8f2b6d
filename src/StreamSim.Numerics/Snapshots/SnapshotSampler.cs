using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.Snapshots;

/// <summary>Interpolates tiles' fields onto a <see cref="SnapshotGrid"/>.</summary>
internal sealed class SnapshotSampler<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly TiledOperator<T> tiled;
    private readonly double unit;

    /// <summary>The value of each basis polynomial at each point along an edge.</summary>
    private readonly double[][] basis;

    public SnapshotSampler(TiledOperator<T> tiled, SnapshotPlan plan, double unit)
    {
        (this.tiled, this.unit) = (tiled, unit);
        basis = Array.ConvertAll(BoxMesher.Divide(-1, 1, plan.PointsPerEdge - 1), tiled.Reference.Rule.Values);
        Grid = SnapshotGrid.Of(plan, tiled.Model, tiled.Map.Tiles.SelectMany(inTile => inTile), Quantity.Displacement);
    }

    public SnapshotGrid Grid { get; }

    public SnapshotPiece Sample(TileField<T> field, int member)
    {
        var (tile, model, fields) = (field.Tile, tiled.Model, Grid.Fields.Count);
        var (edge, points) = (tiled.Reference.Rule.Count, Axes.Power(basis.Length, model.Dimension));
        var elements = tile.Layout.Elements[0] < model.InteriorElements ? tile.Layout.Elements.Length : 0;
        var (values, scale) = (new float[elements * points * fields], unit * tiled.Scales.Field(tile.Phase));
        var components = model.Components(tile.Phase);
        var size = Axes.Power(Math.Max(edge, basis.Length), model.Dimension);
        var (current, next) = (new double[size], new double[size]);
        for (var index = 0; index < elements * components; index++)
        {
            var (slot, component) = Math.DivRem(index, components);
            for (var point = 0; point < tile.Layout.Points; point++)
            {
                current[point] = double.CreateTruncating(field.Values.Span[tile.EntryAt(slot, point, component) + member]);
            }

            for (
                int axis = 0, lines = tile.Layout.Points / edge;
                axis < model.Dimension;
                axis++, lines = lines * basis.Length / edge
            )
            {
                Resample(current, next, lines);
                (current, next) = (next, current);
            }

            var first = slot * points * fields + component + (tile.Phase == Phase.Solid ? fields - components : 0);
            for (var point = 0; point < points; point++)
            {
                values[first + point * fields] = (float)(scale * current[point]);
            }
        }

        return new SnapshotPiece(member * tiled.Tiles.Length + tile.Index, values);
    }

    /// <summary>
    /// Interpolates along the fastest axis and makes that the slowest, so the order is restored after the last axis.
    /// </summary>
    private void Resample(double[] source, double[] target, int lines)
    {
        for (var i = 0; i < basis.Length; i++)
        {
            var weights = basis[i];
            for (var line = 0; line < lines; line++)
            {
                var sum = 0.0;
                for (var j = 0; j < weights.Length; j++)
                {
                    sum += weights[j] * source[line * weights.Length + j];
                }

                target[i * lines + line] = sum;
            }
        }
    }
}
