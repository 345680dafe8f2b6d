using StreamSim.Cases.Inputs;
using StreamSim.Cases.Media;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Networks;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Sources;

namespace StreamSim.Cases.Reading;

/// <summary>An entry of <c>initial</c>: a Gaussian bump or sheet, or a grid.</summary>
/// <param name="Width">The size of its smallest features, as a Gaussian's standard deviation.</param>
internal sealed record InitialEntry(Section Section, InitialField Field, double Width)
{
    public static InitialEntry? Read(Section section, IMeshSource mesh, bool isAntiplane) =>
        section.Diagnostics.Attempt(() =>
        {
            var quantity = section.Choice("quantity", "pressure", "displacement", "velocity");
            var measure =
                quantity == "pressure" ? Measure.Pressure
                : quantity == "velocity" ? Measure.Speed
                : Measure.Length;
            var direction = quantity == "pressure" ? Vec.Unit(0) : section.Motion(mesh.Dimension, isAntiplane);
            var width = section.Number("width", Measure.Length, Bound.Positive);
            var shape =
                mesh is not NetworkReader && section.Has("grid")
                    ? GridReader.Read(section.Child("grid"), mesh, measure, Bound.Any)
                    : Gaussian(section, mesh, measure, width);
            return shape is null || direction is not { } along
                ? null
                : new InitialEntry(
                    section,
                    new InitialField(
                        quantity == "pressure" ? Phase.Fluid : Phase.Solid,
                        quantity == "velocity",
                        at => shape.At(at) * along,
                        Math.Max(-shape.Least, shape.Most)
                    ),
                    width
                );
        });

    /// <summary>
    /// A wavelet with the frequencies that it gives to a medium's slowest waves. Its wavenumbers reach 2.6 / width.
    /// </summary>
    public Wavelet Equivalent(Medium medium) =>
        Wavelet.Gaussian(medium.SpeedAt(2.6 / Width) / (Math.PI * Math.Sqrt(2) * Width), 0);

    private static Property? Gaussian(Section section, IMeshSource mesh, Measure measure, double width)
    {
        var dimension = mesh.Dimension;
        var amplitude = section.OptionalNumber("amplitude", measure, Bound.Amplitude) ?? 1;
        if (mesh is NetworkReader { Network: var network })
        {
            // A bump stays on its edge.
            return Place.Read(section, mesh)?.Position.X is { } x
                ? new Property(-Math.Abs(amplitude), Math.Abs(amplitude), at =>
                    network!.EdgeAt(at.X) == network.EdgeAt(x)
                        ? amplitude * Math.Exp(-0.5 * Math.Pow((at.X - x) / width, 2))
                        : 0
                )
                : null;
        }

        var normal = section.Has("normal") ? section.Direction("normal", dimension) : null;
        var position = section.Vector("position", Measure.Length, dimension);
        if (
            normal is null
            && position is { } place
            && mesh.Bounds?.Grown(3 * width).Contains(place) == false
            && !double.IsNaN(width)
        )
        {
            section.Error("position", $"{place.Describe(dimension ?? 3)} is outside the mesh");
        }

        return position is { } centre
            ? new Property(-Math.Abs(amplitude), Math.Abs(amplitude), at =>
                amplitude * Math.Exp(-0.5 * Math.Pow((normal?.Dot(at - centre) ?? (at - centre).Length) / width, 2))
            )
            : null;
    }
}
