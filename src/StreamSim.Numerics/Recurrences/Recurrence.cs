using StreamSim.Numerics.Blocks;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Recurrences;

/// <summary>A quantity at a point as a sum of variables, and how often that is to be differentiated in time.</summary>
internal delegate (Row Sum, int Derivatives) RowReader(MeshPoint point, Quantity quantity, int component);

/// <summary>
/// A step of a low-order method, written out as sparse linear updates and solves, stage by stage. Each variable belongs to a
/// block, and the links between blocks follow from what each stage reads. Within a stage, no update may read a variable
/// that another one writes.
/// </summary>
internal sealed class Recurrence : IBlockScheme<double>
{
    private readonly RecurrenceBlock[] blocks;
    private readonly Experiment experiment;
    private readonly int[] blockOf;

    /// <summary>A signal has no block, since every block works it out for itself.</summary>
    private readonly List<(int? Block, double Initial, Signal? Signal)> variables = [];
    private readonly Dictionary<Signal, int> signals = [];
    private RowReader? reader;

    /// <param name="elements">Of each block.</param>
    public Recurrence(IReadOnlyList<int[]> elements, Experiment experiment)
    {
        (this.experiment, blockOf) = (experiment, BlockCutter.IndexOf(elements, elements.Sum(own => own.Length)));
        blocks = [.. elements.Select(own => new RecurrenceBlock(own, experiment.Time.Step))];
    }

    public IReadOnlyList<Block<double>> Blocks => blocks;

    public int Patterns { get; private set; } = 1;

    public Quantity SolidField => Quantity.Displacement;

    public string Remedy { get; init; } = "a time step that is too long: try a shorter time.step";

    public int BlockOf(int element) => blockOf[element];

    public int AddVariable(int block, double initial = 0)
    {
        variables.Add((block, initial, null));
        return variables.Count - 1;
    }

    /// <summary>A wavelet's value at a share of the step after its start.</summary>
    public Row Sample(Wavelet wavelet, double share)
    {
        if (signals.TryAdd(new Signal(wavelet, share), variables.Count))
        {
            variables.Add((null, 0, new Signal(wavelet, share)));
        }

        return Row.Of(signals[new Signal(wavelet, share)]);
    }

    public void NextStage() => Patterns++;

    public void Assign(int variable, Row value)
    {
        var block = variables[variable].Block!.Value;
        blocks[block].StageAt(Patterns - 1).Updates.Add(SlotOf(block, variable), Localise(block, value));
    }

    /// <summary>Makes rows zero by solving for their variables, which are of one block.</summary>
    /// <param name="isDefinite">Whether that system is symmetric and positive definite.</param>
    public void Solve(IReadOnlyList<(int Variable, Row Residual)> equations, bool isDefinite = true)
    {
        var unknown = equations.Select(equation => equation.Variable).ToHashSet();
        foreach (var (variable, residual) in equations)
        {
            Assign(variable, -1 * residual.Where(other => !unknown.Contains(other)));
        }

        if (equations is [var (first, _), ..] && variables[first].Block is { } block)
        {
            blocks[block]
                .StageAt(Patterns - 1)
                .Solves.Add(SparseSolve.Of(equations, isDefinite, variable => SlotOf(block, variable)));
        }
    }

    /// <summary>Ends the step with a stage that gives each block what its receivers, snapshots and energy read.</summary>
    /// <param name="energy">The products whose sum it is, each with the block that evaluates it.</param>
    public ISolver Finish(
        WaveModel model,
        PointLocator locator,
        RowReader read,
        IEnumerable<(int Block, Row First, Row Second)> energy
    )
    {
        NextStage();
        reader = read;
        var sampled =
            from xi in experiment.Snapshots?.PointsIn(model.Dimension) ?? []
            from element in Enumerable.Range(0, model.Mesh.ElementCount)
            let phase = model.MaterialOf(element).Phase
            from component in Enumerable.Range(0, model.Components(phase))
            select (new MeshPoint(element, xi), phase == Phase.Fluid ? Quantity.Pressure : SolidField, component);
        foreach (
            var (point, quantity, component) in sampled.Concat(
                experiment
                    .ChannelsIn(model)
                    .Select(channel => (channel.PointIn(model, locator), channel.Quantity, channel.Component))
            )
        )
        {
            Localise(blockOf[point.Element], read(point, quantity, component).Sum);
        }

        foreach (var (block, first, second) in energy)
        {
            blocks[block].AddEnergy(Localise(block, first), Localise(block, second));
        }

        Array.ForEach(blocks, block => block.Close(Patterns));
        return new BlockSolver<double>(this, model, experiment, locator);
    }

    public int StagesIn(long step) => Patterns;

    public int PatternOf(long step, int stage) => stage;

    public Reading Read(MeshPoint point, Quantity quantity, int component)
    {
        var (slots, (sum, derivatives)) = (blocks[blockOf[point.Element]].Slots, reader!(point, quantity, component));
        var terms = sum.Where(slots.ContainsKey).Terms;
        return new Reading(
            Array.ConvertAll(terms, term => slots[term.Variable]),
            Array.ConvertAll(terms, term => term.Weight),
            derivatives
        );
    }

    private int SlotOf(int block, int variable) =>
        blocks[block].SlotOf(variable, variables[variable].Initial, variables[variable].Signal);

    private (int Slot, double Weight)[] Localise(int block, Row row)
    {
        foreach (var (variable, _) in row.Terms)
        {
            if (variables[variable].Block is { } owner && owner != block)
            {
                blocks[block].StageAt(Patterns - 1).Imports[SlotOf(block, variable)] = (owner, SlotOf(owner, variable));
            }
        }

        return Array.ConvertAll(row.Terms, term => (SlotOf(block, term.Variable), term.Weight));
    }
}
