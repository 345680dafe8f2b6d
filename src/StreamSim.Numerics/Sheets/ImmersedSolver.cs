using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Sheets;

/// <summary>A 3D fluid and the sheet in it, each on spectral elements of its own degree.</summary>
public sealed class ImmersedDiscretisation(WaveModel model, SpectralDiscretisation fluid, SpectralDiscretisation sheet)
    : Discretisation
{
    public override int TileCount => fluid.TileCount;

    public override long Unknowns => fluid.Unknowns + sheet.Unknowns;

    public SpectralDiscretisation Fluid => fluid;

    public SpectralDiscretisation Sheet => sheet;

    /// <summary>The sheet's unknown is its velocity, so its loads are the rates of the forces.</summary>
    public override ISolver Start(Experiment experiment, PointLocator locator)
    {
        var (immersed, channels) = (model.Immersed!, experiment.ChannelsIn(model));
        Vec Flat(Vec position) => ImmersedSheet.Flatten(position, immersed.Axis);
        var sources = experiment.Sources.ToLookup(source => source.Mechanism is Force && immersed.Holds(source.Position));
        var onSheet = channels
            .Index()
            .ToLookup(pair => pair.Item.Quantity != Quantity.Pressure && immersed.Holds(pair.Item.Receiver.Position));
        IEnumerable<Receiver> Receivers(bool isOnSheet) =>
            onSheet[isOnSheet]
                .Where(pair => pair.Item.Component == 0)
                .Select(pair => pair.Item.Receiver with { Quantities = [pair.Item.Quantity] });
        var wet = experiment with { Sources = [.. sources[false]], Receivers = [.. Receivers(false)] };
        var dry = experiment with
        {
            Sources =
            [
                .. sources[true]
                    .Select(source => immersed.Flatten(source) with { Wavelet = source.Wavelet.Rate(experiment.Time.Step) }),
            ],
            Receivers = [.. Receivers(true).Select(receiver => receiver with { Position = Flat(receiver.Position) })],
            PlaneWaves = [],
            Snapshots = null,
        };
        var medium = model.MaterialOf(immersed.Faces[0].Element).Typical;
        var impedance = medium.Density * medium.FastestSpeed;
        ITappedSolver StartFluid(double size) =>
            fluid.StartCoupled(wet, locator, new CoupledRole(ChannelRecorder.Lag, false, size));
        ITappedSolver StartSheet(double size) =>
            sheet.StartCoupled(dry, immersed.Locator, new CoupledRole(ChannelRecorder.Lag, true, size));
        var isDriven = wet.Sources.Count + wet.PlaneWaves.Count > 0 || model.Boundaries.Any(side => side is DrivenBoundary);
        var first = isDriven ? StartFluid(0) : StartSheet(0);
        var (inFluid, inSheet) = isDriven
            ? (first, StartSheet(first.FieldSize / impedance))
            : (StartFluid(first.FieldSize * impedance), first);
        return new ImmersedSolver(
            inFluid,
            inSheet,
            new WetCoupling(model, inFluid, inSheet),
            channels,
            [.. onSheet[false].Concat(onSheet[true]).Select(pair => pair.Index)]
        );
    }
}

/// <summary>The fluid's partitions, of which the first also has the whole sheet.</summary>
/// <param name="order">Among all channels, the place of each of the fluid's and then of each of the sheet's.</param>
internal sealed class ImmersedSolver(
    ISolver fluid,
    ISolver sheet,
    WetCoupling coupling,
    IReadOnlyList<Channel> channels,
    int[] order
) : ISolver
{
    public TimeGrid Time => fluid.Time;

    public IReadOnlyList<SolverMember> Members { get; } =
    [
        new(
            channels,
            fluid.Members[0].Snapshots,
            Math.Max(fluid.Members[0].SteadyStep, sheet.Members[0].SteadyStep),
            fluid.Members[0].StateBytes + sheet.Members[0].StateBytes,
            SolverMember.LayoutOf([fluid.Members[0].StateLayout, sheet.Members[0].StateLayout])
        )
        {
            Drives = [.. fluid.Members[0].Drives, .. sheet.Members[0].Drives],
        },
    ];

    public IReadOnlyList<Channel> Channels => channels;

    public int Lag => fluid.Lag;

    public Diagnosis Diagnose() => fluid.Diagnose();

    public IReadOnlyList<IPartition> Divide(IReadOnlyList<double> shares)
    {
        // The sheet steps beside the other partitions' tiles, so the first takes fewer of those.
        var whole = sheet.Divide([1])[0];
        var (extra, total) = (whole.Cost / fluid.Divide([1])[0].Cost, shares.Sum());
        var parts = fluid.Divide([Math.Max(0.1 * shares[0], shares[0] - extra / (1 + extra) * total), .. shares.Skip(1)]);
        var taps = parts.Select(coupling.Fluid.ShareOf).ToList();
        return
        [
            .. parts.Select(
                (part, index) =>
                    new ImmersedPartition(index, part, index == 0 ? whole : null, taps, coupling, fluid.Members[0].StateBytes)
                    {
                        Channels =
                        [
                            .. part
                                .Channels.Concat(
                                    index == 0 ? whole.Channels.Select(channel => fluid.Channels.Count + channel) : []
                                )
                                .Select(channel => order[channel]),
                        ],
                    }
            ),
        ];
    }
}
