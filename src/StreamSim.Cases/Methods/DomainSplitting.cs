using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Splitting;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases.Methods;

/// <summary>Linear elements with Crank-Nicolson steps, on the whole mesh or on overlapping subdomains.</summary>
internal sealed class DomainSplitting : TransientMethod
{
    public const string Word = "linear-elements";

    private readonly double subdomains = 1;
    private readonly double overlap;

    public DomainSplitting(Section root, TimeScheme scheme)
        : base(Word, scheme)
    {
        if (scheme == Split)
        {
            var section = root.Child("splitting", Defaults.Of("splitting"));
            (subdomains, overlap) = (
                section.Number("subdomains", Measure.Ratio, Bound.Whole(1, 4096)),
                section.Number("overlap", Measure.Ratio, Bound.Whole(1, 1000))
            );
        }
    }

    public static TimeScheme CrankNicolson { get; } = new("crank-nicolson", 2, 1, double.PositiveInfinity, 1.0 / 12);

    public static TimeScheme Split { get; } = CrankNicolson with { Name = "domain-splitting" };

    public override ModelForm Form { get; } =
        new(
            [1, 2],
            Features.Solids | Features.MeshFiles | Features.PlaneWaves | Features.VaryingMedia,
            HasTriangles: true,
            Degree: 1,
            IsDouble: true
        );

    public override string Settings => $"{subdomains} {overlap}";

    public override bool IsImplicit => true;

    /// <summary>At half the limit the energy grows by up to 1% a step. At a quarter that is about 10⁻⁵ in 1D.</summary>
    public override double StepShare => Defaults.Number("splitting-margin");

    public override string Instability => "is longer than splitting.overlap allows";

    public override double BytesPerElement(int dimension, int degree, bool vectorField, Precision precision, bool withFields) =>
        vectorField ? 8000 : 2500;

    /// <summary>Condition (18) of the paper: as many times leapfrog's step as the overlap has layers.</summary>
    public override double StableStep(PreparedModel prepared, int threads) =>
        subdomains > 1 ? overlap * Subdomains(prepared).ExplicitStep : double.PositiveInfinity;

    public override TimeGrid? Settle(PreparedModel prepared, TimeGrid longest, Section time, int threads)
    {
        if (StepShare * StableStep(prepared, threads) is var safe && longest.Step > (1 + 1e-9) * safe)
        {
            time.Warn(
                "step",
                $"above {safe:G3} s domain splitting lets the energy grow, and a long run may be stopped; a larger splitting.overlap allows more"
            );
        }

        return longest;
    }

    public override Discretisation Discretise(PreparedModel prepared, double step, int threads) => Subdomains(prepared);

    public override IEnumerable<(string Label, string Text)> Describe(PreparedModel prepared, TimeGrid grid, int threads) =>
        [
            (
                "subdomains",
                $"{Subdomains(prepared).TileCount:N0}{(subdomains > 1 ? $", overlapping by {overlap} layers of cells" : "")}; the step is {grid.Step / Subdomains(prepared).ExplicitStep:G3} times the explicit limit"
            ),
        ];

    private SplitDiscretisation Subdomains(PreparedModel prepared) =>
        prepared.Once("subdomains", 0, () => new SplitDiscretisation(prepared.Model, (int)subdomains, (int)overlap));
}
