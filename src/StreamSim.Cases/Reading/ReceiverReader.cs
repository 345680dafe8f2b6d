using StreamSim.Cases.Inputs;
using StreamSim.Numerics.Receivers;

namespace StreamSim.Cases.Reading;

/// <summary>A receiver whose position is yet to be checked.</summary>
/// <param name="Quantities">Empty if the medium is to decide.</param>
internal sealed record ReceiverEntry(string Name, Place Place, IReadOnlyList<Quantity> Quantities);

internal static class ReceiverReader
{
    public static List<ReceiverEntry> Read(Section receivers, int? dimension)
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

            foreach (var (member, place) in Members(name, section, dimension, Limits.Receivers - entries.Count))
            {
                if (!names.Add(member))
                {
                    place.Report(Severity.Error, $"there is already a receiver called {Spelling.Quote(member)}");
                }

                entries.Add(new ReceiverEntry(member, place, quantities));
            }
        }

        return entries;
    }

    private static IEnumerable<(string Name, Place Place)> Members(string name, Section section, int? dimension, int room)
    {
        string[] forms = ["position", "line", "grid"];
        var given = Array.FindAll(forms, section.Has);
        if (given.Length != 1)
        {
            section.Error("", $"needs exactly one of {string.Join(", ", forms)}");
            return [];
        }

        return given[0] == "position"
            ? Place.Read(section, "position", dimension) is { } place ? [(name, place)] : []
            : Spread(name, section.Child(given[0]), given[0] == "line", dimension, room);
    }

    /// <summary>Members are numbered from 1, along the line or with the grid's first axis running fastest.</summary>
    private static IEnumerable<(string Name, Place Place)> Spread(string name, Section section, bool isLine, int? dimension, int room)
    {
        var (first, last) = (Place.Read(section, "from", dimension), Place.Read(section, "to", dimension));
        var counts = section.Numbers("count", Measure.Ratio, Bound.Whole(1, Limits.Receivers), isLine ? [1] : dimension is { } known ? [known] : [2, 3]);
        var total = counts?.Aggregate((a, b) => a * b);
        if (total > room)
        {
            section.Error("count", $"a case may have at most {Limits.Receivers:N0} receivers");
        }

        if (first is null || last is null || counts is null || total > room)
        {
            return [];
        }

        // One report stands for the whole array, or a line drawn in the wrong unit would give thousands.
        var isReported = false;
        return Enumerable.Range(0, (int)total!).Select(index =>
        {
            var (position, rest) = (first.Position, index);
            for (var axis = 0; axis < (isLine ? 3 : counts.Length); axis++)
            {
                var count = (int)counts[isLine ? 0 : axis];
                var step = isLine ? index : rest % count;
                var (start, end) = (first.Position[axis], last.Position[axis]);
                position = position.With(axis, step == 0 ? start : step == count - 1 ? end : start + (end - start) * step / (count - 1));
                rest /= count;
            }

            var member = $"{name}-{(index + 1).ToString($"D{$"{total}".Length}")}";
            return (member, first with { Position = position, Report = (severity, message) => Report(severity, $"{member}: {message}") });
        });

        void Report(Severity severity, string message)
        {
            if (!isReported)
            {
                section.Report(severity, "", message);
            }

            isReported = true;
        }
    }
}
