using StreamSim.Cases.Methods;
using StreamSim.Cases.Reading;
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

    public override ModesSetup? Pose(Section root, PreparedModel prepared, ModeRequest request, double highest) =>
        Pose(root, prepared, request, highest, wetPanels: 0);

    public static ModesSetup? Pose(Section root, PreparedModel prepared, ModeRequest request, double highest, int wetPanels)
    {
        var (model, modes) = (prepared.Model, prepared.Once("modes", 0, () => new SpectralModes(prepared.Model)));
        var solver = modes.IsSymmetric ? "block Lanczos, with a Sturm count" : "two-sided Lanczos";
        return Describe(
            root,
            model,
            model.Degree,
            modes.Unknowns,
            () => modes.For(request, 2 * Math.PI * highest, wetPanels),
            solver
        );
    }
}
