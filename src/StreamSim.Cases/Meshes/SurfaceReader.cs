using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Cases.Meshes;

/// <summary>A height over the horizontal position, and the section that gave it.</summary>
internal sealed record Surface(Func<Vec, double> Height, Section Section);

/// <summary>Reads topography or an interface: a table of heights, or a dipping plane.</summary>
internal static class SurfaceReader
{
    public static readonly Column X = new("x easting distance", Measure.Length);
    public static readonly Column Y = new("y northing", Measure.Length);
    private static readonly Column Z = new("z elevation height", Measure.Length);

    public static Surface? Read(Section section, int? dimension, Box? bounds) =>
        section.Diagnostics.Attempt(() =>
        {
            if (dimension == 1)
            {
                section.AcceptAnyKey();
                throw new InputException(section.Origin, "a 1D model has no surfaces");
            }

            var height = section.Has("file")
                ? section.Table("file", file =>
                    dimension is { } known ? FromTable(file, section.Diagnostics, known, bounds) : null
                )
                : Plane(section, dimension);
            return height is null ? null : new Surface(height, section);
        });

    /// <summary>The plane descends by its dip towards its azimuth, which turns from x towards y.</summary>
    private static Func<Vec, double>? Plane(Section section, int? dimension)
    {
        var slope = double.TanPi(section.Number("dip", Measure.Angle, Bound.Between(-89, 89)) / 180);
        var (sine, cosine) = double.SinCosPi(
            (dimension == 2 ? 0 : section.OptionalNumber("azimuth", Measure.Angle, Bound.Any) ?? 0) / 180
        );
        return section.Vector("through", Measure.Length, dimension) is { } point && dimension is { } known
            ? position => point[known - 1] - slope * (position - point).Dot(new Vec(cosine, sine))
            : null;
    }

    private static Func<Vec, double>? FromTable(TableFile file, Diagnostics diagnostics, int dimension, Box? bounds)
    {
        var before = diagnostics.ErrorCount;
        Column[] horizontal = dimension == 2 ? [X] : [X, Y];
        var table = new Table(file, diagnostics, [.. horizontal, Z]);
        var (coordinates, heights) = (Array.ConvertAll(horizontal, table.Values), table.Values(Z));
        if (diagnostics.ErrorCount > before)
        {
            return null;
        }

        var lines = Array.ConvertAll(coordinates, values => values.Distinct().Order().ToArray());
        var rowAt = new Dictionary<(int, int), int>();
        for (var row = 0; row < heights.Length; row++)
        {
            var key = (
                Array.BinarySearch(lines[0], coordinates[0][row]),
                dimension == 3 ? Array.BinarySearch(lines[1], coordinates[1][row]) : 0
            );
            if (!rowAt.TryAdd(key, row) && heights[rowAt[key]] != heights[row])
            {
                table.Error(
                    table.Rows[row],
                    Z.Name,
                    $"line {table.Rows[rowAt[key]].Line} gives another height for the same place"
                );
            }
        }

        if (lines.Aggregate(1.0, (product, line) => product * line.Length) != rowAt.Count)
        {
            throw new InputException(
                file.Origin,
                $"its {rowAt.Count:N0} points are not a full grid of {lines[0].Length:N0} x values by {lines[1].Length:N0} y values"
            );
        }

        foreach (var (axis, line) in lines.Index())
        {
            if (
                bounds is { } box
                && (line[0] > box.Min[axis] + 1e-6 * box.Size[axis] || line[^1] < box.Max[axis] - 1e-6 * box.Size[axis])
            )
            {
                throw new InputException(
                    file.Origin,
                    $"it covers {horizontal[axis].Name} from {line[0]:G7} to {line[^1]:G7}, but the mesh spans {box.Min[axis]:G7} to {box.Max[axis]:G7}"
                );
            }
        }

        return new RectilinearGrid(lines, (i, j, _) => heights[rowAt[(i, j)]]).At;
    }
}
