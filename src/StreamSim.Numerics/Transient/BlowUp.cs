using System.Numerics;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.Transient;

internal static class BlowUp
{
    /// <summary>The place and the likely cause, for spectral elements.</summary>
    public static Diagnosis Describe<T>(TiledOperator<T> tiled, TileField<T>[] fields)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        static double Motion(TileField<T> field, int slot) =>
            Enumerable
                .Range(0, field.Tile.Layout.Points)
                .Sum(point =>
                    field.Tile.EntriesOf(field.Tile.Layout.NodeAt(slot, point), 0).Read<T>(field.Increments.Span).Length
                );
        var model = tiled.Model;
        return Describe(
            model,
            [.. fields.SelectMany(field => field.Tile.Layout.Elements.Select((element, slot) => (element, Motion(field, slot))))],
            worst =>
                worst >= model.InteriorElements
                    ? "an absorbing layer that is unstable in this medium: try pml.stable = true, or an absorbing side"
                    : CauseIn(model, worst, "a time step that is too long for that element: try a shorter time.step")
        );
    }

    /// <summary>The likely cause in an element: its losses if those can create energy, and otherwise the method's own.</summary>
    public static string CauseIn(WaveModel model, int element, string otherwise) =>
        model.Dimension > 1 && model.MaterialOf(element).Typical.Quality is { } quality && quality.Qp > quality.Qs
            ? "a time step that is too long for that element, or a qp so far above qs that it creates energy"
            : otherwise;

    /// <summary>Names the element that moves most, or the one in the middle of those that are no longer finite.</summary>
    public static Diagnosis Describe(WaveModel model, List<(int Element, double Size)> motion, Func<int, string> causeIn)
    {
        var mesh = model.Mesh;
        var lost = motion.Where(pair => !double.IsFinite(pair.Size)).Select(pair => pair.Element).ToList();
        var middle = mesh.CentreOf(lost);
        var worst =
            lost.Count > 0
                ? lost.MinBy(element => (mesh.CentroidOf(element) - middle).Length)
                : motion.MaxBy(pair => pair.Size).Element;
        return new Diagnosis(
            lost.Count > 0 ? 1e290 * lost.Count : motion.Max(pair => pair.Size),
            $"It is worst in the {mesh.Describe(worst)}, in \"{model.MaterialOf(worst).Name}\". The likely cause is {causeIn(worst)}"
        );
    }
}
