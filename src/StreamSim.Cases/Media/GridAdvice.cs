using StreamSim.Cases.Reading;

namespace StreamSim.Cases.Media;

/// <summary>Warns of a grid that can be read, but is probably not laid over the model as its author meant.</summary>
internal static class GridAdvice
{
    /// <summary>Cells whose sides differ by less than this factor count as square.</summary>
    private const double SquareAspect = 1.2;

    private const int MostSamples = 20_000;

    /// <summary>
    /// A raw file does not state its shape. Read with its sizes in the wrong order, its rows are sheared against each other, so
    /// neighbours along the slow axes differ far more than in the right order.
    /// </summary>
    /// <returns>Whether it warned.</returns>
    public static bool OnShape(Section section, ArrayFile array, long[] shape)
    {
        var smoothest = Orders(shape).MinBy(order => Roughness(array, order))!;
        if (!(Roughness(array, smoothest) < 0.8 * Roughness(array, shape)))
        {
            return false;
        }

        section.Warn(
            "shape",
            $"the values are much smoother when read as [{string.Join(", ", smoothest)}], so the shape may be the wrong way round; "
                + "it lists the file's axes from the slowest to the fastest, as axes does"
        );
        return true;
    }

    /// <summary>Most grids have square cells, so oblong ones suggest swapped axes, or an extent that was left to the mesh.</summary>
    /// <param name="hasExtent">Whether the case gives the grid's corners.</param>
    public static void OnProportions(Section section, GridLayout layout, bool hasExtent)
    {
        var spacings = Spacings(layout, layout.Shape);
        if (Aspect(spacings) <= SquareAspect)
        {
            return;
        }

        var cells = $"its cells are {string.Join(" × ", spacings.Select(spacing => Wording.Number(spacing, 3)))} m";
        var isCoarse = layout.Shape.Any(count => count is > 1 and < 8);
        if (!layout.Shape.Contains(1) && Orders(layout.Shape).Any(order => Aspect(Spacings(layout, order)) < 1.05))
        {
            section.Report(
                isCoarse ? Severity.Note : Severity.Warning,
                "axes",
                $"{cells}, and would be square with its axes in another order; check that axes and shape run from the slowest to the fastest"
            );
        }
        else if (!hasExtent)
        {
            section.Report(
                isCoarse ? Severity.Note : Severity.Warning,
                "",
                $"the grid is stretched over the mesh's box, so {cells}; give min and max to say where its corners are"
            );
        }
    }

    /// <summary>The distance between points along each of the model's axes that has more than one.</summary>
    private static List<double> Spacings(GridLayout layout, long[] shape) =>
        [
            .. Enumerable
                .Range(0, shape.Length)
                .Select(axis => (Length: layout.Box.Size[axis], Count: shape[layout.Places.IndexOf(axis)]))
                .Where(along => along.Count > 1)
                .Select(along => along.Length / (along.Count - 1)),
        ];

    private static double Aspect(List<double> spacings) => spacings.Count < 2 ? 1 : spacings.Max() / spacings.Min();

    /// <summary>Every order of the sizes, the given one first.</summary>
    private static IEnumerable<long[]> Orders(long[] shape) =>
        shape.Length == 1
            ? [shape]
            : shape.SelectMany(
                (size, index) => Orders([.. shape[..index], .. shape[(index + 1)..]]).Select(rest => (long[])[size, .. rest])
            );

    /// <summary>The total variation along a line of each axis, averaged over a sample of the array and summed over the axes.</summary>
    private static double Roughness(ArrayFile array, long[] shape)
    {
        var (total, stride) = (0.0, 1L);
        var samples = (int)Math.Min(MostSamples, array.Count);
        foreach (var size in shape.Reverse())
        {
            var sum = 0.0;
            for (var sample = 0; sample < samples; sample++)
            {
                // Multiples of the golden ratio spread the samples evenly, and are in step with no row length.
                var index = samples == array.Count ? sample : (long)(sample * 0.6180339887498949 % 1 * array.Count);
                var change = index / stride % size == size - 1 ? 0 : array.ValueAt(index + stride) - array.ValueAt(index);
                sum += double.IsFinite(change) ? Math.Abs(change) : 0;
            }

            total += sum / samples * size;
            stride *= size;
        }

        return total;
    }
}
