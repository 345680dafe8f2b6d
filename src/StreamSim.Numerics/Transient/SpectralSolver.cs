using System.Numerics;
using System.Runtime.InteropServices;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Tiles;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Numerics.Transient;

/// <summary>An experiment on spectral elements: its sources and receivers, placed on the whole mesh and then handed to tiles.</summary>
internal sealed class SpectralSolver<T> : ITransientSolver
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly TiledOperator<T> tiled;
    private readonly Clock clock;
    private readonly TileStepper<T>[] steppers;
    private readonly int lag;

    public SpectralSolver(TiledOperator<T> tiled, TileField<T>[] fields, Experiment experiment, PointLocator locator)
    {
        this.tiled = tiled;
        clock = new Clock(experiment.Scheme, experiment.Time, Math.Pow(experiment.Time.Step / tiled.Scales.Time, 2));
        Channels = [.. experiment.Receivers.SelectMany(receiver => Channel.Of(receiver, Axes.Letters(tiled.Model.Dimension)))];

        var spreader = new SourceLoads(tiled.Model, tiled.Reference, locator);
        var loads = experiment.Sources.SelectMany(source => spreader.Of(source)
                .GroupBy(load => tiled.Map.TileOf[load.Element])
                .Select(inTile => (Tile: inTile.Key, Load: Merge(tiled.Tiles[inTile.Key], source, inTile))))
            .ToLookup(pair => pair.Tile, pair => pair.Load);

        // The field's unit makes the strongest load about a thousand, whatever the amplitudes are.
        var strongest = loads.SelectMany(inTile => inTile).Select(load => load.Wavelet.Peak * load.Weights.Max(Math.Abs)).DefaultIfEmpty().Max();
        var unit = strongest > 0 ? Scales.PowerOfTwo(strongest) / 1024 : 1;
        foreach (var weights in loads.SelectMany(inTile => inTile).Select(load => load.Weights))
        {
            for (var i = 0; i < weights.Length; i++)
            {
                weights[i] /= unit;
            }
        }

        var probes = Channels.Select(channel => ChannelProbes.For(channel, tiled.Model, tiled.Reference, locator)).ToArray();
        lag = probes.Any(probe => probe.Derivatives != 0) ? ChannelRecorder.Lag : 0;
        var recorders = probes.Index().ToLookup(pair => tiled.Map.TileOf[pair.Item.Element], pair => Recorder(pair.Index, pair.Item, unit));

        // The pressure equation conserves the energy of the motion's rate, which is ω² times the acoustic energy.
        var omega = 2 * Math.PI * experiment.Sources.Select(source => source.Wavelet.Spectrum.Typical).DefaultIfEmpty(1).Max();
        steppers = [.. fields.Select((field, tile) => new TileStepper<T>(
            field, clock, [.. loads[tile]], [.. recorders[tile]],
            tiled.Scales.Stiffness(field.Tile.Phase) * Math.Pow(field.Tile.Phase == Phase.Fluid ? unit / omega : unit, 2)))];
    }

    public TimeGrid Time => clock.Time;

    public IReadOnlyList<Channel> Channels { get; }

    public long LastStep => Time.Steps + lag;

    public IReadOnlyList<IPartition> Split(int partitions)
    {
        var count = Math.Min(partitions, steppers.Length);
        var owners = TileBalancer.Assign(tiled.Map.Centres, [.. tiled.Tiles.Select(tile => tile.Cost)], count, tiled.Model.Dimension);
        return [.. Enumerable.Range(0, count).Select(partition =>
            new TilePartition<T>([.. steppers.Where((_, tile) => owners[tile] == partition)], owners, clock, lag))];
    }

    private TileLoad Merge(Tile<T> tile, Source source, IEnumerable<ElementLoad> loads)
    {
        var sums = new Dictionary<int, double>();
        foreach (var load in loads)
        {
            var slot = tile.Layout.SlotOf(load.Element);
            foreach (var (component, weights) in load.Weights.Index())
            {
                for (var point = 0; point < weights.Length; point++)
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(sums, tile.EntryAt(slot, point, component), out _) += weights[point];
                }
            }
        }

        var factor = source.Amplitude / tiled.Scales.Stiffness(tile.Phase);
        return new TileLoad(source.Wavelet, [.. sums.Keys], [.. sums.Values.Select(weight => factor * weight)]);
    }

    private ChannelRecorder Recorder(int channel, ChannelProbe probe, double unit)
    {
        var tile = tiled.Tiles[tiled.Map.TileOf[probe.Element]];
        var slot = tile.Layout.SlotOf(probe.Element);
        int[] entries = [.. probe.Weights.Select((_, point) => tile.EntryAt(slot, point, probe.Component))];
        return new ChannelRecorder(channel, entries, probe.Weights, probe.Derivatives, unit, Time);
    }
}
