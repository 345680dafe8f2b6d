using StreamSim.Cases.Inputs;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Cases.Media;

/// <summary>A quantity that may vary in space, with its least and greatest values.</summary>
/// <param name="Variation">Null if it is uniform.</param>
internal sealed record Property(double Least, double Most, Func<Vec, double>? Variation = null)
{
    public static Property Uniform(double value) => new(value, value);

    public double At(Vec position) => Variation?.Invoke(position) ?? Least;
}

/// <summary>Reads a quantity on a regular grid, from raw float32, NumPy or SEG-Y.</summary>
internal static class GridReader
{
    public static Property? Read(Section section, IMeshSource mesh, Measure measure, Bound bound) =>
        section.Diagnostics.Attempt(() =>
        {
            var dimension = mesh.Dimension ?? 3;
            var before = section.Diagnostics.ErrorCount;
            var unit = section.Unit("unit", measure);
            var format = section.OptionalChoice("format", "float32", "float32-big-endian", "npy", "segy");
            var shape = section.Has("shape")
                ? section
                    .Numbers("shape", Measure.Ratio, Bound.Whole(1, int.MaxValue), dimension)
                    ?.Select(size => (long)size)
                    .ToArray()
                : null;
            var min = section.Has("min") ? section.Vector("min", Measure.Length, mesh.Dimension) : mesh.Bounds?.Min;
            var max = section.Has("max") ? section.Vector("max", Measure.Length, mesh.Dimension) : mesh.Bounds?.Max;
            var letters = Axes.Letters(dimension).Select(letter => $"{letter}").ToList();
            var axes = section.Has("axes") ? section.Choices("axes", letters.Append("depth"), name => name) : null;
            return section.File("file", Limits.DataBytes, file =>
            {
                format ??= Path.GetExtension(file.Path).ToLowerInvariant() switch
                {
                    ".npy" => "npy",
                    ".sgy" or ".segy" => "segy",
                    _ => "float32",
                };
                var array = format switch
                {
                    "npy" => ArrayFile.Npy(file),
                    "segy" => ArrayFile.SegY(file),
                    _ => ArrayFile.Raw(file, format != "float32"),
                };
                axes ??= format == "segy" && dimension == 2 ? ["x", "depth"] : [];
                var places = axes.ConvertAll(name => name == "depth" ? dimension - 1 : letters.IndexOf(name));
                if (places.Distinct().Count() != dimension || places.Count != dimension)
                {
                    section.Error(
                        "axes",
                        $"must name the file's axes from the slowest to the fastest, as in [{string.Join(", ", letters[..^1])}, depth]; depth runs down, and z up"
                    );
                }

                var stated = array.Shape?.Length == dimension ? array.Shape : null;
                shape ??= stated;
                if (
                    shape is null
                    || shape.Aggregate(1.0, (product, size) => product * size) != array.Count
                    || array.Count == 0
                    || (stated is not null && !stated.SequenceEqual(shape))
                    || (array.Shape is [_, .., var fastest] && fastest != shape[^1])
                )
                {
                    section.Error(
                        "shape",
                        $"must give the size along each of the {dimension} axes; the file has {string.Join(" × ", array.Shape ?? [array.Count])} values"
                    );
                }

                if (min is { } low && max is { } high && Enumerable.Range(0, dimension).Any(axis => low[axis] >= high[axis]))
                {
                    section.Error("max", "must be above min along every axis");
                }

                return section.Diagnostics.ErrorCount > before || min is null || max is null
                    ? null
                    : Interpolate(
                        file,
                        array,
                        shape!,
                        places,
                        axes.Contains("depth"),
                        new Box(min.Value, max.Value),
                        unit,
                        bound
                    );
            });
        });

    /// <param name="places">The model's axis for each of the file's.</param>
    private static Property Interpolate(
        InputFile file,
        ArrayFile array,
        long[] shape,
        List<int> places,
        bool runsDown,
        Box box,
        double unit,
        Bound bound
    )
    {
        var (least, most) = (double.MaxValue, double.MinValue);
        for (var index = 0L; index < array.Count; index++)
        {
            // Bytes in the wrong order or of the wrong width read as numbers of wild sizes.
            var value = array.ValueAt(index);
            (least, most) =
                double.IsFinite(value)
                && bound.Holds(unit * value)
                && Math.Abs(value) < 1e20
                && (value == 0 || bound.Holds(0) || Math.Abs(value) > 1e-20)
                    ? (Math.Min(least, unit * value), Math.Max(most, unit * value))
                    : throw new InputException(
                        file.Origin,
                        $"value {index + 1:N0} is {value:G4}, but each must be finite{(bound == Bound.Any ? "" : $" and {bound.Demand}")}; is the format right?"
                    );
        }

        var (lines, strides, first) = (new double[shape.Length][], new long[3], 0L);
        for (var (order, stride) = (shape.Length - 1, 1L); order >= 0; stride *= shape[order--])
        {
            var axis = places[order];
            lines[axis] =
                shape[order] == 1 ? [box.Min[axis]] : BoxMesher.Divide(box.Min[axis], box.Max[axis], (int)shape[order] - 1);
            (strides[axis], first) =
                runsDown && axis == shape.Length - 1 ? (-stride, stride * (shape[order] - 1)) : (stride, first);
        }

        return new Property(
            least,
            most,
            new RectilinearGrid(lines, (i, j, k) =>
                unit * array.ValueAt(first + i * strides[0] + j * strides[1] + k * strides[2])
            ).At
        );
    }
}
