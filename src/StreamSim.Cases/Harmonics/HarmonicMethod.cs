using StreamSim.Cases.Inputs;
using StreamSim.Cases.Methods;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Discontinuous;
using StreamSim.Numerics.Harmonics;
using StreamSim.Numerics.Harmonics.Simplices;
using StreamSim.Numerics.Harmonics.Spectral;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sparse;

namespace StreamSim.Cases.Harmonics;

/// <summary>A harmonic method on a volume mesh.</summary>
internal abstract class HarmonicMethod(Section root, string name) : MeshMethod(name)
{
    /// <summary>Whether its elements must resolve the waves.</summary>
    public virtual bool HasPolynomials => true;

    protected Section Root => root;

    protected SparseSolver Solver { get; } =
        root.Child("harmonic").OptionalChoice("solver", "auto", "csparse", "frontal") is { } word
            ? Enum.Parse<SparseSolver>(word, ignoreCase: true)
            : SparseSolver.Auto;

    /// <summary>Reports what it cannot take, beyond what its form says, and returns whether there is nothing.</summary>
    public bool Takes(ModelReader body, Band band) => MethodLimits.Refuse(root, this, body, Refusals(body, band));

    /// <summary>What its problem gives after the channels.</summary>
    public virtual IEnumerable<Channel> Extras(WaveModel model) => [];

    /// <summary>Notes the keys that it alone leaves aside.</summary>
    public virtual void NoteUnused(ModelReader body) { }

    /// <summary>Null after an error.</summary>
    public abstract FrequencyProblem? Pose(
        PreparedModel prepared,
        IReadOnlyList<Cause> causes,
        IReadOnlyList<Channel> channels,
        Band band
    );

    protected abstract IEnumerable<(string Key, string What)> Refusals(ModelReader body, Band band);
}

internal sealed class SpectralMethod(Section root) : HarmonicMethod(root, SpectralElements.Word)
{
    public override ModelForm Form { get; } = new([1, 2, 3], ~Features.FluidVelocity, IsDouble: true) { IsCoupled = true };

    public override FrequencyProblem Pose(
        PreparedModel prepared,
        IReadOnlyList<Cause> causes,
        IReadOnlyList<Channel> channels,
        Band band
    ) => prepared.Once("response", 0, () => new SpectralResponse(prepared.Model)).For(causes, channels, prepared.Locator, Solver);

    protected override IEnumerable<(string Key, string What)> Refusals(ModelReader body, Band band)
    {
        if (body.IsSheet && body.Entries.Count > body.Sheets.Count)
        {
            yield return ("materials", "fluid round a 2D plate or membrane; to mesh the fluid, make the case 3D");
        }

        if (band.Responses is null && body.Sheets.Exists(entry => entry.Material.Typical is Plate { LossFactor: > 0 }))
        {
            yield return ("materials", "loss-factor for histories, since it is not causal; give frequencies");
        }

        if (body.Sheets.Count > 0 && body.Source.Dimension == 1)
        {
            yield return ("materials", "plate or membrane in 1D");
        }
    }
}

/// <summary>The three discontinuous methods for solids.</summary>
internal sealed class SimplexMethods(Section root, string name, int? dimension) : HarmonicMethod(root, name)
{
    private readonly double? tau =
        name == "hdg" ? root.Child("hdg").OptionalNumber("tau", Measure.Impedance, Bound.Positive) : null;
    private readonly bool isUpwind = name != DiscontinuousGalerkin.Word || DiscontinuousGalerkin.ReadFlux(root) == Flux.Upwind;

    public override ModelForm Form { get; } =
        new(
            name == "hdg" ? [2, 3] : [2],
            Features.Solids | Features.Attenuation | Features.PlaneWaves | Features.MeshFiles | Features.VaryingMedia,
            HasTriangles: dimension == 2,
            IsDouble: true
        );

    public override bool Accepts(WaveModel model, Section mesh)
    {
        if (!SimplexMesh.Takes(model.Mesh))
        {
            mesh.Error("file", $"harmonic.method = {Name} needs a 3D file of tetrahedra alone, and cannot refine it");
        }

        return SimplexMesh.Takes(model.Mesh);
    }

    public override FrequencyProblem Pose(
        PreparedModel prepared,
        IReadOnlyList<Cause> causes,
        IReadOnlyList<Channel> channels,
        Band band
    ) =>
        prepared
            .Once<SimplexMethod>($"{tau} {isUpwind}", 0, () => Name switch
                {
                    "hdg" => new Hybridised(prepared.Model, tau),
                    "ipdg" => new InteriorPenalty(prepared.Model),
                    _ => new VelocityStress(prepared.Model, isUpwind),
                })
            .For(causes, channels, prepared.Locator, Solver);

    protected override IEnumerable<(string Key, string What)> Refusals(ModelReader body, Band band) =>
        body
            .Boundaries.Conditions.Where(pair => pair.Condition is VelocityBoundary)
            .Select(pair => ($"boundaries.{pair.Key}", "velocity; use a traction"))
            .Concat(body.Has(Phase.Fluid) ? [("materials", "fluid")] : [])
            .Concat(body.IsAntiplane ? [("motion", "antiplane motion")] : []);
}
