using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.Transient;

internal static class BlowUp
{
    /// <summary>
    /// The element that moves most, or the one in the middle of those that are no longer finite, and the likely cause there.
    /// </summary>
    public static Diagnosis Describe<T>(TiledOperator<T> tiled, TileField<T>[] fields)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var (model, mesh) = (tiled.Model, tiled.Model.Mesh);
        var motion = fields
            .SelectMany(field =>
                field.Tile.Layout.Elements.Select(
                    (element, slot) =>
                        (
                            Element: element,
                            Size: Enumerable
                                .Range(0, field.Tile.Layout.Points)
                                .Sum(point =>
                                    field
                                        .Tile.EntriesOf(field.Tile.Layout.NodeAt(slot, point), 0)
                                        .Read<T>(field.Increments.Span)
                                        .Length
                                )
                        )
                )
            )
            .ToList();
        var lost = motion.Where(pair => !double.IsFinite(pair.Size)).Select(pair => pair.Element).ToList();
        var middle = lost.Aggregate(default(Vec), (sum, element) => sum + mesh.CentroidOf(element)) / lost.Count;
        var worst =
            lost.Count > 0
                ? lost.MinBy(element => (mesh.CentroidOf(element) - middle).Length)
                : motion.MaxBy(pair => pair.Size).Element;
        var material = model.MaterialOf(worst);
        var text =
            $"It is worst in the {mesh.Describe(worst)}, in \"{material.Name}\". The likely cause is "
            + (
                worst >= model.InteriorElements
                    ? "an absorbing layer that is unstable in this medium: try pml.stable = true, or an absorbing side"
                : material.Typical.Quality is { } quality && quality.Qp > quality.Qs
                    ? "a time step that is too long for that element, or a qp so far above qs that it creates energy"
                : "a time step that is too long for that element: try a shorter time.step"
            );
        return new Diagnosis(lost.Count > 0 ? 1e290 * lost.Count : motion.Max(pair => pair.Size), text);
    }
}
