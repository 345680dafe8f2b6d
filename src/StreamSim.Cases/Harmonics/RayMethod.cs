using StreamSim.Cases.Inputs;
using StreamSim.Cases.Methods;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Harmonics;
using StreamSim.Numerics.Harmonics.Rays;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;

namespace StreamSim.Cases.Harmonics;

/// <summary>Complex rays, whose elements are whole rectangles of plates.</summary>
internal sealed class RayMethod(Section root) : HarmonicMethod(root, Word)
{
    public const string Word = "complex-rays";

    private readonly double richness = root.Child("rays").OptionalNumber("richness", Measure.Ratio, Bound.Between(0.2, 4)) ?? 1;
    private readonly double? width = root.Child("rays").OptionalNumber("band", Measure.Frequency, Bound.Positive);
    private readonly double order = root.Child("rays").OptionalNumber("order", Measure.Ratio, Bound.Whole(0, 12)) ?? 4;

    public override ModelForm Form { get; } = new([2], Features.Solids | Features.Sheets | Features.MeshFiles, IsDouble: true);

    public override bool HasPolynomials => false;

    public override bool Accepts(WaveModel model, Section mesh)
    {
        var slanted = Enumerable
            .Range(0, model.Mesh.ElementCount)
            .Where(element =>
                model.Mesh.BoundsOf(element) is var box
                && model
                    .Mesh.CornersOf(element)
                    .ToArray()
                    .Select(corner => model.Mesh.Vertices[corner] - box.Min)
                    .Any(offset =>
                        Enumerable
                            .Range(0, 2)
                            .Any(axis => Math.Min(offset[axis], box.Size[axis] - offset[axis]) > 1e-9 * box.Size.Length)
                    )
            )
            .Take(1)
            .ToList();
        slanted.ForEach(element =>
            mesh.Error("", $"{Word} need rectangles along the axes, and {model.Mesh.Describe(element)} is not one")
        );
        return slanted.Count == 0;
    }

    public override void Advise(PreparedModel prepared, Source source, Place place)
    {
        if (
            source.Width > 0
            || prepared
                .Locator.Locate(source.Position)
                .Exists(point => Math.Max(Math.Abs(point.Xi.X), Math.Abs(point.Xi.Y)) > 1 - 1e-6)
        )
        {
            place.Report(Severity.Error, $"{Word} need a force with no width, off the edges and joints of the rectangles");
        }
    }

    public override void NoteUnused(ModelReader body)
    {
        if (width is null)
        {
            Root.Child("rays").NoteUnused("there is no rays.band", "order");
        }

        foreach (var plate in body.Sheets)
        {
            plate.Section.NoteUnused($"{Word} take a thin plate, with no shear", "shear-factor");
        }
    }

    public override IEnumerable<Channel> Extras(WaveModel model) =>
        Enumerable
            .Range(0, model.Mesh.ElementCount)
            .GroupBy(element => model.Mesh.Materials[element])
            .OrderBy(part => part.Key)
            .Select(part => HarmonicSetup.Whole(model.Materials[part.Key].Name, model.Mesh.CentreOf([.. part]), "mean", "m"));

    public override FrequencyProblem Pose(
        PreparedModel prepared,
        IReadOnlyList<Cause> causes,
        IReadOnlyList<Channel> channels,
        Band band
    )
    {
        var omegas = Array.ConvertAll(band.Responses!, hertz => 2 * Math.PI * hertz);
        var bands = width is null ? null : new RayBandOptions(omegas, 2 * Math.PI * width.Value, (int)order);
        return new ComplexRays(prepared.Model, richness, causes, channels, prepared.Locator).For(omegas[^1], bands);
    }

    protected override IEnumerable<(string Key, string What)> Refusals(ModelReader body, Band band)
    {
        if (body.Entries.Exists(entry => entry.Material.Typical is not Plate))
        {
            yield return ("materials", "material but plates");
        }

        if (band.Responses is null)
        {
            yield return ("harmonic", "wavelet; give frequencies");
        }
    }
}
