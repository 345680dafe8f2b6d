using System.Numerics;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.LocalStepping;
using StreamSim.Numerics.Snapshots;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.Transient;

/// <summary>Some tiles of a spectral-element problem, and the order in which to work on them.</summary>
internal sealed class TilePartition<T> : IPartition
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Fields this small stay in a core's second-level cache.</summary>
    private const int CachedEntries = 1 << 16;

    private readonly TileStepper<T>[] tiles;
    private readonly Clock clock;
    private readonly int lag;
    private readonly IReadOnlyList<SpectralMember<T>> members;
    private readonly double[] energies;
    private readonly FluxLinks<T> links;
    private readonly PartitionFilter<T> filter;
    private readonly TileStepper<T>[] border;

    /// <summary>
    /// The interior's work. Shared nodes are finished as soon as their tiles are all computed, while still in cache.
    /// </summary>
    private readonly List<(TileStepper<T> Tile, bool Finish)> interior = [];
    private Workspace<T> workspace = new(0, 0);
    private int stage;

    /// <param name="owners">The partition of each tile of the model.</param>
    public TilePartition(TileStepper<T>[] tiles, int[] owners, Clock clock, IReadOnlyList<SpectralMember<T>> members)
    {
        (this.tiles, this.clock, this.members, lag) = (tiles, clock, members, members[0].Lag);
        Energy = (-1, energies = new double[tiles[0].Energies.Length]);
        links = new FluxLinks<T>([.. tiles.Select(tile => tile.State)], owners, members[0].Model.Tiled.Tiles);
        filter = new PartitionFilter<T>(members[0].Model.Tiled, tiles, owners);
        Channels = [.. tiles.SelectMany(tile => tile.Recorders).Select(recorder => recorder.Channel)];

        var byIndex = tiles.ToDictionary(tile => tile.State.Tile.Index);
        border = [.. tiles.Where(tile => !tile.State.Tile.Neighbours.All(byIndex.ContainsKey))];
        var inner = tiles.Except(border).ToArray();
        var fitsCache = tiles.Sum(tile => (long)tile.State.Tile.Length) < CachedEntries;
        TileStepper<T>[] order = [.. border, .. inner];
        for (var place = 0; place < order.Length; place++)
        {
            order[place].Next = fitsCache ? null : order[(place + 1) % order.Length];
        }

        var turn = inner.Index().ToDictionary(pair => pair.Item.State.Tile.Index, pair => pair.Index);
        var readyAfter = inner.ToLookup(tile => tile.State.Tile.Neighbours.Max(turn.GetValueOrDefault));
        foreach (var (index, tile) in inner.Index())
        {
            interior.Add((tile, false));
            interior.AddRange(readyAfter[index].Select(ready => (ready, true)));
        }
    }

    public IReadOnlyList<int> Neighbours => links.Neighbours;

    public IReadOnlyList<int> Channels { get; }

    public IEnumerable<int> TileIndexes => tiles.Select(tile => tile.State.Tile.Index);

    public double Cost => tiles.Sum(tile => Math.ScaleB(tile.State.Tile.Cost, tile.State.Tile.Level));

    public long CompletedSteps { get; private set; }

    public (long Step, IReadOnlyList<double> Joules) Energy { get; private set; }

    private bool MeasuresEnergy => clock.Time.MeasuresEnergyAt(CompletedSteps);

    public void Restore(long step, StateTransfer? read)
    {
        (CompletedSteps, stage, workspace) = (step, 0, Tile<T>.WorkspaceFor(tiles.Select(tile => tile.State.Tile)));
        filter.Reset();
        foreach (var tile in tiles)
        {
            tile.Reset();
            if (read is not null)
            {
                tile.Transfer(read, isRestoring: true);
            }

            for (var member = 0; read is null && member < members.Count; member++)
            {
                members[member].AddInitialFields(tile.State, member);
                tile.Filter?.Start();
            }
        }
    }

    public void ComputeBorder()
    {
        if (filter.IsUnderWay)
        {
            links.Pack(filter.ComputeBorder(workspace));
            return;
        }

        foreach (var tile in border)
        {
            tile.ComputeElements(CompletedSteps, stage, MeasuresEnergy, workspace);
        }

        links.Pack(level: 0);
    }

    public ReadOnlyMemory<byte> FluxFor(int neighbour) => links.FluxFor(neighbour);

    public void ComputeInterior()
    {
        if (filter.IsUnderWay)
        {
            filter.ComputeInterior(workspace);
            return;
        }

        foreach (var (tile, finish) in interior)
        {
            if (finish)
            {
                tile.FinishSharedNodes(CompletedSteps, stage, workspace);
            }
            else
            {
                tile.ComputeElements(CompletedSteps, stage, MeasuresEnergy, workspace);
            }
        }
    }

    public void Receive(int neighbour, ReadOnlySpan<byte> flux) => links.Receive(neighbour, flux);

    public bool FinishExchange()
    {
        if (filter.IsUnderWay)
        {
            filter.Finish(workspace);
        }
        else
        {
            foreach (var tile in border)
            {
                tile.FinishSharedNodes(CompletedSteps, stage, workspace);
            }

            stage = (stage + 1) % clock.Scheme.Stages;
        }

        if (stage != 0 || !filter.Proceed(workspace))
        {
            return false;
        }

        if (MeasuresEnergy)
        {
            Array.Clear(energies);
            foreach (var tile in tiles)
            {
                for (var member = 0; member < energies.Length; member++)
                {
                    energies[member] += tile.Energies[member];
                }
            }

            Energy = (CompletedSteps, energies);
        }

        CompletedSteps++;
        return true;
    }

    public bool Record(Span<double> sample)
    {
        var sampled = CompletedSteps - lag;
        var isDue = sampled >= 0 && sampled % clock.Time.StepsPerSample == 0;
        var channel = 0;
        foreach (var tile in tiles)
        {
            foreach (var recorder in tile.Recorders)
            {
                recorder.Observe<T>(CompletedSteps, tile.State.Values.Span, tile.State.Increments.Span);
                if (isDue)
                {
                    sample[channel++] = recorder.ValueAt(sampled);
                }
            }
        }

        return isDue;
    }

    public void Save(StateTransfer write) => Array.ForEach(tiles, tile => tile.Transfer(write, isRestoring: false));

    public IReadOnlyList<SnapshotPiece>? Snapshot() =>
        members[0].Sampler?.Grid.Plan.IsDueAt(CompletedSteps, clock.Time) == true ? Sample() : null;

    private SnapshotPiece[] Sample() =>
        [.. members.SelectMany((member, index) => tiles.Select(tile => member.Sampler!.Sample(tile.State, index)))];
}
