using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Recurrences;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Splitting;

/// <param name="Own">The vertices of its own cells.</param>
/// <param name="Solved">Those of its cells and its overlap, but for the overlap's outer edge.</param>
internal sealed record Subdomain(int[] Own, int[] Solved);

/// <summary>
/// One step of Buchholz and Hochbruck (2025), §3, in the increment d = u⁺ − u. Leapfrog predicts d on each subdomain's outer
/// edge. Crank-Nicolson, (M + τC/2 + τ²K/4) d = τ M v + τ² (f̄ − K u) / 2, gives it inside. Vertices that subdomains share take
/// the mean. The first variables are u, and the next as many are v.
/// </summary>
internal sealed class SplitStep(LinearElements elements, WaveModel model, Recurrence step, Experiment experiment)
{
    private readonly double tau = experiment.Time.Step;
    private readonly int count = elements.Mass.Length;
    private readonly Dictionary<DrivenBoundary, Wavelet> histories = [];
    private ILookup<int, (Wavelet Wavelet, double Weight)>? loads;

    public ITransientSolver Build(Subdomain[] subdomains, PointLocator locator)
    {
        for (var variable = 0; variable < 2 * count; variable++)
        {
            step.AddVariable(BlockOf(variable % count), Initial(variable % count, isRate: variable >= count));
        }

        var quadrature = new SourceQuadrature(model, locator);
        loads = experiment
            .Sources.SelectMany(source =>
                elements.Spread(source, quadrature).Terms.Select(term => (Unknown: term.Variable, source.Wavelet, term.Weight))
            )
            .Concat(elements.Loads.Select(load => (load.Unknown, Wavelet: HistoryOf(load.Driver), load.Weight)))
            .ToLookup(load => load.Unknown, load => (load.Wavelet, load.Weight));
        var increments = subdomains.SelectMany(Solve).ToLookup(pair => pair.Unknown, pair => Row.Of(pair.Increment));
        step.NextStage();
        for (var unknown = 0; unknown < count; unknown++)
        {
            var increment = increments.Contains(unknown)
                ? 1.0 / increments[unknown].Count() * Row.Sum(increments[unknown])
                : Predicted(unknown);

            // The rate comes first, since a prescribed increment reads this u.
            step.Assign(count + unknown, 2 / tau * increment - Row.Of(count + unknown));
            step.Assign(unknown, Row.Of(unknown) + increment);
        }

        // The pressure equation conserves ω² times the acoustic energy.
        var half = 0.5 / (elements.Phase == Phase.Fluid ? Math.Pow(2 * Math.PI * experiment.TypicalFrequency, 2) : 1);
        return step.Finish(
            model,
            locator,
            Read,
            Enumerable
                .Range(0, count)
                .SelectMany(unknown =>
                    new[]
                    {
                        (BlockOf(unknown), half * Row.Of(unknown), elements.Stiffness[unknown]),
                        (BlockOf(unknown), half * elements.Mass[unknown] * Row.Of(count + unknown), Row.Of(count + unknown)),
                    }
                )
        );
    }

    /// <summary>Returns the increments of the subdomain's own unknowns that are not prescribed.</summary>
    private List<(int Unknown, int Increment)> Solve(Subdomain subdomain, int block)
    {
        var increments = UnknownsAt(subdomain.Solved).ToDictionary(unknown => unknown, _ => step.AddVariable(block));
        Row Residual(int unknown) =>
            (
                elements.Mass[unknown] * Row.Of(unknown)
                + tau / 2 * elements.Damping[unknown]
                + tau * tau / 4 * elements.Stiffness[unknown]
            ).Substitute(other => increments.TryGetValue(other, out var increment) ? Row.Of(increment) : Predicted(other))
            - tau * elements.Mass[unknown] * Row.Of(count + unknown)
            - tau * tau / 2 * (0.5 * (Load(unknown, 0) + Load(unknown, 1)) - elements.Stiffness[unknown]);
        step.Solve([.. increments.Select(pair => (pair.Value, Residual(pair.Key)))]);
        return [.. UnknownsAt(subdomain.Own).Select(unknown => (unknown, increments[unknown]))];
    }

    private Row Predicted(int unknown)
    {
        if (elements.Fixed.TryGetValue(unknown, out var held))
        {
            return held.Driver is { } driver
                ? driver.Amplitude * held.Direction * step.Sample(HistoryOf(driver), 1) - Row.Of(unknown)
                : default;
        }

        var forces =
            Load(unknown, 0) - elements.Stiffness[unknown] - elements.Damping[unknown].Substitute(other => Row.Of(count + other));
        return tau * Row.Of(count + unknown) + tau * tau / (2 * elements.Mass[unknown]) * forces;
    }

    /// <summary>A piston moves a solid by the integral of its velocity, and loads a fluid by its acceleration.</summary>
    private Wavelet HistoryOf(DrivenBoundary driver) =>
        histories.TryGetValue(driver, out var known)
            ? known
            : histories[driver] =
                driver is not VelocityBoundary ? driver.Wavelet
                : elements.Phase == Phase.Fluid ? driver.Wavelet.Rate(tau)
                : driver.Wavelet.Integral(experiment.Time.End + 3 * tau);

    private Row Load(int unknown, double time) =>
        Row.Sum(loads![unknown].Select(load => load.Weight * step.Sample(load.Wavelet, time)));

    private IEnumerable<int> UnknownsAt(int[] vertices) =>
        vertices
            .SelectMany(vertex => Enumerable.Range(vertex * elements.Components, elements.Components))
            .Where(unknown => !elements.Fixed.ContainsKey(unknown));

    private int BlockOf(int unknown) => step.BlockOf(elements.Around[unknown / elements.Components][0]);

    private double Initial(int unknown, bool isRate) =>
        elements.Fixed.ContainsKey(unknown)
            ? 0
            : experiment
                .InitialFields.Where(field => field.IsRate == isRate && field.Phase == elements.Phase)
                .Sum(field => field.At(model.Mesh.Vertices[unknown / elements.Components])[unknown % elements.Components]);

    /// <summary>A fluid's acceleration is −∇p / ρ.</summary>
    private (Row Sum, int Derivatives) Read(MeshPoint point, Quantity quantity, int component)
    {
        if (elements.Phase == Phase.Fluid && quantity != Quantity.Pressure)
        {
            return (-1 / elements.MediumOf(point.Element).Density * elements.Slope(point, component), quantity.Derivatives - 2);
        }

        var rates = Math.Min(1, quantity.Derivatives);
        return (
            Row.Sum(
                elements
                    .Basis(point)
                    .Select(term => term.Value * Row.Of(rates * count + term.Vertex * elements.Components + component))
            ),
            quantity.Derivatives - rates
        );
    }
}
