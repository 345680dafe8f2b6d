using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Tiles;

/// <summary>The step that recursive coordinate bisection repeats: order items along the axis on which most of them fit.</summary>
internal static class Bisection
{
    /// <param name="cell">The size of a typical item along each axis.</param>
    public static void SortAlongLongestAxis(Span<int> items, Vec[] centres, Vec cell, int dimension)
    {
        var bounds = Box.Empty;
        foreach (var item in items)
        {
            bounds = bounds.Including(centres[item]);
        }

        var (axis, size) = (dimension - 1, bounds.Size);
        for (var other = dimension - 2; other >= 0; other--)
        {
            axis = size[other] / cell[other] > 1.001 * size[axis] / cell[axis] ? other : axis;
        }

        // The other axes break ties, so a cut through a layer of a regular mesh leaves a step rather than a scatter.
        var (second, third) = ((axis + 1) % dimension, (axis + 2) % dimension);
        var direction =
            Vec.Unit(axis) / cell[axis]
            + 1e-3 / (size[second] + cell[second]) * Vec.Unit(second)
            + 1e-7 / (size[third] + cell[third]) * Vec.Unit(third);
        var keys = new double[items.Length];
        for (var i = 0; i < keys.Length; i++)
        {
            keys[i] = direction.Dot(centres[items[i]] - bounds.Min);
        }

        keys.AsSpan().Sort(items);
    }
}
