using StreamSim.Cases.Inputs;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Networks;
using StreamSim.Cases.Specfem;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Receivers;

namespace StreamSim.Cases.Reading;

/// <summary>A receiver whose position is yet to be checked.</summary>
/// <param name="Quantities">Empty if the medium is to decide.</param>
/// <param name="Height">Off the plane of a plate or membrane.</param>
internal sealed record ReceiverEntry(
    string Name,
    Place Place,
    IReadOnlyList<Quantity> Quantities,
    double Height,
    Section Section
);

internal static class ReceiverReader
{
    private static readonly Column Name = new("name station receiver id label", null, IsOptional: true);
    private static readonly Column Vertical = new("z elevation height depth", Measure.Length);

    public static List<ReceiverEntry> Read(Section receivers, SpecfemFrame frame, bool hasHeights)
    {
        var (entries, names) = (new List<ReceiverEntry>(), new HashSet<string>());
        foreach (var (name, section) in receivers.Named())
        {
            var before = section.Diagnostics.ErrorCount;
            var quantities = section.Has("record") ? section.Choices("record", Quantity.All, quantity => quantity.Name) : [];
            if (section.Has("record") && quantities.Count == 0 && section.Diagnostics.ErrorCount == before)
            {
                section.Error("record", "must name at least one quantity");
            }

            var height = (hasHeights ? section.OptionalNumber("height", Measure.Length, Bound.Between(-1e6, 1e6)) : null) ?? 0;
            foreach (var (member, place) in Members(name, section, frame, Limits.Receivers - entries.Count))
            {
                if (!names.Add(member))
                {
                    place.Report(Severity.Error, $"there is already a receiver called {Spelling.Quote(member)}");
                }

                entries.Add(new ReceiverEntry(member, place, quantities, height, section));
            }
        }

        if (!receivers.Keys.Any())
        {
            receivers.Error("", "needs at least one entry");
        }

        return entries;
    }

    /// <summary>Leaves out the members of a grid that lie where there is no field, unless all of them do.</summary>
    public static IEnumerable<ReceiverEntry> Inside(List<ReceiverEntry> entries, Func<ReceiverEntry, bool> hasField) =>
        entries
            .GroupBy(entry => entry.Section)
            .SelectMany(group =>
            {
                var kept = group.Key.Has("grid") ? group.Where(entry => entry.Place.IsDepth || hasField(entry)).ToList() : [];
                if (kept.Count > 0 && kept.Count < group.Count())
                {
                    group.Key.Report(
                        Severity.Note,
                        "",
                        $"{group.Count() - kept.Count:N0} of its {group.Count():N0} points are not in the medium, and are left out"
                    );
                }

                return kept.Count > 0 ? kept : [.. group];
            });

    /// <summary>
    /// Angles turn from the plane's first axis towards its second. A whole circle does not repeat its first point.
    /// </summary>
    private static IEnumerable<(string Name, Place Place)> Arc(string name, Section arc, int? dimension)
    {
        var centre = arc.OptionalVector("centre", Measure.Length, dimension);
        var (radius, count) = (
            arc.Number("radius", Measure.Length, Bound.Positive),
            arc.Number("count", Measure.Ratio, Bound.Whole(2, Limits.Receivers))
        );
        var from = arc.OptionalNumber("from", Measure.Angle, Bound.Between(-720, 720)) ?? 0;
        var span = (arc.OptionalNumber("to", Measure.Angle, Bound.Between(-720, 720)) ?? from + 360) - from;
        var plane = (dimension == 2 ? null : arc.OptionalChoice("plane", "xy", "xz", "yz")) ?? "xy";
        var report = FirstReport(arc);
        return Enumerable
            .Range(0, double.IsNaN(radius + count + span) ? 0 : (int)count)
            .Select(index =>
            {
                var (sin, cos) = double.SinCosPi((from + span * index / (Math.Abs(span) == 360 ? count : count - 1)) / 180);
                return (
                    Numbered(name, index, count),
                    new Place(
                        centre + radius * (cos * Vec.Unit(plane[0] - 'x') + sin * Vec.Unit(plane[1] - 'x')),
                        IsDepth: false,
                        report
                    )
                );
            });
    }

