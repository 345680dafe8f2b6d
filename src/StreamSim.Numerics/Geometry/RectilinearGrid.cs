namespace StreamSim.Numerics.Geometry;

/// <summary>Values on a tensor grid of one to three axes, interpolated linearly and held constant beyond its ends.</summary>
/// <param name="lines">The increasing coordinates along each axis.</param>
/// <param name="valueAt">By the index along each axis.</param>
public sealed class RectilinearGrid(double[][] lines, Func<int, int, int, double> valueAt)
{
    public double At(Vec position)
    {
        Span<int> below = stackalloc int[3];
        Span<double> share = stackalloc double[3];
        for (var axis = 0; axis < lines.Length; axis++)
        {
            var line = lines[axis];
            var found = Array.BinarySearch(line, position[axis]);
            var i = below[axis] = Math.Clamp(found < 0 ? ~found - 1 : found, 0, Math.Max(0, line.Length - 2));
            share[axis] =
                line.Length > 1 && position[axis] > line[i]
                    ? Math.Min(1, (position[axis] - line[i]) / (line[i + 1] - line[i]))
                    : 0;
        }

        var sum = 0.0;
        for (var corner = 0; corner < 1 << lines.Length; corner++)
        {
            var weight = 1.0;
            for (var axis = 0; axis < lines.Length; axis++)
            {
                weight *= (corner >> axis & 1) == 1 ? share[axis] : 1 - share[axis];
            }

            sum +=
                weight > 0
                    ? weight * valueAt(below[0] + (corner & 1), below[1] + (corner >> 1 & 1), below[2] + (corner >> 2))
                    : 0;
        }

        return sum;
    }
}
