using StreamSim.Cases.Inputs;
using StreamSim.Cli.Terminal;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Cli.Plots;

/// <summary>The plane that a picture shows: the whole of a 2D model, or a cut across one axis of a 3D one.</summary>
/// <param name="Across">The axis that it is normal to, which for a 2D model is the unused third one.</param>
internal sealed record Slice(int Dimension, int Across, double Level, Box Bounds)
{
    public int Horizontal => Across == 0 ? 1 : 0;

    public int Vertical => Across == 2 ? 1 : 2;

    /// <summary>The unit in which lengths are shown.</summary>
    public (double Factor, string Unit) Length =>
        Format.Prefixed(Math.Max(Bounds.Size[Horizontal], Bounds.Size[Vertical]) / 2, "m");

    public string Remark => Dimension == 2 ? "" : $"slice at {"xyz"[Across]} = {Format.Si(Level, "m")}";

    /// <param name="choice">Such as y=1200; without one, a 3D model is cut across y through a point of interest.</param>
    public static Slice Of(int dimension, Box bounds, string? choice, Vec? interest)
    {
        if (dimension == 2)
        {
            return choice is null ? new Slice(2, 2, 0, bounds) : throw new UsageException("--slice is for 3D models");
        }

        var (axis, level) =
            choice is null ? (1, (interest ?? 0.5 * (bounds.Min + bounds.Max)).Y)
            : choice.Split('=') is [var name and ("x" or "y" or "z"), var text] && Quantities.Length(text) is { } value
                ? (name[0] - 'x', value)
            : throw new UsageException($"--slice needs an axis and a place, such as y=1200, not \"{choice}\"");
        var inset = 1e-7 * bounds.Size[axis];
        return level >= bounds.Min[axis] - inset && level <= bounds.Max[axis] + inset
            ? new Slice(3, axis, Math.Clamp(level, bounds.Min[axis] + inset, bounds.Max[axis] - inset), bounds)
            : throw new UsageException(
                $"the model spans {"xyz"[axis]} from {bounds.Min[axis]:G7} to {bounds.Max[axis]:G7}, so {choice} misses it"
            );
    }

    public string Label(int axis) => $"{Axes.Letters(Dimension)[axis]} ({Length.Unit})";
}
