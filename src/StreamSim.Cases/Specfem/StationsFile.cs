using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Cases.Specfem;

/// <summary>
/// SPECFEM's STATIONS: station, network, and then in 3D latitude or y, longitude or x, an unused elevation and the burial;
/// in 2D x, z and two unused numbers. Older files start with the number of stations.
/// </summary>
internal static class StationsFile
{
    public static List<(string Name, Place Place)> Read(InputFile file, SpecfemFrame frame, Diagnostics diagnostics)
    {
        frame.MarkUsed();
        var lines = file.ReadText()
            .Split('\n')
            .Select((text, index) => (Origin: new Origin(file.Path, index + 1), Text: text.Trim(), Words: WordsOf(text)))
            .Where(line => line.Words.Length > 0)
            .ToList();
        if (lines is [{ Words.Length: < 6 } first, ..] && CountIn(first.Words) is { } count)
        {
            lines.RemoveAt(0);
            if (count != lines.Count)
            {
                diagnostics.Add(
                    Severity.Warning,
                    first.Origin,
                    "",
                    $"this line counts {Wording.Count(count, "station")}, but the file lists {lines.Count:N0}; all are used"
                );
            }
        }

        var stations = new List<(string, Place)>();
        Origin? firstUnused = null;
        foreach (var (origin, text, words) in lines)
        {
            var numbers = words.Skip(2).Select(word => Numbers.TryParse(word, out var value) ? value : double.NaN).ToArray();
            if (numbers.Length != 4 || Array.Exists(numbers, double.IsNaN))
            {
                diagnostics.Error(
                    origin,
                    "",
                    $"expected a station, a network and four numbers with decimal points, not {Spelling.Quote(text)}"
                );
                continue;
            }

            if (numbers[2] != 0 || (frame.Dimension == 2 && numbers[3] != 0))
            {
                firstUnused ??= origin;
            }

            var name = $"{words[1]}.{words[0]}";
            void Report(Severity severity, string message) => diagnostics.Add(severity, origin, name, message);
            var place =
                frame.Dimension == 2
                    ? new Place(new Vec(numbers[0], numbers[1]), false, Report)
                    : frame.Locate(numbers[0], numbers[1], numbers[3], 1, Report);
            stations.AddRange(place is null ? [] : [(name, place)]);
        }

        if (firstUnused is { } line)
        {
            var message =
                frame.Dimension == 2
                    ? "the last two columns, elevation and burial, are not used in 2D, where the first two numbers are x and z"
                    : "the elevations are not used, as in SPECFEM; the last column alone places a station in the vertical";
            diagnostics.Add(Severity.Note, line, "", message);
        }

        return stations.Count > 0 || diagnostics.ErrorCount > 0
            ? stations
            : throw new InputException(file.Origin, "it lists no stations");
    }

    /// <summary>Fortran reads commas between fields too. Unless they separate all six, they may mark decimals.</summary>
    private static string[] WordsOf(string line)
    {
        var text = line.Split(['#', '!'])[0];
        var fields = text.Split(',', StringSplitOptions.TrimEntries);
        return fields.Length == 6 && fields.All(field => field.Length > 0 && !field.Any(char.IsWhiteSpace))
            ? fields
            : text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>The number in a line such as "12" or "12 stations".</summary>
    private static int? CountIn(string[] words) =>
        int.TryParse(words[0], out var count) && !words.Skip(1).Any(Table.LooksNumeric) ? count : null;
}
