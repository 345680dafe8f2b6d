using StreamSim.Cases.Inputs;
using StreamSim.Cli.Terminal;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Cli.Plots;

/// <summary>Slices as users choose them and read of them.</summary>
internal static class Slices
{
    /// <param name="choice">Such as y=1200; without one, a 3D model is cut across y through a point of interest.</param>
    public static Slice Of(int dimension, Box bounds, string? choice, Vec? interest)
    {
        var (axis, level) =
            choice is null ? (1, (interest ?? 0.5 * (bounds.Min + bounds.Max)).Y)
            : dimension == 2 ? throw new UsageException("--slice is for 3D models")
            : choice.Split('=') is [var name and ("x" or "y" or "z"), var text] && Quantities.Length(text) is { } value
                ? (name[0] - 'x', value)
            : throw new UsageException($"--slice needs an axis and a place, such as y=1200, not \"{choice}\"");
        var slice = Slice.Through(dimension, bounds, axis, level);
        return choice is null || Math.Abs(slice.Level - level) <= 2e-7 * bounds.Size[axis]
            ? slice
            : throw new UsageException(
                $"the model spans {"xyz"[axis]} from {bounds.Min[axis]:G7} to {bounds.Max[axis]:G7}, so {choice} misses it"
            );
    }

    /// <summary>The unit in which lengths are shown.</summary>
    public static (double Factor, string Unit) Length(this Slice slice) =>
        Format.Prefixed(Math.Max(slice.Bounds.Size[slice.Horizontal], slice.Bounds.Size[slice.Vertical]) / 2, "m");

    public static string Remark(this Slice slice) => slice.Dimension == 2 ? "" : $"slice at {slice.Place()}";

    public static string Place(this Slice slice) => $"{"xyz"[slice.Across]} = {Format.Si(slice.Level, "m")}";

    public static string Label(this Slice slice, int axis) => $"{Axes.Letters(slice.Dimension)[axis]} ({slice.Length().Unit})";
}
