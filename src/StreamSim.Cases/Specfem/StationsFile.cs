using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Cases.Specfem;

/// <summary>
/// SPECFEM's STATIONS: station, network, and then in 3D latitude or y, longitude or x, an unused elevation and the burial;
/// in 2D x, z and two unused numbers.
/// </summary>
internal static class StationsFile
{
    public static List<(string Name, Place Place)> Read(InputFile file, SpecfemFrame frame, Diagnostics diagnostics)
    {
        var stations = new List<(string, Place)>();
        foreach (var (index, line) in file.ReadText().Split('\n').Index())
        {
            var words = line.Split(['#', '!'])[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (words.Length == 0)
            {
                continue;
            }

            var origin = new Origin(file.Path, index + 1);
            var numbers = words.Skip(2).Select(word => Numbers.TryParse(word, out var value) ? value : double.NaN).ToArray();
            if (numbers.Length != 4 || Array.Exists(numbers, double.IsNaN))
            {
                diagnostics.Error(
                    origin,
                    "",
                    $"expected a station, a network and four numbers with decimal points, not {Spelling.Quote(line.Trim())}"
                );
                continue;
            }

            var name = $"{words[1]}.{words[0]}";
            void Report(Severity severity, string message) => diagnostics.Add(severity, origin, name, message);
            var place =
                frame.Dimension == 2
                    ? new Place(new Vec(numbers[0], numbers[1]), false, Report)
                    : frame.Locate(numbers[0], numbers[1], numbers[3], 1, Report);
            stations.AddRange(place is null ? [] : [(name, place)]);
        }

        return stations.Count > 0 || diagnostics.ErrorCount > 0
            ? stations
            : throw new InputException(file.Origin, "it lists no stations");
    }
}
