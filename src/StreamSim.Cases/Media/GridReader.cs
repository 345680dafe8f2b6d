using StreamSim.Cases.Inputs;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Cases.Media;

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
                if (array.Unused is { } unused)
                {
                    section.Report(Severity.Note, "file", unused);
                }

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

                if (section.Diagnostics.ErrorCount > before || min is null || max is null)
                {
                    return null;
                }

                var layout = new GridLayout(shape!, places, axes.Contains("depth"), new Box(min.Value, max.Value));
                var property = new GridValues(section, file, array, layout, unit, bound).AsProperty();
                if (stated is not null || !GridAdvice.OnShape(section, array, layout.Shape))
                {
                    GridAdvice.OnProportions(section, layout, hasExtent: section.Has("min") || section.Has("max"));
                }

                return property;
            });
        });
}
