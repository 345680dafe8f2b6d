using StreamSim.Cases.Inputs;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Sources;

namespace StreamSim.Cases.Reading;

/// <summary>A source whose position is yet to be checked.</summary>
/// <param name="Source">Null if something else about it is wrong.</param>
internal sealed record SourceEntry(Place Place, Source? Source);

internal static class SourceReader
{
    public static List<SourceEntry> Read(Section sources, int? dimension) =>
        [.. sources.Named(Defaults.Of("source")).SelectMany(pair => Read(pair.Name, pair.Section, dimension))];

    private static List<SourceEntry> Read(string name, Section section, int? dimension)
    {
        var place = Place.Read(section, "position", dimension);
        var source = section.Diagnostics.Attempt(() =>
        {
            var (mechanism, strength) = section.Choice("type", "monopole", "force", "moment") switch
            {
                "monopole" => (new Monopole(), dimension == 2 ? Measure.Pressure : Measure.MonopoleStrength),
                "force" => (Force(section, dimension), dimension == 2 ? Measure.ForcePerLength : Measure.Force),
                "moment" => (Moment(section.Child("tensor"), dimension), Measure.Ratio),
                _ => ((Mechanism?)null, Measure.Ratio),
            };
            if (mechanism is null)
            {
                section.Has("direction");
                section.Has("tensor");
            }

            var amplitude = section.Number("amplitude", strength, Bound.Between(-1e100, 1e100));
            var width = section.Number("width", Measure.Length, Bound.NotNegative);
            return WaveletReader.Read(section.Child("wavelet")) is { } wavelet && mechanism is not null
                ? new Source(name, mechanism, default, amplitude, wavelet, width)
                : null;
        });
        return place is null ? [] : [new SourceEntry(place, source)];
    }

    private static Force? Force(Section section, int? dimension)
    {
        var direction = section.Vector("direction", Measure.Ratio, dimension);
        if (direction?.Length is 0 or double.PositiveInfinity)
        {
            section.Error("direction", "must have a length that is neither zero nor infinite");
        }

        return direction is { } given ? new Force(given / given.Length) : null;
    }

    private static Moment Moment(Section tensor, int? dimension)
    {
        var letters = Axes.Letters(dimension ?? 3);
        var columns = new Vec[3];
        for (var i = 0; i < letters.Length; i++)
        {
            for (var j = i; j < letters.Length; j++)
            {
                var entry = tensor.OptionalNumber(
                    $"{letters[i]}{letters[j]}", dimension == 2 ? Measure.Force : Measure.Moment, Bound.Between(-1e100, 1e100)) ?? 0;
                columns[i] = columns[i].With(j, entry);
                columns[j] = columns[j].With(i, entry);
            }
        }

        if (Array.TrueForAll(columns, column => column == default))
        {
            tensor.Error("", "needs an entry that is not zero, as in tensor { xx = 1e15, zz = -1e15 }");
        }

        return new Moment(new Matrix3(columns[0], columns[1], columns[2]));
    }
}
