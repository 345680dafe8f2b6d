using StreamSim.Cases.Reading;
using StreamSim.Numerics.Discontinuous;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases.Methods;

/// <summary>Discontinuous polynomials on triangles, stepped by a Runge-Kutta method.</summary>
internal sealed class DiscontinuousGalerkin(Section root, DiscontinuousGalerkin.Choice choice)
    : TransientMethod(Word, choice.Scheme)
{
    public const string Word = "dg";

    private const int MostSubsteps = 1000;

    private readonly Flux flux = ReadFlux(root);

    /// <summary>RK4 errs in phase by (ωΔt)⁴ / 120, and RK3 in amplitude by (ωΔt)³ / 24, per radian.</summary>
    public static Choice[] Schemes { get; } =
    [
        new("rk4", RungeKutta.Fourth, 1.0 / 120, IsLocal: false),
        new("rk3", RungeKutta.Third, 1.0 / 24, IsLocal: false),
        new("local", RungeKutta.Fourth, 1.0 / 120, IsLocal: true),
        new("rk3-local", RungeKutta.Third, 1.0 / 24, IsLocal: true),
    ];

    public override ModelForm Form { get; } = new([2], ~(Features.PlaneWavesThroughLayers | Features.Sheets), HasTriangles: true);

    public override string Settings => $"{flux}";

    public static Flux ReadFlux(Section root) =>
        root.Child("dg", Defaults.Of("dg")).Choice("flux", "upwind", "centred", "centered") is null or "upwind"
            ? Flux.Upwind
            : Flux.Centred;

    /// <summary>
    /// Three copies of the state and two of its traces. Estimating the step takes three more, in double precision.
    /// </summary>
    public override double BytesPerElement(int dimension, int degree, bool vectorField, Precision precision, bool withFields) =>
        500
        + (vectorField ? 5 : 3)
            * (degree + 1)
            * ((degree + 2) / 2.0 * 24 + (1.5 * (degree + 2) + 5) * (precision == Precision.Single ? 4 : 8));

    public override double Bytes(WaveModel model, bool withFields) =>
        base.Bytes(model, withFields) * (1 + 0.6 * (model.Relaxation?.Rates.Length ?? 0));

    /// <summary>A δ sets off the spurious waves of the centred flux, and they do not shrink with the mesh.</summary>
    public override void Advise(PreparedModel prepared, Source source, Place place)
    {
        var least =
            prepared.Model.Mesh.ShapeOf(prepared.Locator.Locate(source.Position)[0].Element).Size.Longest
            / (prepared.Model.Degree + 2);
        if (flux == Flux.Centred && source.Width < 0.9 * least)
        {
            place.Report(
                Severity.Warning,
                $"with dg.flux = centred a point source adds spurious waves of some tens of percent; give it a width of {double.Parse($"{least:G2}")} m or more, or use the upwind flux"
            );
        }
    }

    public override double StableStep(PreparedModel prepared, int threads) =>
        choice.IsLocal ? double.PositiveInfinity : Plain(prepared).StableStep;

    public override TimeGrid? Settle(PreparedModel prepared, TimeGrid longest, Section time, int threads)
    {
        if (!choice.IsLocal)
        {
            return longest;
        }

        if (flux == Flux.Centred)
        {
            time.Error(
                "scheme",
                "local Runge-Kutta steps blow up with dg.flux = centred, which damps nothing at the levels' interface; use the upwind flux, or scheme = rk4"
            );
            return null;
        }

        var plain = Plain(prepared);
        if (time.Says("step", "auto"))
        {
            return longest.Cheapest(plain.CostOf, 0.8 * plain.StableStep);
        }

        if (longest.Step <= MostSubsteps * plain.StableStep)
        {
            return longest;
        }

        time.Error("step", $"{longest.Step:G6} s would need more than {MostSubsteps} substeps; step = auto chooses one");
        return null;
    }

    public override Discretisation Discretise(PreparedModel prepared, double step, int threads) => Tiles(prepared, step);

    public override IEnumerable<(string Label, string Text)> Describe(PreparedModel prepared, TimeGrid grid, int threads)
    {
        yield return ("flux", Settings.ToLowerInvariant());
        if (choice.IsLocal)
        {
            var ((fine, ratio), all) = (Tiles(prepared, grid.Step).Fine, prepared.Model.Mesh.ElementCount);
            yield return ("levels", $"{all - fine:N0} elements once a step, and {fine:N0} elements {ratio:N0}× a step");
            yield return Gain(grid, 1 + (ratio - 1.0) * fine / all, Plain(prepared).StableStep, $"rk{Scheme.Order}");
        }
    }

    private TriangleDiscretisation Plain(PreparedModel prepared) =>
        prepared.Once("tiles", 0, () => TriangleDiscretisation.Of(prepared.Model, flux, choice.Method));

    private TriangleDiscretisation Tiles(PreparedModel prepared, double step) =>
        choice.IsLocal ? prepared.Once("levels", step, () => Plain(prepared).WithLocalSteps(step)) : Plain(prepared);

    internal sealed record Choice(string Name, RungeKutta Method, double ErrorConstant, bool IsLocal)
    {
        public TimeScheme Scheme => new(Name, Method.Stages, Method.Stages, Method.Radius * Method.Radius, ErrorConstant);
    }
}
