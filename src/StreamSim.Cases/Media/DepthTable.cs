using StreamSim.Cases.Inputs;
using StreamSim.Cases.Meshes;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Cases.Media;

/// <summary>
/// Properties against depth below the top, or against z: linear between rows, with a jump where two rows share a level.
/// </summary>
internal static class DepthTable
{
    private static readonly Column Level = new("depth z elevation", Measure.Length);
    private static readonly Column[] Properties =
    [
        new("vp c speed", Measure.Speed),
        new("vs", Measure.Speed, IsOptional: true),
        new("density rho", Measure.Density, IsOptional: true),
        new("qp", Measure.Ratio, IsOptional: true),
        new("qs", Measure.Ratio, IsOptional: true),
    ];

    /// <summary>The columns that the table has, by the name of their key.</summary>
    public static Dictionary<string, Property> Read(TableFile file, Diagnostics diagnostics, IMeshSource mesh)
    {
        var table = new Table(file, diagnostics, [Level, .. Properties]);
        if (!table.HasHeader)
        {
            throw new InputException(
                file.Origin,
                "it needs a header that names one of depth and z, then vp, and any of vs, density, qp and qs"
            );
        }

        var (levels, isDepth) = (table.Values(Level), table.Calls(Level, "depth"));
        var sign = levels[^1] < levels[0] ? -1 : 1;
        foreach (var row in Enumerable.Range(1, levels.Length - 1).Where(row => sign * levels[row] < sign * levels[row - 1]))
        {
            table.Error(table.Rows[row], Level.Name, "the rows are out of order");
        }

        // A repeated level is moved on by the least amount, which makes the jump a very steep ramp.
        double[] line = [.. levels.Select(value => sign * value)];
        for (var row = 1; row < line.Length; row++)
        {
            line[row] = Math.Max(line[row], Math.BitIncrement(line[row - 1]));
        }

        var up = (mesh.Dimension ?? 3) - 1;
        var properties = new Dictionary<string, Property>();
        foreach (var column in Properties.Where(table.Has))
        {
            var filled = FilledRows(table, column, levels, diagnostics);
            if (filled.Count == 0)
            {
                continue;
            }

            var grid = new RectilinearGrid(
                [
                    [.. filled.Select(cell => line[cell.Row])],
                ],
                (index, _, _) => filled[index].Value
            );
            properties[column.Name] = new Property(filled.Min(cell => cell.Value), filled.Max(cell => cell.Value), at =>
                grid.At(new Vec(sign * (isDepth ? mesh.TopAt(at) - at[up] : at[up]), 0))
            );
        }

        return properties;
    }

    /// <summary>The rows that have a value in a column. A well log leaves a cell blank where its tool measured nothing.</summary>
    private static List<(int Row, double Value)> FilledRows(Table table, Column column, double[] levels, Diagnostics diagnostics)
    {
        var filled = new List<(int Row, double Value)>();
        var blank = new List<TableRow>();
        foreach (var (index, row) in table.Rows.Index())
        {
            if (table.OptionalNumber(row, column) is not { } value)
            {
                blank.Add(row);
                continue;
            }

            if (value <= 0)
            {
                table.Error(row, column.Name, $"must be above zero, not {value}");
            }

            filled.Add((index, value));
        }

        if (blank.Count > 0)
        {
            var message =
                filled.Count == 0
                    ? "no row has a value, so this column is not used"
                    : $"blank in {blank.Count:N0} of {table.Rows.Count:N0} rows, so it is interpolated over the others";
            if (filled.Count > 0 && (filled[0].Row > 0 || filled[^1].Row < levels.Length - 1))
            {
                message += $"; they run from {levels[filled[0].Row]:G7} to {levels[filled[^1].Row]:G7} m, and it is constant beyond";
            }

            diagnostics.Add(Severity.Note, table.OriginOf(blank[0]), column.Name, message);
        }

        return filled;
    }
}
