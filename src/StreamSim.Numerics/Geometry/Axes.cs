namespace StreamSim.Numerics.Geometry;

public static class Axes
{
    /// <summary>One letter per axis. In 2D and 3D the last axis points up.</summary>
    public static string Letters(int dimension) => dimension == 2 ? "xz" : "xyz"[..dimension];

    /// <summary>Side 2a is the low end of axis a, and side 2a + 1 its high end: xmin, xmax, and so on.</summary>
    public static string[] SideNames(int dimension) =>
        [.. Letters(dimension).SelectMany(letter => new[] { $"{letter}min", $"{letter}max" })];

    /// <summary>The size of a tensor-product grid.</summary>
    public static int Power(int perAxis, int dimension) =>
        perAxis * (dimension > 1 ? perAxis : 1) * (dimension > 2 ? perAxis : 1);
}
