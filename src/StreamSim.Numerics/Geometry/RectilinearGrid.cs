namespace StreamSim.Numerics.Geometry;

/// <summary>Values on a tensor grid of one to three axes, interpolated linearly and held constant beyond its ends.</summary>
/// <param name="lines">The increasing coordinates along each axis.</param>
/// <param name="valueAt">By the index along each axis.</param>
public sealed class RectilinearGrid(double[][] lines, Func<int, int, int, double> valueAt)
{
    public double At(Vec position) => WeightedSum(position, isUsable: null).Sum;

    /// <summary>Interpolates over those corners of the point's cell that are usable. Null if none is.</summary>
    public double? At(Vec position, Func<double, bool> isUsable)
    {
        var (sum, weight) = WeightedSum(position, isUsable);
        return weight > 0 ? sum / weight : null;
    }

    /// <summary>The nearest usable value among the corners of the point's cell and of the cells round it. Null if there is none.</summary>
    public double? Nearest(Vec position, Func<double, bool> isUsable)
    {
        Span<int> below = stackalloc int[3];
        Span<double> share = stackalloc double[3];
        Span<int> at = stackalloc int[3];
        Locate(position, below, share);
        double? nearest = null;
        var shortest = double.MaxValue;
        for (var point = 0; point < 1 << 2 * lines.Length; point++)
        {
            var distance = 0.0;
            for (var axis = 0; axis < lines.Length; axis++)
            {
                at[axis] = Math.Clamp(below[axis] + (point >> 2 * axis & 3) - 1, 0, lines[axis].Length - 1);
                distance += Math.Pow(at[axis] - below[axis] - share[axis], 2);
            }

            var value = valueAt(at[0], at[1], at[2]);
            if (distance < shortest && isUsable(value))
            {
                (nearest, shortest) = (value, distance);
            }
        }

        return nearest;
    }

    /// <summary>Finds the cell that holds a point, and how far across it the point is along each axis.</summary>
    private void Locate(Vec position, Span<int> below, Span<double> share)
    {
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
    }

    private (double Sum, double Weight) WeightedSum(Vec position, Func<double, bool>? isUsable)
    {
        Span<int> below = stackalloc int[3];
        Span<double> share = stackalloc double[3];
        Locate(position, below, share);
        var (sum, total) = (0.0, 0.0);
        for (var corner = 0; corner < 1 << lines.Length; corner++)
        {
            var weight = 1.0;
            for (var axis = 0; axis < lines.Length; axis++)
            {
                weight *= (corner >> axis & 1) == 1 ? share[axis] : 1 - share[axis];
            }

            if (weight <= 0)
            {
                continue;
            }

            var value = valueAt(below[0] + (corner & 1), below[1] + (corner >> 1 & 1), below[2] + (corner >> 2));
            if (isUsable?.Invoke(value) != false)
            {
                sum += weight * value;
                total += weight;
            }
        }

        return (sum, total);
    }
}
