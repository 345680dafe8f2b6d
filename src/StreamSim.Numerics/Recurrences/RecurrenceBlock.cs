using StreamSim.Numerics.Blocks;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Sources;

namespace StreamSim.Numerics.Recurrences;

/// <summary>A wavelet's value at a share of the step after its start.</summary>
internal sealed record Signal(Wavelet Wavelet, double Share);

/// <summary>The variables that one block of a <see cref="Recurrence"/> holds, its copies of others', and its updates.</summary>
internal sealed class RecurrenceBlock(int[] elements, double timeStep) : Block<double>
{
    private readonly List<double> initial = [];
    private readonly List<(int Slot, Signal Signal)> signals = [];
    private readonly List<Stage> stages = [];
    private readonly SparseRows factors = new();
    private AlignedArray<double>? values;

    public override int[] Elements => elements;

    public override AlignedArray<double> Values => values ??= AlignedArray<double>.Deferred(initial.Count);

    public override double Cost => 2.0 * stages.Sum(stage => stage.Updates.TermCount + stage.Solves.Sum(solve => solve.Work));

    /// <summary>Where each variable that it has is in its values.</summary>
    public Dictionary<int, int> Slots { get; } = [];

    public int SlotOf(int variable, double initialValue, Signal? signal)
    {
        if (Slots.TryAdd(variable, initial.Count))
        {
            signals.AddRange(signal is null ? [] : [(initial.Count, signal)]);
            initial.Add(initialValue);
        }

        return Slots[variable];
    }

    public Stage StageAt(int index)
    {
        Close(index + 1);
        return stages[index];
    }

    /// <summary>Gives it so many stages, if it has fewer.</summary>
    public void Close(int count)
    {
        while (stages.Count < count)
        {
            stages.Add(new Stage());
        }
    }

    public void AddEnergy((int Slot, double Weight)[] first, (int Slot, double Weight)[] second)
    {
        factors.Add(0, first);
        factors.Add(0, second);
    }

    public override IReadOnlyList<HaloLink> Links(int pattern) => stages[pattern].Links;

    public override void Reset(bool toInitialState)
    {
        Values.Reset();
        initial.CopyTo(Values.Span);
        stages.ForEach(stage => stage.Solves.ForEach(solve => solve.Factorise()));
    }

    public override void Compute(long step, int stage)
    {
        for (var index = 0; stage == 0 && index < signals.Count; index++)
        {
            var (slot, signal) = signals[index];
            var value = signal.Wavelet.At((step + signal.Share) * timeStep);
            Values.Span[slot] = Math.Abs(value) > 1e-25 * signal.Wavelet.Peak ? value : 0;
        }

        stages[stage].Updates.Apply(Values.Span);
        foreach (var solve in stages[stage].Solves)
        {
            solve.Apply(Values.Span);
        }
    }

    public override double Energy()
    {
        var sum = 0.0;
        for (var row = 0; row < factors.Count; row += 2)
        {
            sum += factors.Evaluate(row, Values.Span) * factors.Evaluate(row + 1, Values.Span);
        }

        return sum;
    }

    internal sealed class Stage
    {
        public SparseRows Updates { get; } = new();

        public List<SparseSolve> Solves { get; } = [];

        /// <summary>By slot, where the copies that it reads come from.</summary>
        public Dictionary<int, (int Block, int Slot)> Imports { get; } = [];

        public HaloLink[] Links =>
            field ??= [
                .. Imports
                    .GroupBy(import => import.Value.Block)
                    .Select(source => new HaloLink(
                        source.Key,
                        [.. source.Select(import => import.Value.Slot)],
                        [.. source.Select(import => import.Key)]
                    )),
            ];
    }
}
