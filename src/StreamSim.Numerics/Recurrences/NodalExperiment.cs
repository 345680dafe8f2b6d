using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Recurrences;

/// <summary>
/// An experiment's loads, prescribed values, initial fields and receivers on a <see cref="NodalSystem"/>, whose unknowns are the
/// recurrence's first variables. Times are shares of the step.
/// </summary>
internal sealed class NodalExperiment
{
    private readonly NodalSystem system;
    private readonly Recurrence step;
    private readonly Experiment experiment;
    private readonly Dictionary<DrivenBoundary, Wavelet> histories = [];
    private readonly ILookup<int, (Wavelet Wavelet, double Weight)> loads;

    public NodalExperiment(NodalSystem system, Recurrence step, Experiment experiment, PointLocator locator)
    {
        (this.system, this.step, this.experiment) = (system, step, experiment);
        var quadrature = new SourceQuadrature(system.Model, locator);
        loads = experiment
            .Sources.SelectMany(source =>
                Spread(source, quadrature).Terms.Select(term => (Unknown: term.Variable, source.Wavelet, term.Weight))
            )
            .Concat(
                from share in system.Boundary
                from load in LoadsOn(share)
                from component in Enumerable.Range(0, system.Components)
                select (
                    Unknown: share.Node * system.Components + component,
                    load.Wavelet,
                    Weight: share.Area * load.Force[component]
                )
            )
            .ToLookup(load => load.Unknown, load => (load.Wavelet, load.Weight));
    }

    /// <summary>Half, and for a fluid over ω², since the pressure equation conserves ω² times the acoustic energy.</summary>
    public double EnergyFactor =>
        0.5 / (system.Phase == Phase.Fluid ? Math.Pow(2 * Math.PI * experiment.TypicalFrequency, 2) : 1);

    public Row Load(int unknown, double time) =>
        loads.Contains(unknown) ? Row.Sum(loads[unknown].Select(load => load.Weight * step.Sample(load.Wavelet, time))) : default;

    /// <summary>The same at a time of the first step.</summary>
    public double FirstLoad(int unknown, double time) =>
        loads[unknown].Sum(load => load.Weight * load.Wavelet.At(time * experiment.Time.Step));

    /// <summary>A prescribed unknown's value at the end of the step; null for any other.</summary>
    public Row? Prescribed(int unknown) =>
        !system.Fixed.TryGetValue(unknown, out var share) ? null
        : share.Condition is DrivenBoundary driver
            ? Drive(driver, share)[unknown % system.Components] * step.Sample(HistoryOf(driver), 1)
        : default(Row);

    public double Initial(int unknown, bool isRate) =>
        experiment.InitialFields.Count == 0 || system.Fixed.ContainsKey(unknown)
            ? 0
            : experiment
                .InitialFields.Where(field => field.IsRate == isRate && field.Phase == system.Phase)
                .Sum(field => field.At(system.Nodes[unknown / system.Components].Position)[unknown % system.Components]);

    /// <summary>A fluid's acceleration is −∇p / ρ.</summary>
    public (Row Sum, int Derivatives) Read(MeshPoint point, Quantity quantity, int component) =>
        system.Phase == Phase.Fluid && quantity != Quantity.Pressure
            ? (-1 / system.MediumAt(point).Density * system.Slope(point, component), quantity.Derivatives - 2)
            : (
                Row.Sum(system.Basis(point).Select(term => term.Value * Row.Of(term.Node * system.Components + component))),
                quantity.Derivatives
            );

    private Row Spread(Source source, SourceQuadrature quadrature) =>
        Row.Sum(
            from weighted in quadrature.PointsOf(source)
            from component in Enumerable.Range(0, system.Components)
            let load = source.Mechanism.Load(system.MediumAt(weighted.Point), component)
            from basis in system.Basis(weighted.Point)
            select weighted.Weight
                * (load.Value * basis.Value + load.Gradient.Dot(basis.Gradient))
                * Row.Of(basis.Node * system.Components + component)
        );

    /// <summary>Per area. An absorbing side acts on the total less an incident wave, and lets that wave's flux in.</summary>
    private IEnumerable<(Wavelet Wavelet, Vec Force)> LoadsOn(BoundaryNode share) =>
        share.Condition is DrivenBoundary driver && !driver.Fixes(system.Phase)
            ? [(HistoryOf(driver), Drive(driver, share))]
            : experiment
                .PlaneWaves.Where(wave =>
                    share.Condition == BoundaryCondition.Absorbing
                    && (system.Model.Dimension > 1 || wave.Slowness.Dot(share.Normal) < 0)
                )
                .Select(wave =>
                    (
                        wave.Wavelet.Rate(experiment.Time.Step).Delayed(wave.DelayAt(system.Nodes[share.Node].Position)),
                        share.Medium.Impedance(share.Normal) * wave.Amplitude
                            - share.Medium.Traction(wave.Amplitude, wave.Slowness, share.Normal)
                    )
                );

    private Vec Drive(DrivenBoundary driver, BoundaryNode share) =>
        driver.Amplitude
        * (
            (driver as TractionBoundary)?.Direction
            ?? (system.Phase == Phase.Fluid || system.Model.IsAntiplane ? Vec.Unit(0) : -1 * share.Normal)
        );

    /// <summary>A piston moves a solid by the integral of its velocity, and loads a fluid by its acceleration.</summary>
    private Wavelet HistoryOf(DrivenBoundary driver)
    {
        if (!histories.TryGetValue(driver, out var history))
        {
            histories[driver] = history =
                driver is not VelocityBoundary ? driver.Wavelet
                : system.Phase == Phase.Fluid ? driver.Wavelet.Rate(experiment.Time.Step)
                : driver.Wavelet.Integral(experiment.Time.End + 3 * experiment.Time.Step);
        }

        return history;
    }
}
