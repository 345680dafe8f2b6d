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
    public static Dictionary<string, Property> Read(InputFile file, Diagnostics diagnostics, IMeshSource mesh)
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
        return Properties
            .Where(table.Has)
            .ToDictionary(
                column => column.Name,
                column =>
                {
                    var values = table.Values(column);
                    foreach (var row in Enumerable.Range(0, values.Length).Where(row => values[row] <= 0))
                    {
                        table.Error(table.Rows[row], column.Name, $"must be above zero, not {values[row]}");
                    }

                    var grid = new RectilinearGrid([line], (row, _, _) => values[row]);
                    return new Property(values.Min(), values.Max(), at =>
                        grid.At(new Vec(sign * (isDepth ? mesh.TopAt(at) - at[up] : at[up]), 0))
                    );
                }
            );
    }
}
