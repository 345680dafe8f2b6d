using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Recurrences;

namespace StreamSim.Numerics.Flows;

/// <summary>
/// Linear elements tested with v + τ J v_x, by the trapezoidal rule (Xu, Xu and Shu 2010, (2.4)), and Newton's method for them.
/// The paper leaves τ open. Here it is h / 2λ, and falls as the Péclet number does below three, where viscosity stabilises
/// enough.
/// </summary>
internal sealed class StreamlineDiffusion(SteadyFlow flow, double viscosity, double[] nodes)
{
    private const double Tolerance = 1e-10;

    private readonly ConservationLaw law = flow.Law;
    private readonly Vec scales = flow.Scales;

    /// <summary>The unit of the equations, over those of the unknowns.</summary>
    private readonly double speed = Math.Max(
        Math.Max(flow.Law.Speed(flow.Left.State), flow.Law.Speed(flow.Right.State)),
        viscosity / (nodes[^1] - nodes[0])
    );

    /// <summary>Replaces a guess by the solution. The line search keeps the states possible, and the residual falling.</summary>
    public void Solve(Vec[] states)
    {
        var residuals = Residuals(states);
        List<double> history = [Norm(residuals)];
        while (!(history[^1] <= Tolerance))
        {
            var (change, share) = (history.Count <= flow.Iterations ? Change(states, residuals, history[^1]) : null, 1.0);
            Vec[] trial = states;
            for (; change is not null && share > 1e-4; share /= 2)
            {
                trial = [.. states.Zip(change, (state, step) => state + share * step)];
                if (Norm(residuals = Residuals(trial)) < (1 - 1e-4 * share) * history[^1])
                {
                    break;
                }
            }

            if (change is null || share <= 1e-4)
            {
                throw new ConvergenceException(
                    $"Newton's method {(change is null ? $"has not converged in {flow.Iterations} iterations" : "has stalled")} at a viscosity of {viscosity:G4} m²/s. "
                        + $"Its residuals were {string.Join(", ", history.Select(norm => $"{norm:0.0e0}"))}. Try more elements, a larger flow.viscosity or more flow.iterations, and check that the ends' states have a steady flow between them"
                );
            }

            trial.CopyTo(states, 0);
            history.Add(Norm(residuals));
        }
    }

    /// <summary>The size of f_x − s − ε u_xx in each cell, with u_xx from the parabolas through neighbouring nodes.</summary>
    public double[] Defects(Vec[] states)
    {
        Vec Slope(int cell) => (states[cell + 1] - states[cell]) / (nodes[cell + 1] - nodes[cell]);
        Vec Curvature(int node) => 2 * (Slope(node) - Slope(node - 1)) / (nodes[node + 1] - nodes[node - 1]);
        double At(int cell, int node) =>
            Scaled(
                law.Jacobian(states[node]) * Slope(cell)
                    - law.Source(nodes[node], states[node])
                    - viscosity * Curvature(Math.Clamp(node, 1, nodes.Length - 2))
            ).Length;
        return
        [
            .. Enumerable
                .Range(0, nodes.Length - 1)
                .Select(cell => double.Hypot(At(cell, cell), At(cell, cell + 1)) / Math.Sqrt(2)),
        ];
    }

    private Vec Scaled(Vec value) => new(value.X / scales.X, value.Y / scales.Y, value.Z / scales.Z);

    /// <summary>Rounding grows as ε / h, and is not to count.</summary>
    private double Norm(Vec[] residuals) =>
        Math.Sqrt(
            Enumerable
                .Range(1, nodes.Length - 2)
                .Sum(node =>
                    Math.Pow(Scaled(residuals[node]).Length / (speed + 1e-3 * viscosity / (nodes[node + 1] - nodes[node - 1])), 2)
                )
        );

    private Vec[] Residuals(Vec[] states)
    {
        var residuals = new Vec[states.Length];
        for (var cell = 0; cell < states.Length - 1; cell++)
        {
            var (left, right) = OnCell(cell, states[cell], states[cell + 1]);
            (residuals[cell], residuals[cell + 1]) = (residuals[cell] + left, right);
        }

        return residuals;
    }

    /// <summary>A cell's parts of its two nodes' equations.</summary>
    private (Vec Left, Vec Right) OnCell(int cell, Vec left, Vec right)
    {
        var (size, fastest) = (nodes[cell + 1] - nodes[cell], double.Hypot(law.Speed(left), law.Speed(right)) / Math.Sqrt(2));
        var slope = (law.Flux(right) - law.Flux(left)) / size;
        var (first, second) = (slope - law.Source(nodes[cell], left), slope - law.Source(nodes[cell + 1], right));
        var tau = size / (2 * double.Hypot(fastest, 6 * viscosity / size));
        var diffusion = tau / 2 * (law.Jacobian(left) * first + law.Jacobian(right) * second) + viscosity / size * (right - left);
        return (size / 2 * first - diffusion, size / 2 * second + diffusion);
    }

    /// <summary>
    /// Newton's step, from differences cell by cell. Without a source a shock is free to slide, so a little of an implicit time
    /// step is added, which holds it.
    /// </summary>
    private Vec[] Change(Vec[] states, Vec[] residuals, double norm)
    {
        var (count, inner, entries) = (law.Unknowns, states.Length - 2, new List<(int, int, double)>());
        for (var cell = 0; cell <= inner; cell++)
        {
            for (var index = 0; index < 2 * count; index++)
            {
                var (node, unknown) = (cell + index / count, index % count);
                var step = 1e-6 * scales[unknown] * Vec.Unit(unknown);
                (Vec Left, Vec Right) Moved(int sign) =>
                    node == cell
                        ? OnCell(cell, states[cell] + sign * step, states[cell + 1])
                        : OnCell(cell, states[cell], states[cell + 1] + sign * step);
                var (above, below) = (Moved(1), Moved(-1));
                var hold = 1e-3 * Math.Max(norm, 1e-5) * speed * (nodes[cell + 1] - nodes[cell]) / (nodes[^1] - nodes[0]);
                foreach (
                    var (row, difference) in new[] { (cell, above.Left - below.Left), (cell + 1, above.Right - below.Right) }
                )
                {
                    for (
                        var equation = 0;
                        equation < count && Math.Min(row, node) > 0 && Math.Max(row, node) <= inner;
                        equation++
                    )
                    {
                        entries.Add(
                            (
                                (row - 1) * count + equation,
                                (node - 1) * count + unknown,
                                Scaled(difference)[equation] / 2e-6 + (row == node && equation == unknown ? hold : 0)
                            )
                        );
                    }
                }
            }
        }

        double[] change = [.. residuals[1..^1].SelectMany(residual => Scaled(-1 * residual).ToArray(count))];
        new SparseSolve([.. Enumerable.Range(0, change.Length)], [.. entries], isDefinite: false).Factorise().Apply(change);
        return
        [
            default,
            .. change.Chunk(count).Select(step => Vec.From([.. step.Select((value, unknown) => scales[unknown] * value)])),
            default,
        ];
    }
}
