using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Recurrences;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Lines;

/// <summary>
/// A leapfrog or modified-equation step on a line. For each unknown the variables are u, its increment d, the stiffness's force
/// f, and the change e of the increment. Unknowns that the mass joins are solved for together, in one block.
/// </summary>
internal sealed class LineStep
{
    private readonly LineSystem system;
    private readonly Recurrence step;
    private readonly NodalExperiment drive;
    private readonly Experiment experiment;
    private readonly double dt;
    private readonly int count;
    private readonly Row[] inertia;
    private readonly int[] blocks;
    private readonly Lazy<SparseSolve> mass;

    /// <summary>Whether to take Zemui's implicit (7.21), which keeps the fourth order at absorbing ends.</summary>
    private readonly bool isImplicit;

    public LineStep(LineSystem system, Recurrence step, Experiment experiment, PointLocator locator, bool isImplicit)
    {
        (this.system, this.step, this.experiment, this.isImplicit, dt, count) = (
            system,
            step,
            experiment,
            isImplicit,
            experiment.Time.Step,
            system.Nodes.Count
        );
        drive = new NodalExperiment(system, step, experiment, locator);
        inertia = [.. system.Mass.Select((row, unknown) => row + dt * dt / 4 * system.Averaged.GetValueOrDefault(unknown))];
        mass = new(() => SparseSolve.Of([.. Free.Select(unknown => (unknown, inertia[unknown]))]).Factorise());
        blocks = [.. system.Nodes.Select(node => step.BlockOf(node.Element))];
        foreach (var group in Joined())
        {
            group.ForEach(unknown => blocks[unknown] = blocks[group[0]]);
        }
    }

    private IEnumerable<int> Free => Enumerable.Range(0, count).Where(unknown => !system.Fixed.ContainsKey(unknown));

    public ISolver Build(PointLocator locator)
    {
        double[] values = [.. blocks.Select((_, unknown) => drive.Initial(unknown, isRate: false))];
        double[][] starts = [values, FirstIncrements(values), new double[count], new double[count]];
        foreach (var (block, start) in starts.SelectMany(own => blocks.Zip(own)))
        {
            step.AddVariable(block, start);
        }

        if (experiment.Scheme.Order == 4 && !isImplicit)
        {
            Accelerate(Row.Of, isAveraged: false);
            Accelerate(unknown => Row.Of(unknown) + 1.0 / 12 * Row.Of(3 * count + unknown), isAveraged: true);
        }
        else
        {
            Accelerate(Row.Of, isImplicit);
        }

        for (var unknown = 0; unknown < count; unknown++)
        {
            step.Assign(count + unknown, Row.Of(count + unknown) + Row.Of(3 * count + unknown));
            step.Assign(unknown, Row.Of(unknown) + Row.Of(count + unknown));
        }

        return step.Finish(
            system.Model,
            locator,
            drive.Read,
            Enumerable
                .Range(0, count)
                .SelectMany(unknown =>
                    new[]
                    {
                        (
                            blocks[unknown],
                            drive.EnergyFactor / (dt * dt) * Row.Of(count + unknown),
                            inertia[unknown].Shifted(count)
                        ),
                        (blocks[unknown], -drive.EnergyFactor * Row.Of(unknown), Row.Of(2 * count + unknown)),
                    }
                )
        );
    }

    /// <summary>Two stages, which find f for a field, and then e.</summary>
    /// <param name="isAveraged">Whether the loads are F + Δt² F_tt / 12, by Simpson's rule.</param>
    private void Accelerate(Func<int, Row> field, bool isAveraged)
    {
        for (var unknown = 0; unknown < count; unknown++)
        {
            var force = -1 * system.Stiffness[unknown].Substitute(other => field(other));
            AssignRelaxed(2 * count + unknown, unknown, force, Phase.Solid, defect =>
                (defect.Substitute(other => field(other)), 1)
            );
        }

        step.NextStage();
        var (equations, responses) = (
            new Dictionary<int, Row>(),
            isImplicit ? Free.Where(end => system.Damping[end].Terms.Length > 0).ToDictionary(end => end, Response) : []
        );
        for (var unknown = 0; unknown < count; unknown++)
        {
            if (drive.Prescribed(unknown) is { } next)
            {
                step.Assign(3 * count + unknown, next - Row.Of(unknown) - Row.Of(count + unknown));
                continue;
            }

            var (left, damping) = (inertia[unknown], system.Damping[unknown]);
            var right =
                Row.Of(2 * count + unknown)
                + (
                    isAveraged
                        ? 1.0 / 3 * Row.Sum(drive.Load(unknown, -0.5), drive.Load(unknown, 0), drive.Load(unknown, 0.5))
                        : drive.Load(unknown, 0)
                );
            left += isImplicit ? dt * dt / 12 * system.Stiffness[unknown] : default;
            if (responses.TryGetValue(unknown, out var response))
            {
                left += response.Substitute(other => system.Damping[other]);
                damping += response.Substitute(other => system.Stiffness[other]);
                right += 1 / dt * response.Substitute(other => drive.Load(other, 0.5) - drive.Load(other, -0.5));
            }

            (left, right) = (left + dt / 2 * damping, dt * dt * right - dt * damping.Shifted(count));
            if (left.Terms is [var (_, only)])
            {
                AssignRelaxed(3 * count + unknown, unknown, 1 / only * right, Phase.Fluid, defect =>
                    (1 / only * right, -defect[unknown] / system.Mass[unknown][unknown])
                );
            }
            else
            {
                equations[unknown] = left.Shifted(3 * count) - right;
            }
        }

        foreach (var inBlock in equations.GroupBy(equation => blocks[equation.Key]))
        {
            step.Solve([.. inBlock.Select(equation => (3 * count + equation.Key, equation.Value))], isDefinite: !isImplicit);
        }

        step.NextStage();
    }

