using System.Numerics;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Snapshots;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.Transient;

/// <summary>One experiment's sources and receivers, placed on the whole mesh and then handed to tiles.</summary>
internal sealed class SpectralMember<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Experiment experiment;
    private readonly bool isRate;
    private readonly ILookup<int, (int Index, ChannelProbe Item)> probes;

    public SpectralMember(SteppedModel<T> model, Experiment experiment, PointLocator locator, CoupledRole? role = null)
    {
        var tiled = model.Tiled;
        (Model, this.experiment, Channels) = (model, experiment, experiment.ChannelsIn(tiled.Model));
        (Excitation, isRate) = (new Excitation<T>(tiled, experiment, locator, role?.ExpectedSize ?? 0), role?.IsRate == true);
        Sampler = experiment.Snapshots is { } plan ? new SnapshotSampler<T>(tiled, plan, Excitation.Unit) : null;
        var placed = Channels.Select(channel => ChannelProbes.For(channel, tiled.Model, tiled.Reference, locator)).ToList();
        probes = placed.Index().ToLookup(pair => tiled.Map.TileOf[pair.Item.Element]);
        Lag = role?.Lag ?? ChannelProbes.LagOf(placed);
    }

    public SteppedModel<T> Model { get; }

    public IReadOnlyList<Channel> Channels { get; }

    public Excitation<T> Excitation { get; }

    public SnapshotSampler<T>? Sampler { get; }

    /// <summary>How many steps after its time a sample is known.</summary>
    public int Lag { get; }

    public IReadOnlyList<DrivingWavelet> Drives => field ??= experiment.DrivesIn(Model.Tiled.Model);

    public long SteadyStep => experiment.Time.StepAfter(DrivingWavelet.SettlingTime(Drives));

    /// <summary>The physical value of one unit of the field.</summary>
    public double UnitOf(Phase phase) => Excitation.Unit * Model.Tiled.Scales.Field(phase);

    /// <summary>The pressure equation conserves the energy of the motion's rate, which is ω² times the acoustic energy.</summary>
    public double JoulesOf(Phase phase) =>
        Model.Tiled.Scales.Stiffness(phase)
        * Math.Pow(UnitOf(phase) / (phase == Phase.Fluid || isRate ? 2 * Math.PI * experiment.TypicalFrequency : 1), 2);

    public IEnumerable<ChannelRecorder> RecordersOn(Tile<T> tile, int member, int firstChannel) =>
        probes[tile.Index]
            .Select(pair =>
            {
                var (probe, slot) = (pair.Item, tile.Layout.SlotOf(pair.Item.Element));
                int[] entries = [.. probe.Weights.Select((_, point) => tile.EntryAt(slot, point, probe.Component) + member)];
                return new ChannelRecorder(
                    member,
                    firstChannel + pair.Index,
                    entries,
                    probe.Weights,
                    probe.Derivatives - (isRate ? 1 : 0),
                    UnitOf(tile.Phase),
                    experiment.Time
                );
            });

    public void AddInitialFields(TileField<T> field, int member) =>
        InitialState.Add(Model.Tiled, field, member, experiment.InitialFields, initial =>
            (initial.IsRate ? experiment.Time.Step : 1) / UnitOf(initial.Phase)
        );
}
