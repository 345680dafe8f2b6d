using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Cases.Media;

/// <summary>How a file's array is laid over the model.</summary>
/// <param name="Shape">The size along each of the file's axes, the slowest first.</param>
/// <param name="Places">The model's axis for each of the file's.</param>
/// <param name="RunsDown">Whether the file's vertical axis is depth.</param>
/// <param name="Box">Where the corner points are.</param>
internal sealed record GridLayout(long[] Shape, List<int> Places, bool RunsDown, Box Box);

/// <summary>
/// The values of a regular grid. A material's grid may have gaps, which hold 0, NaN or a negative null value: a grid of vs
/// has them in the sea, and any grid may have them above the ground. Gaps are left out of the interpolation.
/// </summary>
internal sealed class GridValues : IPropertyFile
{
    private readonly Section section;
    private readonly InputFile file;
    private readonly ArrayFile array;
    private readonly Box box;
    private readonly double unit;
    private readonly Bound bound;

    /// <summary>The points' coordinates along each of the model's axes.</summary>
    private readonly double[][] lines;
    private readonly long[] strides = new long[3];
    private readonly long first;
    private readonly RectilinearGrid grid;
    private long gapCount;

    public GridValues(Section section, InputFile file, ArrayFile array, GridLayout layout, double unit, Bound bound)
    {
        (this.section, this.file, this.array, box, this.unit, this.bound) = (section, file, array, layout.Box, unit, bound);
        lines = new double[layout.Shape.Length][];
        var stride = 1L;
        for (var order = lines.Length - 1; order >= 0; order--)
        {
            var (axis, count) = (layout.Places[order], layout.Shape[order]);
            lines[axis] = count == 1 ? [box.Min[axis]] : BoxMesher.Divide(box.Min[axis], box.Max[axis], (int)count - 1);
            var isReversed = layout.RunsDown && axis == lines.Length - 1;
            strides[axis] = isReversed ? -stride : stride;
            first += isReversed ? stride * (count - 1) : 0;
            stride *= count;
        }

        grid = new RectilinearGrid(lines, (i, j, k) => unit * array.ValueAt(IndexOf(i, j, k)));
    }

    public string Description
    {
        get
        {
            var spacings = lines.Select(line => line.Length > 1 ? Wording.Number(line[1] - line[0], 4) : "-");
            return $"{Path.GetFileName(file.Path)} covers {box.Min.Describe(lines.Length)} to {box.Max.Describe(lines.Length)} "
                + $"with {string.Join(" × ", lines.Select(line => line.Length))} points, {string.Join(" × ", spacings)} m apart";
        }
    }

    /// <summary>Checks every value, and returns the quantity that they describe.</summary>
    public Property AsProperty()
    {
        var (least, most) = (double.MaxValue, double.MinValue);
        for (var index = 0L; index < array.Count; index++)
        {
            var value = array.ValueAt(index);
            if (IsGap(value))
            {
                gapCount++;
                continue;
            }

            // Bytes in the wrong order or of the wrong width read as numbers of wild sizes.
            if (!bound.Holds(unit * value) || !(Math.Abs(value) < 1e20) || (!bound.Holds(0) && Math.Abs(value) <= 1e-20))
            {
                throw Refusal(index, "; is the format right?");
            }

            (least, most) = (Math.Min(least, unit * value), Math.Max(most, unit * value));
        }

        if (gapCount == array.Count)
        {
            throw Refusal(0, "; is the format right?");
        }

        return new Property(least, most, gapCount == 0 ? grid.At : AtSkippingGaps) { File = this };
    }

    public void CheckAgainst(Filling filling)
    {
        var filled = filling.Corners.Aggregate(Box.Empty, (bounds, corner) => bounds.Including(corner));
        for (var axis = 0; axis < lines.Length; axis++)
        {
            var coverage = new Coverage(
                $"{Axes.Letters(lines.Length)[axis]}",
                (lines[axis][0], lines[axis][^1]),
                (filled.Min[axis], filled.Max[axis])
            );
            if (coverage.Advice("grid", "write km after the numbers of min and max") is var (severity, message))
            {
                section.Report(severity, "max", message);
            }
        }

        if (gapCount > 0)
        {
            CheckGaps(filling, filled);
        }
    }

    private long IndexOf(int i, int j, int k) => first + i * strides[0] + j * strides[1] + k * strides[2];

    private bool IsGap(double value) => !bound.Holds(0) && (double.IsNaN(value) || value <= 0);

    private InputException Refusal(long index, string ending) =>
        new(
            file.Origin,
            $"value {index + 1:N0} is {array.ValueAt(index):G4}, but each must be finite{(bound == Bound.Any ? "" : $" and {bound.Demand}")}{ending}"
        );

    /// <summary>
    /// The mesh's interface and the grid's staircase differ by about a cell, so a point whose own cell has only gaps takes the
    /// nearest value in the ring round that cell. It is NaN if there is none.
    /// </summary>
    private double AtSkippingGaps(Vec position) =>
        grid.At(position, value => !IsGap(value)) ?? grid.Nearest(position, value => !IsGap(value)) ?? double.NaN;

    /// <summary>A gap is an error if the material lies all round it. A wide gap is also found when the material is sampled.</summary>
    private void CheckGaps(Filling filling, Box filled)
    {
        int CountAlong(int axis) => axis < lines.Length ? lines[axis].Length : 1;
        int[] axes = [.. Enumerable.Range(0, lines.Length).Where(axis => lines[axis].Length > 1)];
        for (var point = 0L; point < array.Count; point++)
        {
            int[] at =
            [
                (int)(point % CountAlong(0)),
                (int)(point / CountAlong(0) % CountAlong(1)),
                (int)(point / CountAlong(0) / CountAlong(1)),
            ];
            var index = IndexOf(at[0], at[1], at[2]);
            if (!IsGap(array.ValueAt(index)) || !HasValueBeside(at, index))
            {
                continue;
            }

            var position = Vec.From([
                .. lines.Select((line, axis) => line.Length > 1 ? line[at[axis]] : (filled.Min[axis] + filled.Max[axis]) / 2),
            ]);
            var around = axes.SelectMany(axis =>
                new[] { -1.5, 1.5 }.Select(cells => cells * (lines[axis][1] - lines[axis][0]) * Vec.Unit(axis))
            );
            if (filled.Contains(position) && filling.Holds(position) && around.All(offset => filling.Holds(position + offset)))
            {
                var fault = Refusal(index, $" inside the material, and this one is at {position.Describe(lines.Length)}");
                section.Diagnostics.Error(fault.Origin, $"{section.Path}.file", fault.Message);
                return;
            }
        }

        section.Report(
            Severity.Note,
            "file",
            $"{gapCount:N0} of its {array.Count:N0} values are zero, negative or NaN; they lie outside the material or at its edge, and are not used"
        );
    }

    private bool HasValueBeside(int[] at, long index)
    {
        for (var axis = 0; axis < lines.Length; axis++)
        {
            if (
                (at[axis] > 0 && !IsGap(array.ValueAt(index - strides[axis])))
                || (at[axis] < lines[axis].Length - 1 && !IsGap(array.ValueAt(index + strides[axis])))
            )
            {
                return true;
            }
        }

        return false;
    }
}