    /// <summary>
    /// Assigns a value, plus a weighted <see cref="LowPass"/> of an input for each mechanism if the phase is the model's.
    /// </summary>
    private void AssignRelaxed(int variable, int unknown, Row value, Phase phase, Func<Row, (Row Input, double Weight)> relaxing)
    {
        var updates = new List<(int Memory, Row Next)>();
        foreach (
            var (mechanism, defects) in system
                .Defects.Index()
                .Where(pair => phase == system.Phase && pair.Item.ContainsKey(unknown))
        )
        {
            var ((input, weight), gain, memory) = (
                relaxing(defects[unknown]),
                LowPass.Gain(system.Model.Relaxation!.Rates[mechanism], dt),
                step.AddVariable(blocks[unknown])
            );
            var output = gain * input + Row.Of(memory);
            value += weight * output;
            updates.Add((memory, Row.Of(memory) + 2 * gain * (input - output)));
        }

        step.Assign(variable, value);
        updates.ForEach(update => step.Assign(update.Memory, update.Next));
    }

    /// <summary>An end's row of Δt² C M⁻¹ / 12, which dies away within some tens of nodes.</summary>
    private Row Response(int end)
    {
        var column = new double[count];
        column[end] = dt * dt / 12 * system.Damping[end][end];
        mass.Value.Apply(column);
        return Row.Sum(
            Free.Where(unknown => Math.Abs(column[unknown]) > 1e-16 * column[end])
                .Select(unknown => column[unknown] * Row.Of(unknown))
        );
    }

    /// <summary>u⁰ − u⁻¹, by Taylor's series to the scheme's order.</summary>
    private double[] FirstIncrements(double[] values)
    {
        if (experiment.InitialFields.Count == 0)
        {
            return new double[count];
        }

        List<double[]> derivatives = [values, [.. values.Select((_, unknown) => drive.Initial(unknown, isRate: true))]];
        for (var order = 0; order < experiment.Scheme.Order - 1; order++)
        {
            var next = new double[count];
            foreach (var unknown in Free)
            {
                var (before, now, after) = (
                    drive.FirstLoad(unknown, -0.5),
                    drive.FirstLoad(unknown, 0),
                    drive.FirstLoad(unknown, 0.5)
                );
                double[] loads = [now, (after - before) / dt, 4 * (after - 2 * now + before) / (dt * dt)];
                next[unknown] =
                    loads[order]
                    - system.Stiffness[unknown].Dot(derivatives[order])
                    - system.Damping[unknown].Dot(derivatives[order + 1]);
            }

            mass.Value.Apply(next);
            derivatives.Add(next);
        }

        return
        [
            .. values.Select(
                (_, unknown) =>
                    -derivatives
                        .Index()
                        .Skip(1)
                        .Sum(term =>
                            Math.Pow(-dt, term.Index)
                            / MathNet.Numerics.SpecialFunctions.Factorial(term.Index)
                            * term.Item[unknown]
                        )
            ),
        ];
    }

    /// <summary>The sets of more than one unknown that the mass joins.</summary>
    private IEnumerable<List<int>> Joined()
    {
        var seen = new HashSet<int>();
        foreach (var first in Enumerable.Range(0, count).Where(unknown => inertia[unknown].Terms.Length > 1 && seen.Add(unknown)))
        {
            List<int> group = [first];
            for (var member = 0; member < group.Count; member++)
            {
                group.AddRange(inertia[group[member]].Terms.Select(term => term.Variable).Where(seen.Add));
            }

            yield return group;
        }
    }
}
