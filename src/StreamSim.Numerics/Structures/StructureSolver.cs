using StreamSim.Numerics.Dense;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Structures;

/// <summary>Sets structures up to be stepped.</summary>
public static class StructureSolver
{
    public static TimeScheme Trapezoidal { get; } = new("trapezoidal", 2, 1, double.PositiveInfinity, 1.0 / 12);

    /// <param name="wetting">Null if any fluid is among the structure's own unknowns.</param>
    public static ISolver Start(
        Structure structure,
        IReadOnlyList<Load> loads,
        IReadOnlyList<Probe> probes,
        TimeGrid time,
        Wetting? wetting = null,
        int threads = 1
    )
    {
        var step = new StructureStep(structure, time.Step, loads);
        var fluids = wetting is null
            ? null
            : new WetStep(wetting, step, time.Step, new ParallelOptions { MaxDegreeOfParallelism = threads });
        var recorder = new ProbeRecorder(probes, time, (part, index, now) => part switch
            {
                Part.Position => step.Positions[index],
                Part.Rate => step.Rates[index],
                _ => fluids!.Pressure(part == Part.OuterPressure, index, now),
            });
        var state = new SavedArrays([step.Positions, step.Rates, .. fluids?.States ?? [], .. recorder.States]);
        DrivingWavelet[] drives = [.. loads.Select(load => load.Drive), .. wetting?.Waves.Select(wave => wave.Drive) ?? []];
        return Of(new Hub(step, fluids, recorder, state), state, probes, time, drives, fluids?.Products ?? []);
    }

    internal static HubSolver Of(
        IHub hub,
        SavedArrays state,
        IReadOnlyList<Probe> probes,
        TimeGrid time,
        IReadOnlyList<DrivingWavelet> drives,
        IReadOnlyList<IRowProduct> products
    ) =>
        new(
            time,
            new SolverMember(
                [.. probes.Select(probe => probe.Channel)],
                null,
                time.StepAfter(DrivingWavelet.SettlingTime(drives)),
                state.Bytes,
                SolverMember.LayoutOf([state.Shape, $"{time.Step}"])
            )
            {
                Drives = drives,
            },
            hub,
            products,
            0,
            "a negative stiffness or damping, or panels that are larger than the gap to those opposite them"
        );

    private sealed class Hub(StructureStep structure, WetStep? fluids, ProbeRecorder recorder, SavedArrays state) : IHub
    {
        public double Joules => structure.Joules;

        public void Restore(long step, StateTransfer? read) => state.Restore(read);

        public void Advance(long step, int product, ReadOnlySpan<double> result, Span<double> input)
        {
            if (fluids is not null)
            {
                fluids.Advance(step, product, result, input);
                return;
            }

            structure.Begin(step);
            structure.Finish();
        }

        public void Record(long step, Span<double> sample) => recorder.Record(step, sample);

        public void Save(StateTransfer write) => state.Save(write);
    }
}
