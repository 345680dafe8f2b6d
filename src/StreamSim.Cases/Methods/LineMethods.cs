using StreamSim.Cases.Networks;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Lines;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases.Methods;

/// <summary>A method for columns or networks, whose stability limit is known closely enough to be used in full.</summary>
internal abstract class LineMethod(string name, TimeScheme scheme) : TransientMethod(name, scheme)
{
    public override double FixedStepShare => 1 + 1e-9;

    public override double BytesPerElement(int dimension, int degree, bool vectorField, Precision precision, bool withFields) =>
        900 * Scheme.Stages * degree;

    public override double StableStep(PreparedModel prepared, int threads) =>
        prepared.Model.Constrain(Scheme).StableStep(Line(prepared).LargestEigenvalue);

    public override Discretisation Discretise(PreparedModel prepared, double step, int threads) => Line(prepared);

    protected abstract LineDiscretisation Create(WaveModel model);

    private LineDiscretisation Line(PreparedModel prepared) => prepared.Once("line", 0, () => Create(prepared.Model));
}

/// <summary>The default method, in one dimension.</summary>
internal sealed class LineElements(TimeScheme scheme) : LineMethod(SpectralElements.Word, scheme)
{
    public override ModelForm Form { get; } =
        new(
            [1],
            Features.Solids | Features.Attenuation | Features.PlaneWaves | Features.Networks | Features.VaryingMedia,
            IsDouble: true
        );

    public override bool Accepts(WaveModel model, Section mesh)
    {
        if (model.Mesh.Network is not null)
        {
            NetworkAdvice.OnHeldEnds(mesh.Child("network").Child("nodes"), model);
        }

        return true;
    }

    protected override LineDiscretisation Create(WaveModel model) => LineDiscretisation.Spectral(model);
}

/// <summary>Symmetric differences of fourth order on uniform layers.</summary>
internal sealed class FiniteDifferences(Section root, TimeScheme scheme) : LineMethod(Word, scheme)
{
    public const string Word = "finite-differences";

    private readonly bool isLumped =
        root.Child("differences", Defaults.Of("differences")).Choice("mass", "lumped", "consistent") != "consistent";

    /// <summary>The lumped mass errs in speed by 11 (kh)⁴ / 720, as elements of degree two that are 2.6 cells long do.</summary>
    public override ModelForm Form { get; } =
        new([1], Features.Solids | Features.PlaneWaves, Degree: 3, IsDouble: true)
        {
            ResolvesLike = (2, 2.6),
            FewestCells = LineDiscretisation.FewestCells,
        };

    public override string Settings => isLumped ? "lumped" : "consistent";

    public override bool Accepts(WaveModel model, Section mesh)
    {
        var thin = LineDiscretisation
            .Layers(model.Mesh)
            .Where(layer => layer.Count < LineDiscretisation.FewestCells)
            .Take(Limits.ListedCells)
            .ToList();
        thin.ForEach(layer =>
            mesh.Error(
                "",
                $"the layer of {Spelling.Quote(model.MaterialOf(layer.First).Name)} from x = {model.Mesh.BoundsOf(layer.First).Min.X:G6} m has {layer.Count} cells, "
                    + $"and method = {Word} needs {LineDiscretisation.FewestCells}; give the box more elements, or none to have them chosen"
            )
        );
        return thin.Count == 0;
    }

    public override IEnumerable<(string Label, string Text)> Describe(PreparedModel prepared, TimeGrid grid, int threads) =>
        [("mass", Settings)];

    protected override LineDiscretisation Create(WaveModel model) =>
        LineDiscretisation.Differences(model, isLumped, Scheme.Order);
}
