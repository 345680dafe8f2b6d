using System.Numerics;
using System.Security.Cryptography;
using System.Text;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Snapshots;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Tiles;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Numerics.Transient;

/// <summary>
/// An experiment on spectral elements: its sources and receivers, placed on the whole mesh and then handed to tiles.
/// </summary>
internal sealed class SpectralSolver<T> : ITransientSolver
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly TiledOperator<T> tiled;
    private readonly Clock clock;
    private readonly TileStepper<T>[] steppers;
    private readonly SnapshotSampler<T>? sampler;
    private readonly double unit;
    private readonly int lag;
    private readonly TileField<T>[] fields;
    private readonly IReadOnlyList<InitialField> initialFields;
    private long firstStep;

    public SpectralSolver(
        TiledOperator<T> tiled,
        FluidSolidInterface<T> wetted,
        TileField<T>[] fields,
        Experiment experiment,
        PointLocator locator
    )
    {
        (this.tiled, this.fields, initialFields) = (tiled, fields, experiment.InitialFields);
        clock = new Clock(experiment.Scheme, experiment.Time, Math.Pow(experiment.Time.Step / tiled.Scales.Time, 2));
        Channels = [.. experiment.Receivers.SelectMany(receiver => Channel.Of(receiver, tiled.Model.MotionLetters))];
        var excitation = new Excitation<T>(tiled, experiment, locator);
        unit = excitation.Unit;
        sampler = experiment.Snapshots is { } plan ? new SnapshotSampler<T>(tiled, plan, unit) : null;
        var probes = Channels.Select(channel => ChannelProbes.For(channel, tiled.Model, tiled.Reference, locator)).ToArray();
        lag = probes.Any(probe => probe.Derivatives != 0) ? ChannelRecorder.Lag : 0;
        var recorders = probes
            .Index()
            .ToLookup(pair => tiled.Map.TileOf[pair.Item.Element], pair => Recorder(pair.Index, pair.Item));
        var (damping, memory) = (TileDamping<T>.Of(tiled, clock), TileMemory<T>.Of(tiled, clock));

        // The pressure equation conserves the energy of the motion's rate, which is ω² times the acoustic energy.
        var omega = 2 * Math.PI * experiment.TypicalFrequency;
        steppers =
        [
            .. fields.Select(
                (field, tile) =>
                    new TileStepper<T>(field, clock)
                    {
                        Sources = excitation.On(tile),
                        Damping = damping[tile],
                        Coupling = new TileCoupling<T>(tiled, field, wetted, damping),
                        Memory = memory[tile],
                        Recorders = [.. recorders[tile]],
                        Joules =
                            tiled.Scales.Stiffness(field.Tile.Phase)
                            * Math.Pow(UnitOf(field.Tile) / (field.Tile.Phase == Phase.Fluid ? omega : 1), 2),
                    }
            ),
        ];
        foreach (var stepper in steppers)
        {
            stepper.StateOffset = StateBytes;
            StateBytes = stepper.Archive(null, isRestoring: false);
        }

        SteadyStep = (long)Math.Clamp(Math.Ceiling(excitation.Settles / Time.Step), 0, 1e18);
        Restore(0, null);
    }

    public TimeGrid Time => clock.Time;

    public IReadOnlyList<Channel> Channels { get; }

    public SnapshotGrid? Snapshots => sampler?.Grid;

    public long LastStep => Time.Steps + lag;

    public long SteadyStep { get; }

    public long StateBytes { get; }

    /// <summary>
    /// A digest of the node numbering, the units and the sizes, which between them fix the meaning of every saved byte.
    /// </summary>
    public string StateLayout =>
        field ??= Convert.ToHexStringLower(
            SHA256.HashData(
                Encoding.UTF8.GetBytes(
                    string.Join(
                        ' ',
                        steppers.Select(stepper =>
                        {
                            var layout = stepper.State.Tile.Layout;
                            var nodes = Enumerable
                                .Range(0, layout.Points)
                                .Select(point => layout.NodeAt(layout.Elements.Length - 1, point));
                            return $"{layout.Elements.Sum(element => (long)element)} {string.Join(',', nodes)} {stepper.StateOffset} {UnitOf(stepper.State.Tile)} {Time.Step}";
                        })
                    )
                )
            )
        )[..16];

    public long SamplesAt(long step) => step < lag ? 0 : (step - lag) / Time.StepsPerSample + 1;

    public void Restore(long step, StateTransfer? read)
    {
        firstStep = step;
        Array.ForEach(steppers, stepper => stepper.Archive(read ?? ((_, bytes) => bytes.Clear()), isRestoring: true));
        foreach (var initial in read is null ? initialFields : [])
        {
            InitialState.Add(
                tiled,
                fields,
                initial,
                (initial.IsRate ? Time.Step : 1) / (unit * tiled.Scales.Field(initial.Phase))
            );
        }
    }

    public string Diagnose() => BlowUp.Describe(tiled, fields);

    public IReadOnlyList<IPartition> Split(int partitions)
    {
        var count = Math.Min(partitions, steppers.Length);
        var owners = TileBalancer.Assign(
            tiled.Map.Centres,
            [.. tiled.Tiles.Select(tile => tile.Cost)],
            count,
            tiled.Model.Dimension
        );
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(partition => new TilePartition<T>(
                    [.. steppers.Where((_, tile) => owners[tile] == partition)],
                    owners,
                    clock,
                    lag,
                    sampler
                )
                {
                    CompletedSteps = firstStep,
                }),
        ];
    }

    private double UnitOf(Tile<T> tile) => unit * tiled.Scales.Field(tile.Phase);

    private ChannelRecorder Recorder(int channel, ChannelProbe probe)
    {
        var tile = tiled.Tiles[tiled.Map.TileOf[probe.Element]];
        var slot = tile.Layout.SlotOf(probe.Element);
        int[] entries = [.. probe.Weights.Select((_, point) => tile.EntryAt(slot, point, probe.Component))];
        return new ChannelRecorder(channel, entries, probe.Weights, probe.Derivatives, UnitOf(tile), Time);
    }
}
