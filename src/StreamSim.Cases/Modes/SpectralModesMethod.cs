using StreamSim.Cases.Inputs;
using StreamSim.Cases.Methods;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Modes;
using StreamSim.Numerics.Modes.Spectral;

namespace StreamSim.Cases.Modes;

internal sealed class SpectralModesMethod() : ModalMethod(SpectralElements.Word)
{
    public override ModelForm Form { get; } =
        new([1, 2, 3], ~Features.None, IsDouble: true)
        {
            IsCoupled = true,
            FewestCells = 2,
            HasNoLayers = true,
        };

    public override IEnumerable<(string Key, string What)> Refusals(ModelReader body)
    {
        if (body.IsSheet && body.Entries.Count > body.Sheets.Count)
        {
            yield return ("materials", $"fluid round a 2D plate or membrane; use {WetSheetMethod.Word}, or mesh the fluid in 3D");
        }

        if (body.Sheets.Count > 0 && body.Source.Dimension == 1)
        {
            yield return ("materials", "plate or membrane in 1D");
        }

        body.Boundaries.WarnOfLayers(
            "a pml has modes of its own, which would crowd out the model's, so it is taken as absorbing"
        );
    }

    public override ModesSetup? Pose(Section root, PreparedModel prepared, ModeRequest request, double highest)
    {
        var modes = prepared.Once("modes", 0, () => new SpectralModes(prepared.Model));
        return Describe(
            root,
            prepared.Model,
            prepared.Model.Degree,
            modes.Unknowns,
            () => modes.For(request, 2 * Math.PI * highest, 0),
            modes.IsSymmetric ? "block Lanczos, with a Sturm count" : "two-sided Lanczos"
        );
    }
}

/// <summary>A plate or membrane on a 2D mesh, with an unbounded fluid on both sides.</summary>
internal sealed class WetSheetMethod(Section root) : ModalMethod(Word)
{
    public const string Word = "added-mass";

    private readonly double panels = root.Child("modes").Number("panels", Measure.Ratio, Bound.Whole(16, 40_000));

    public override ModelForm Form { get; } =
        new([2], Features.Solids | Features.Sheets | Features.MeshFiles, IsDouble: true) { IsCoupled = true, FewestCells = 2 };

    public override IEnumerable<(string Key, string What)> Refusals(ModelReader body)
    {
        if (
            body.Entries.Except(body.Sheets).ToList()
            is not [{ Region: null, Material: { Variation: null, Typical: Fluid { Quality: null } } }]
        )
        {
            yield return ("materials", "sheet without exactly one uniform, lossless fluid round it");
        }

        if (body.Sheets.Exists(entry => entry.Material.Typical is Plate { LossFactor: > 0 }))
        {
            yield return ("materials", "loss-factor");
        }
    }

    public override ModesSetup? Pose(Section root, PreparedModel prepared, ModeRequest request, double highest)
    {
        var modes = prepared.Once("modes", 0, () => new SpectralModes(prepared.Model));
        return Describe(
            root,
            prepared.Model,
            prepared.Model.Degree,
            modes.Unknowns,
            () => modes.For(request, 2 * Math.PI * highest, (int)panels),
            "block Lanczos, with the fluid's added mass"
        );
    }
}
