using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Recurrences;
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
internal sealed class SplitStep(LinearElements elements, Recurrence step, Experiment experiment, PointLocator locator)
{
    private readonly double tau = experiment.Time.Step;
    private readonly int count = elements.Mass.Count;
    private readonly NodalExperiment drive = new(elements, step, experiment, locator);

    public ISolver Build(Subdomain[] subdomains)
    {
        for (var variable = 0; variable < 2 * count; variable++)
        {
            step.AddVariable(BlockOf(variable % count), drive.Initial(variable % count, isRate: variable >= count));
        }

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

        return step.Finish(
            elements.Model,
            locator,
            Read,
            Enumerable
                .Range(0, count)
                .SelectMany(unknown =>
                    new[]
                    {
                        (BlockOf(unknown), drive.EnergyFactor * Row.Of(unknown), elements.Stiffness[unknown]),
                        (BlockOf(unknown), drive.EnergyFactor * Row.Of(count + unknown), elements.Mass[unknown].Shifted(count)),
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
                elements.Mass[unknown] + tau / 2 * elements.Damping[unknown] + tau * tau / 4 * elements.Stiffness[unknown]
            ).Substitute(other => increments.TryGetValue(other, out var increment) ? Row.Of(increment) : Predicted(other))
            - tau * elements.Mass[unknown].Shifted(count)
            - tau * tau / 2 * (0.5 * (drive.Load(unknown, 0) + drive.Load(unknown, 1)) - elements.Stiffness[unknown]);
        step.Solve([.. increments.Select(pair => (pair.Value, Residual(pair.Key)))]);
        return [.. UnknownsAt(subdomain.Own).Select(unknown => (unknown, increments[unknown]))];
    }

    private Row Predicted(int unknown) =>
        drive.Prescribed(unknown) is { } next
            ? next - Row.Of(unknown)
            : tau * Row.Of(count + unknown)
                + tau
                    * tau
                    / (2 * elements.Mass[unknown][unknown])
                    * (drive.Load(unknown, 0) - elements.Stiffness[unknown] - elements.Damping[unknown].Shifted(count));

    private IEnumerable<int> UnknownsAt(int[] vertices) =>
        vertices
            .SelectMany(vertex => Enumerable.Range(vertex * elements.Components, elements.Components))
            .Where(unknown => !elements.Fixed.ContainsKey(unknown));

    private int BlockOf(int unknown) => step.BlockOf(elements.Nodes[unknown / elements.Components].Element);

    /// <summary>A rate is read from v.</summary>
    private (Row Sum, int Derivatives) Read(MeshPoint point, Quantity quantity, int component) =>
        drive.Read(point, quantity, component) is var (sum, derivatives) && derivatives > 0
            ? (sum.Shifted(count), derivatives - 1)
            : (sum, derivatives);
}