    private static IEnumerable<(string Name, Place Place)> Members(string name, Section section, SpecfemFrame frame, int room)
    {
        if (frame.Mesh is NetworkReader reader)
        {
            var places = NetworkPlaces.Read(section, reader.Network, allowsMany: true);
            return places
                .Take(room)
                .Select((place, index) => (places.Count > 1 ? Numbered(name, index, places.Count) : name, place));
        }

        string[] forms = ["position", "line", "grid", "arc", "file", "stations"];
        var given = Array.FindAll(forms, section.Has);
        if (given.Length != 1)
        {
            section.Error("", $"needs exactly one of {string.Join(", ", forms)}");
            return [];
        }

        var members = given[0] switch
        {
            "position" => Place.Read(section, "position", frame.Dimension) is { } place ? [(name, place)] : [],
            "file" => section.Table("file", file =>
                frame.Dimension is { } known ? FromTable(name, file, section.Diagnostics, known) : null
            ),
            "stations" => section.File("stations", Limits.TableBytes, file =>
                StationsFile.Read(file, frame, section.Diagnostics)
            ),
            "arc" => [.. Arc(name, section.Child("arc"), frame.Dimension)],
            _ => [.. Spread(name, section.Child(given[0]), given[0] == "line", frame.Dimension, room)],
        };
        if (given[0] == "file" && members is [_, _, ..] && frame.Mesh.Bounds is { } bounds && LookLikeKilometres(members, bounds))
        {
            section.Warn(
                "file",
                "all these receivers are huddled at x = 0, and would span the mesh if they were in km; if they are, head the column \"x (km)\""
            );
        }

        if (members?.Count > room)
        {
            section.Error("", $"a case may have at most {Limits.Receivers:N0} receivers");
        }

        return members?.Take(room) ?? [];
    }

    private static bool LookLikeKilometres(List<(string Name, Place Place)> members, Box bounds)
    {
        var scaled = members.ConvertAll(member => 1000 * member.Place.Position.X);
        return scaled.Min() >= bounds.Min.X && scaled.Max() <= bounds.Max.X && scaled.Max() - scaled.Min() > 0.1 * bounds.Size.X;
    }

    /// <summary>Rows without names are numbered like the members of a line.</summary>
    private static List<(string Name, Place Place)> FromTable(string name, TableFile file, Diagnostics diagnostics, int dimension)
    {
        Column[] axes =
        [
            .. Axes.Letters(dimension)
                .Select(letter =>
                    letter == 'x' ? SurfaceReader.X
                    : letter == 'y' ? SurfaceReader.Y
                    : Vertical
                ),
        ];
        var table = new Table(file, diagnostics, [Name, .. axes]);
        if (!table.HasHeader && table.Has(Name) && table.Rows.All(row => Table.LooksNumeric(table.Text(row, Name))))
        {
            throw new InputException(
                table.OriginOf(table.Rows[0]),
                $"the first of these {dimension + 1} numbers could be a name or a coordinate; add a header"
            );
        }

        return
        [
            .. table.Rows.Select(
                (row, index) =>
                {
                    var member = table.Has(Name) ? table.Text(row, Name) : Numbered(name, index, table.Rows.Count);
                    if (member.Length == 0)
                    {
                        table.Error(row, Name.Name, "the name is missing");
                    }

                    return (
                        member,
                        new Place(
                            Vec.From([.. axes.Select(column => table.Number(row, column))]),
                            dimension > 1 && table.Calls(Vertical, "depth"),
                            (severity, message) => diagnostics.Add(severity, table.OriginOf(row), member, message)
                        )
                    );
                }
            ),
        ];
    }

    public static string Numbered(string name, int index, double total) =>
        $"{name}-{(index + 1).ToString($"D{$"{total}".Length}")}";

    /// <summary>Members are numbered from 1, along the line or with the grid's first axis running fastest.</summary>
    private static IEnumerable<(string Name, Place Place)> Spread(
        string name,
        Section section,
        bool isLine,
        int? dimension,
        int room
    )
    {
        var (first, last) = (Place.Read(section, "from", dimension), Place.Read(section, "to", dimension));
        var counts = section.Numbers(
            "count",
            Measure.Ratio,
            Bound.Whole(1, Limits.Receivers),
            isLine ? [1]
                : dimension is { } known ? [known]
                : [2, 3]
        );
        var total = counts?.Aggregate((a, b) => a * b);
        if (total > room)
        {
            section.Error("count", $"a case may have at most {Limits.Receivers:N0} receivers");
        }

        if (first is null || last is null || counts is null || total > room)
        {
            return [];
        }

        var report = FirstReport(section);
        return Enumerable
            .Range(0, (int)total!)
            .Select(index =>
            {
                var (position, rest) = (first.Position, index);
                for (var axis = 0; axis < (isLine ? 3 : counts.Length); axis++)
                {
                    var count = (int)counts[isLine ? 0 : axis];
                    var step = isLine ? index : rest % count;
                    var (start, end) = (first.Position[axis], last.Position[axis]);
                    position = position.With(
                        axis,
                        step == 0 ? start
                            : step == count - 1 ? end
                            : start + (end - start) * step / (count - 1)
                    );
                    rest /= count;
                }

                var member = Numbered(name, index, total.Value);
                return (
                    member,
                    first with
                    {
                        Position = position,
                        Report = (severity, message) => report(severity, $"{member}: {message}"),
                    }
                );
            });
    }

    /// <summary>One report of each severity stands for a whole array, or a line drawn in the wrong unit would give thousands.</summary>
    private static Action<Severity, string> FirstReport(Section array)
    {
        var reported = new HashSet<Severity>();
        return (severity, message) =>
        {
            if (reported.Add(severity))
            {
                array.Report(severity, "", message);
            }
        };
    }
}
