using System.Numerics;
using StreamSim.Numerics.LocalStepping;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Snapshots;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Blocks;

/// <summary>Gives any <see cref="IBlockScheme{T}"/> its partitions, receivers, snapshots and checkpoints.</summary>
internal sealed class BlockSolver<T> : ISolver
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly WaveModel model;

    public BlockSolver(IBlockScheme<T> scheme, WaveModel model, Experiment experiment, PointLocator locator)
    {
        (Scheme, this.model, Time, Channels) = (scheme, model, experiment.Time, experiment.ChannelsIn(model));
        var blockOf = BlockCutter.IndexOf(scheme.Blocks.Select(block => block.Elements), model.Mesh.ElementCount);
        var readings = Channels
            .Select((channel, index) => (Index: index, Point: channel.PointIn(model, locator)))
            .ToLookup(
                pair => blockOf[pair.Point.Element],
                pair =>
                    (pair.Index, Reading: scheme.Read(pair.Point, Channels[pair.Index].Quantity, Channels[pair.Index].Component))
            );
        Lag = readings.SelectMany(inBlock => inBlock).Any(pair => pair.Reading.Derivatives != 0) ? ChannelRecorder.Lag : 0;
        foreach (var (index, block) in scheme.Blocks.Index())
        {
            ChannelRecorder[] recorders =
            [
                .. readings[index]
                    .Select(pair => new ChannelRecorder(
                        0,
                        pair.Index,
                        pair.Reading.Entries,
                        pair.Reading.Weights,
                        pair.Reading.Derivatives,
                        1,
                        Time
                    )),
            ];
            Blocks.Add(
                new ObservedBlock<T>(
                    index,
                    block,
                    recorders,
                    [.. readings[index].Select(pair => pair.Reading.Initial)],
                    index == 0 ? 0 : Blocks[^1].End
                )
            );
        }

        var layout = Blocks.Select(block => $"{block.Block.Elements.Sum(element => (long)element)} {block.End} {Time.Step}");
        var grid = experiment.Snapshots is { } plan
            ? SnapshotGrid.Of(plan, model, scheme.Blocks.SelectMany(block => block.Elements), scheme.SolidField)
            : null;
        Members =
        [
            new SolverMember(
                Channels,
                grid,
                Time.StepAfter(experiment.SettlesIn(model)),
                Blocks[^1].End,
                SolverMember.LayoutOf(layout)
            )
            {
                Drives = experiment.DrivesIn(model),
                QuietStep = Time.StepAfter(scheme.Quiet),
            },
        ];
    }

    public IBlockScheme<T> Scheme { get; }

    public List<ObservedBlock<T>> Blocks { get; } = [];

    public int Lag { get; }

    public TimeGrid Time { get; }

    public IReadOnlyList<SolverMember> Members { get; }

    public IReadOnlyList<Channel> Channels { get; }

    public IReadOnlyList<IPartition> Divide(IReadOnlyList<double> shares)
    {
        Workload[] blocks =
        [
            .. Scheme.Blocks.Select(block => new Workload(
                model.Mesh.CentreOf(block.Elements),
                block.Cost,
                block.Level,
                block.Links(0).Select(link => link.Source)
            )),
        ];
        var owners = new LevelBalancer(blocks, [.. shares.Take(blocks.Length)], model.Dimension).Assign();
        return [.. owners.Distinct().Order().Select(index => new BlockPartition<T>(this, owners, index))];
    }

    public Diagnosis Diagnose() =>
        BlowUp.Describe(
            model,
            [
                .. Blocks
                    .Where(block => block.Block.Values.HasMemory)
                    .SelectMany(block =>
                        block.Block.Elements.Select(element =>
                            (element, Math.Abs(block.ValueOf(Scheme.Read(new MeshPoint(element, default), FieldIn(element), 0))))
                        )
                    ),
            ],
            worst => BlowUp.CauseIn(model, worst, Scheme.Remedy)
        );

    public SnapshotPiece Sample(ObservedBlock<T> block)
    {
        var grid = Members[0].Snapshots!;
        var (xis, fields) = (grid.Plan.PointsIn(model.Dimension), grid.Fields.Count);
        var elements = Array.FindAll(block.Block.Elements, element => element < model.InteriorElements);
        var values = new float[elements.Length * xis.Length * fields];
        for (var point = 0; point < elements.Length * xis.Length; point++)
        {
            var place = new MeshPoint(elements[point / xis.Length], xis[point % xis.Length]);
            var phase = model.MaterialOf(place.Element).Phase;
            var first = point * fields + (phase == Phase.Solid ? fields - model.Components(phase) : 0);
            for (var component = 0; component < model.Components(phase); component++)
            {
                values[first + component] = (float)block.ValueOf(Scheme.Read(place, FieldIn(place.Element), component));
            }
        }

        return new SnapshotPiece(block.Index, values);
    }

    private Quantity FieldIn(int element) =>
        model.MaterialOf(element).Phase == Phase.Fluid ? Quantity.Pressure : Scheme.SolidField;
}
