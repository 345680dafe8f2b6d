using System.Numerics;
using StreamSim.Numerics.LocalStepping;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Tiles;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Numerics.Transient;

/// <summary>Experiments on spectral elements: one with an element in each lane, or several with a lane each.</summary>
internal sealed class SpectralSolver<T> : ITappedSolver
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly IReadOnlyList<SpectralMember<T>> members;
    private readonly TileField<T>[] fields;
    private readonly TileStepper<T>[] steppers;

    public SpectralSolver(IReadOnlyList<SpectralMember<T>> members, TileField<T>[] fields)
    {
        (this.members, this.fields, Channels) = (members, fields, [.. members.SelectMany(member => member.Channels)]);
        steppers = Array.ConvertAll(fields, Stepper);
        var (described, end) = (new List<SolverMember>(), 0L);
        foreach (var (index, member) in members.Index())
        {
            var start = end;
            foreach (var stepper in steppers)
            {
                stepper.StateOffsets[index] = end;
                end = stepper.Archive(index, null, isRestoring: false);
            }

            described.Add(
                new SolverMember(member.Channels, member.Sampler?.Grid, member.SteadyStep, end - start, StateLayout(index, start))
                {
                    Drives = member.Drives,
                }
            );
        }

        Members = described;
    }

    public TimeGrid Time => Clock.Time;

    public IReadOnlyList<SolverMember> Members { get; }

    public IReadOnlyList<Channel> Channels { get; }

    public int Lag => members[0].Lag;

    public double FieldSize => 1024 * members[0].Excitation.Unit;

    private Clock Clock => members[0].Model.Clock;

    private TiledOperator<T> Tiled => members[0].Model.Tiled;

    public Diagnosis Diagnose() => BlowUp.Describe(Tiled, Array.FindAll(fields, field => field.Values.HasMemory));

    public NodeTap Tap(IEnumerable<(int Element, int Point)> points) => NodeTap.Of(members[0], fields, points);

    public IReadOnlyList<IPartition> Divide(IReadOnlyList<double> shares)
    {
        Workload[] tiles =
        [
            .. Tiled.Tiles.Select(tile => new Workload(Tiled.Map.Centres[tile.Index], tile.Cost, tile.Level, tile.Neighbours)),
        ];
        var owners = new LevelBalancer(tiles, [.. shares.Take(tiles.Length)], Tiled.Model.Dimension).Assign();
        return
        [
            .. steppers
                .ToLookup(stepper => owners[stepper.State.Tile.Index])
                .OrderBy(own => own.Key)
                .Select(own => new TilePartition<T>([.. own], owners, Clock, members)),
        ];
    }

    private TileStepper<T> Stepper(TileField<T> field)
    {
        var (tile, models) = (field.Tile, members.Select(member => member.Model).ToList());
        int FirstChannel(int member) => members.Take(member).Sum(before => before.Channels.Count);
        var damping = new TileDamping<T>(
            tile,
            models.ConvertAll(model => model.Damping[tile.Index]),
            SteppedModel<T>.MassFactors(models)
        );
        return new TileStepper<T>(field, Clock, members.Count)
        {
            Sources = new TileSources<T>(
                [.. members.SelectMany((member, index) => member.Excitation.On(tile, index))],
                Time.Step
            ),
            Damping = damping,
            Filter = TileFilter<T>.Of(Tiled, field, damping),
            Coupling = new TileCoupling<T>(field, models),
            Memory = new TileMemory<T>(
                tile,
                Clock.Scheme.Stages,
                Tiled.HasFineWetSolid && tile.IsWet,
                models.ConvertAll(model => model.Memory[tile.Index])
            ),
            Recorders = [.. members.SelectMany((member, index) => member.RecordersOn(tile, index, FirstChannel(index)))],
            Joules = [.. members.Select(member => member.JoulesOf(tile.Phase))],
        };
    }

    /// <summary>
    /// A digest of the node numbering, the units and the sizes, which between them fix the meaning of every saved byte.
    /// </summary>
    private string StateLayout(int member, long start)
    {
        var tiles = steppers.Select(stepper =>
        {
            var (layout, unit) = (stepper.State.Tile.Layout, members[member].UnitOf(stepper.State.Tile.Phase));
            var nodes = Enumerable.Range(0, layout.Points).Select(point => layout.NodeAt(layout.Elements.Length - 1, point));
            return $"{layout.Elements.Sum(element => (long)element)} {string.Join(',', nodes)} {stepper.StateOffsets[member] - start} {unit} {Time.Step}";
        });
        return SolverMember.LayoutOf(tiles);
    }
}
