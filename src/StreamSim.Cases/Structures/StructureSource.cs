using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Sources;

namespace StreamSim.Cases.Structures;

/// <summary>A source of a structure's case. Its model reads any further keys from its section.</summary>
/// <param name="Position">Null for one that acts all over.</param>
internal sealed record StructureSource(
    string Name,
    Section Section,
    string Type,
    double Amplitude,
    Wavelet Wavelet,
    Vec? Position,
    Vec Direction
)
{
    /// <param name="types">Those that the model takes.</param>
    /// <param name="fixedDirection">The only way that a force can push, if there is one.</param>
    public static List<StructureSource> ReadAll(Section sources, string[] types, Vec? fixedDirection = null)
    {
        if (!sources.Keys.Any())
        {
            sources.Error("", "needs at least one entry");
        }

        var read = new List<StructureSource>();
        foreach (var (name, section) in sources.Named(Defaults.Of("source")))
        {
            if (section.Choice("type", types) is not { } type)
            {
                section.AcceptAnyKey();
                continue;
            }

            var measure = type switch
            {
                "monopole" => Measure.MonopoleStrength,
                "force" => Measure.Force,
                "patch" => Measure.Voltage,
                _ => Measure.Pressure,
            };
            read.Add(
                new StructureSource(
                    name,
                    section,
                    type,
                    section.Number("amplitude", measure, Bound.Amplitude),
                    WaveletReader.Read(section.Child("wavelet"), takesFronts: true) ?? new Shock(0, 1),
                    type is "monopole" or "force" ? section.Vector("position", Measure.Length, 3) : null,
                    (
                        type == "plane-wave" || (type == "force" && (fixedDirection is null || section.Has("direction")))
                            ? section.Direction("direction", 3)
                            : null
                    )
                        ?? fixedDirection
                        ?? Vec.Unit(2)
                )
            );
        }

        return read;
    }
}
