using StreamSim.Cases.Reading;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Sheets;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases.Methods;

/// <summary>
/// Spectral elements for a 3D fluid and for the plate or membrane in it. The coupling leaves each its own step limit.
/// </summary>
internal sealed class SheetInFluid() : SpectralElements(TimeScheme.Leapfrog)
{
    public override ModelForm Form { get; } =
        new(
            [3],
            Features.Sheets
                | Features.Layers
                | Features.PlaneWaves
                | Features.PlaneWavesThroughLayers
                | Features.MeshFiles
                | Features.VaryingMedia
        )
        {
            FewestCells = 2,
            IsCoupled = true,
        };

    public override bool Fuses => false;

    public override double Bytes(WaveModel model, bool withFields) =>
        base.Bytes(model, withFields)
        + (
            model.Immersed is { Model: var sheet }
                ? base.Bytes(sheet, withFields) + 400.0 * sheet.Mesh.ElementCount * Math.Pow(model.Degree + 1, 2)
                : 0
        );

    public override double StableStep(PreparedModel prepared, int threads) =>
        Math.Min(base.StableStep(prepared, threads), SheetStep(prepared, threads));

    public override Discretisation Discretise(PreparedModel prepared, double step, int threads) =>
        new ImmersedDiscretisation(prepared.Model, Plain(prepared, threads), Sheet(prepared, threads));

    public override void Advise(PreparedModel prepared, Source source, Place place)
    {
        var sheet = prepared.Model.Immersed!;
        if (
            source.Mechanism is Force force
            && sheet.Holds(source.Position)
            && Math.Abs(force.Direction[sheet.Axis]) is < 0.999 and var share
        )
        {
            place.Report(
                share == 0 ? Severity.Error : Severity.Warning,
                "a force on a plate or membrane acts only with its part across it"
            );
        }
        else if (source.Mechanism is Monopole && sheet.WetSidesAt(source.Position) > 1)
        {
            place.Report(Severity.Error, "a monopole on a plate or membrane is on neither side of it; move it off");
        }
    }

    public override IEnumerable<(string Label, string Text)> Describe(PreparedModel prepared, TimeGrid grid, int threads)
    {
        var sheet = prepared.Model.Immersed!.Model;
        return
        [
            (
                sheet.IsPlate ? "plate" : "membrane",
                $"{sheet.Mesh.ElementCount:N0} elements at degree {sheet.Degree}, {Sheet(prepared, threads).Unknowns / (sheet.IsPlate ? 3 : 1):N0} nodes, stable below {SheetStep(prepared, threads):G4} s"
            ),
            ("fluid", $"{Plain(prepared, threads).Unknowns:N0} nodes, stable below {base.StableStep(prepared, threads):G4} s"),
        ];
    }

    private static SpectralDiscretisation Sheet(PreparedModel prepared, int threads) =>
        prepared.Once("sheet", 0, () =>
            SpectralDiscretisation.Of(prepared.Model.Immersed!.Model, prepared.Model.Immersed.Survey, threads)
        );

    private double SheetStep(PreparedModel prepared, int threads) =>
        Scheme.StableStep(prepared.Once("sheet eigenvalue", 0, () => Sheet(prepared, threads).LargestEigenvalue));
}
