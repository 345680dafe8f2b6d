using StreamSim.Cases.Inputs;
using StreamSim.Cases.Methods;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Modes;

namespace StreamSim.Cases.Modes;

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

    public override ModesSetup? Pose(Section root, PreparedModel prepared, ModeRequest request, double highest) =>
        SpectralModesMethod.Pose(root, prepared, request, highest, (int)panels);
}
