using StreamSim.Cases.Inputs;
using StreamSim.Cases.Meshes;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Cases.Media;

/// <summary>
/// Properties against depth below the top, or against z: linear between rows, with a jump where two rows share a level.
/// </summary>
internal sealed class DepthTable : IPropertyFile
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

    private readonly TableFile file;
    private readonly Table table;
    private readonly Diagnostics diagnostics;
    private readonly IMeshSource mesh;
    private readonly bool isDepth;

    /// <summary>The rows' levels as the file has them.</summary>
    private readonly double[] levels;

    /// <summary>The levels times <see cref="sign"/>, which makes them increase.</summary>
    private readonly double[] line;
    private readonly int sign;

    /// <summary>The columns that have any value, by the name of their key.</summary>
    private readonly Dictionary<string, double?[]> cells = [];

    /// <summary>The columns that the material has taken, as functions of a place on <see cref="line"/>.</summary>
    private readonly Dictionary<string, Func<double, double>> taken = [];

    public DepthTable(TableFile file, Diagnostics diagnostics, IMeshSource mesh)
    {
        (this.file, this.diagnostics, this.mesh) = (file, diagnostics, mesh);
        table = new Table(file, diagnostics, [Level, .. Properties]);
        if (!table.HasHeader)
        {
            throw new InputException(
                file.Origin,
                "it needs a header that names one of depth and z, then vp, and any of vs, density, qp and qs"
            );
        }

        levels = table.Values(Level);
        isDepth = table.Calls(Level, "depth");
        sign = levels[^1] < levels[0] ? -1 : 1;
        foreach (var row in Enumerable.Range(1, levels.Length - 1).Where(row => sign * levels[row] < sign * levels[row - 1]))
        {
            table.Error(table.Rows[row], Level.Name, "the rows are out of order");
        }

        // A repeated level is moved on by the least amount, which makes the jump a very steep ramp.
        line = [.. levels.Select(value => sign * value)];
        for (var row = 1; row < line.Length; row++)
        {
            line[row] = Math.Max(line[row], Math.BitIncrement(line[row - 1]));
        }

        foreach (var column in Properties.Where(table.Has))
        {
            ReadColumn(column);
        }
    }

    public string Description =>
        $"{Path.GetFileName(file.Input.Path)} covers {Axis} {Wording.Range(levels.Min(), levels.Max())} m, linear between its rows, {Jumps}";

    /// <summary>The columns with values that the material has not taken.</summary>
    public IReadOnlyList<string> Unused => [.. cells.Keys.Except(taken.Keys)];

    private string Jumps
    {
        get
        {
            List<string> repeated =
            [
                .. levels.Where((level, row) => row > 0 && level == levels[row - 1]).Select(level => Wording.Number(level)),
            ];
            return repeated.Count == 0 ? "with no jump" : $"with jumps at {Wording.List(repeated)} m";
        }
    }

    private string Axis => isDepth ? "depth" : Axes.Letters(Up + 1)[Up..];

    private int Up => (mesh.Dimension ?? 3) - 1;

    public bool Has(string key) => cells.ContainsKey(key);

    /// <summary>The property in a column, which is interpolated over the rows that have a value above zero.</summary>
    public Property Take(string key)
    {
        var values = cells[key];
        int[] rows = [.. Enumerable.Range(0, values.Length).Where(row => values[row] > 0)];
        var gaps = Gaps(key);
        if (rows.Length == 0)
        {
            taken[key] = _ => 1;
            return Property.Uniform(0);
        }

        double[] places = [.. rows.Select(row => line[row])];
        var grid = new RectilinearGrid([places], (index, _, _) => values[rows[index]]!.Value);
        taken[key] = place => grid.At(new Vec(place, 0));
        double At(Vec position)
        {
            var place = sign * LevelAt(position);
            return gaps.Count > 0 && gaps.Exists(gap => place > gap.From && place < gap.To)
                ? double.NaN
                : grid.At(new Vec(place, 0));
        }

        return new Property(rows.Min(row => values[row]!.Value), rows.Max(row => values[row]!.Value), At) { File = this };
    }

    /// <summary>The profile of the speeds and the density that have been taken. Null if the table gives none.</summary>
    public DepthProfile? Profile()
    {
        List<Func<double, double>> mechanical = [.. taken.Where(pair => pair.Key[0] != 'q').Select(pair => pair.Value)];
        return mechanical.Count == 0
            ? null
            : new DepthProfile(line, mechanical, at => sign * LevelAt(at), Up, isDepth ? -sign : sign);
    }

    public void CheckAgainst(Filling filling)
    {
        var filled = filling
            .Corners.Select(LevelAt)
            .Aggregate((From: double.MaxValue, To: double.MinValue), (range, level) =>
                (Math.Min(range.From, level), Math.Max(range.To, level))
            );
        if (isDepth && filling.IsUnderUnevenMeshFile)
        {
            var fact = $"depth is measured from the mesh's highest point, z = {Wording.Number(mesh.TopAt(default))} m";
            diagnostics.Add(Severity.Note, file.Origin, "", $"{fact}, and does not follow its uneven top");
        }

        var coverage = new Coverage(Axis, (levels.Min(), levels.Max()), filled);
        if (coverage.Advice("table", $"head the column \"{Axis} (km)\"") is var (severity, message))
        {
            diagnostics.Add(severity, file.Origin, "", message);
        }
        else if (levels.Length > 2 && levels.Max() - levels.Min() > 200 * (filled.To - filled.From) && !HasRowInside(filled))
        {
            diagnostics.Add(
                Severity.Warning,
                file.Origin,
                "",
                $"the table covers {Axis} {Wording.Range(levels.Min(), levels.Max())} m, and no row falls inside the material, "
                    + $"which spans {Wording.Range(filled.From, filled.To)} m; if another unit is meant, head the column \"{Axis} (mm)\" or the like"
            );
        }
    }

    private bool HasRowInside((double From, double To) range) =>
        levels.Any(level => Math.Abs(level - (range.From + range.To) / 2) < 0.499 * (range.To - range.From));

    private double LevelAt(Vec position) => isDepth ? mesh.TopAt(position) - position[Up] : position[Up];

    /// <summary>A well log leaves a cell blank where its tool measured nothing.</summary>
    private void ReadColumn(Column column)
    {
        double?[] values = [.. table.Rows.Select(row => table.OptionalNumber(row, column))];
        var first = Array.FindIndex(values, value => value is not null);
        var last = Array.FindLastIndex(values, value => value is not null);
        var blanks = values.Count(value => value is null);
        if (first >= 0)
        {
            cells[column.Name] = values;
        }

        if (blanks == 0)
        {
            return;
        }

        var message =
            first < 0
                ? "no row has a value, so this column is not used"
                : $"blank in {blanks:N0} of {values.Length:N0} rows, so it is interpolated over the others";
        if (first > 0 || (first == 0 && last < values.Length - 1))
        {
            message += $"; they run from {levels[first]:G7} to {levels[last]:G7} m, and it is constant beyond";
        }

        diagnostics.Add(Severity.Note, table.OriginOf(table.Rows[Array.IndexOf(values, null)]), column.Name, message);
    }

    /// <summary>
    /// The stretches of <see cref="line"/> in which a column is zero. Earth models have vs = 0 in the sea and the outer core,
    /// which is harmless if another material is there. A lone zero between values, or a negative value, is a slip.
    /// </summary>
    private List<(double From, double To)> Gaps(string key)
    {
        var values = cells[key];
        int[] rows = [.. Enumerable.Range(0, values.Length).Where(row => values[row] is not null)];
        var gaps = new List<(double From, double To)>();
        for (var index = 0; index < rows.Length; index++)
        {
            if (values[rows[index]] > 0)
            {
                continue;
            }

            var start = index;
            while (values[rows[index]] == 0 && index + 1 < rows.Length && values[rows[index + 1]] == 0)
            {
                index++;
            }

            var (first, last) = (rows[start], rows[index]);
            if (values[first] < 0 || first == last || index - start + 1 == rows.Length)
            {
                table.Error(table.Rows[first], key, $"must be above zero, not {values[first]}");
                continue;
            }

            // The margin lets the material's side miss the end of the gap by a little.
            var margin = 0.02 * (line[last] - line[first]);
            gaps.Add(
                (
                    start == 0 ? double.MinValue : line[first] + margin,
                    index == rows.Length - 1 ? double.MaxValue : line[last] - margin
                )
            );
            diagnostics.Add(
                Severity.Note,
                table.OriginOf(table.Rows[first]),
                key,
                $"zero for {Axis} {levels[first]:G7} to {levels[last]:G7} m, so another material must be there"
            );
        }

        return gaps;
    }
}
