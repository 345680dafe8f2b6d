using System.Runtime.InteropServices;
using StreamSim.Numerics.Snapshots;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Sheets;

/// <summary>
/// A step is three exchanges. The fluid and the sheet step as if alone; the partitions that touch the sheet send its owner their
/// pressures; and the owner returns the corrections.
/// </summary>
internal sealed class ImmersedPartition : IPartition
{
    private readonly int index;
    private readonly IPartition fluid;
    private readonly IPartition[] sheet;
    private readonly ITapShare? sheetTap;
    private readonly IReadOnlyList<ITapShare> taps;
    private readonly WetCoupling coupling;
    private readonly long sheetOffset;
    private readonly int[] partners;
    private readonly HashSet<int> adjoining;
    private readonly Dictionary<int, byte[]> messages;
    private readonly double[] pressures;
    private readonly double[] velocities;
    private readonly double[] joules = new double[1];
    private Stage stage;

    /// <param name="sheet">Null in all but the first.</param>
    /// <param name="taps">Of every partition of the fluid.</param>
    /// <param name="sheetOffset">Where the sheet's part of a saved state starts.</param>
    public ImmersedPartition(
        int index,
        IPartition fluid,
        IPartition? sheet,
        IReadOnlyList<ITapShare> taps,
        WetCoupling coupling,
        long sheetOffset
    )
    {
        (this.index, this.fluid, this.taps, this.coupling, this.sheetOffset) = (index, fluid, taps, coupling, sheetOffset);
        this.sheet = sheet is null ? [] : [sheet];
        sheetTap = sheet is null ? null : coupling.Sheet.ShareOf(sheet);
        partners =
            index == 0 ? [.. Enumerable.Range(1, taps.Count - 1).Where(other => taps[other].Moved.Length > 0)]
            : taps[index].Moved.Length > 0 ? [0]
            : [];
        (adjoining, Neighbours) = ([.. fluid.Neighbours], [.. fluid.Neighbours.Union(partners).Order()]);
        messages = partners.ToDictionary(
            other => other,
            other => new byte[sizeof(double) * (index == 0 ? taps[other].Moved : taps[index].Read).Length]
        );
        (pressures, velocities) = (
            new double[coupling.FluidChange.Length],
            new double[sheet is null ? 0 : coupling.SheetChange.Length]
        );
    }

    private enum Stage
    {
        Step,
        Gather,
        Scatter,
    }

    public IReadOnlyList<int> Neighbours { get; }

    public required IReadOnlyList<int> Channels { get; init; }

    public double Cost => fluid.Cost + sheet.Sum(whole => whole.Cost);

    public long CompletedSteps { get; private set; }

    public (long Step, IReadOnlyList<double> Joules) Energy => (fluid.Energy.Step, joules);

    public void Restore(long step, StateTransfer? read)
    {
        (CompletedSteps, stage) = (step, Stage.Step);
        fluid.Restore(step, read);
        Array.ForEach(sheet, whole => whole.Restore(step, read?.From(sheetOffset)));
    }

    public void ComputeBorder()
    {
        if (stage == Stage.Step)
        {
            Array.Clear(pressures);
            taps[index].AddIncrements(pressures);
            fluid.ComputeBorder();
        }
        else if (stage == Stage.Gather)
        {
            taps[index].AddIncrements(pressures);
            Pack(index > 0, pressures);
        }
        else if (sheetTap is not null)
        {
            coupling.Solve(velocities, pressures);
            Pack(true, coupling.FluidChange);
        }
    }

    public ReadOnlyMemory<byte> FluxFor(int neighbour) =>
        stage == Stage.Step ? (adjoining.Contains(neighbour) ? fluid.FluxFor(neighbour) : default)
        : stage == (index == 0 ? Stage.Scatter : Stage.Gather) ? messages.GetValueOrDefault(neighbour)
        : default;

    public void ComputeInterior()
    {
        if (stage == Stage.Step)
        {
            fluid.ComputeInterior();
        }

        if (stage == Stage.Step && sheetTap is not null)
        {
            Array.Clear(velocities);
            sheetTap.AddIncrements(velocities);
            SerialLoop.Step(sheet);
            sheetTap.AddIncrements(velocities);
        }
    }

    public void Receive(int neighbour, ReadOnlySpan<byte> flux)
    {
        if (stage == Stage.Step)
        {
            if (adjoining.Contains(neighbour))
            {
                fluid.Receive(neighbour, flux);
            }

            return;
        }

        var values = MemoryMarshal.Cast<byte, double>(flux);
        var nodes = index == 0 ? taps[neighbour].Read : taps[index].Moved;
        for (var place = 0; place < values.Length; place++)
        {
            pressures[nodes[place]] = values[place];
        }
    }

    public bool FinishExchange()
    {
        if (stage == Stage.Step)
        {
            fluid.FinishExchange();
            joules[0] = fluid.Energy.Joules[0] + (index == 0 ? sheet[0].Energy.Joules[0] : 0);
        }
        else if (stage == Stage.Scatter)
        {
            taps[index].Move(index == 0 ? coupling.FluidChange : pressures);
            sheetTap?.Move(coupling.SheetChange);
            CompletedSteps++;
        }

        stage = stage == Stage.Scatter ? Stage.Step : stage + 1;
        return stage == Stage.Step;
    }

    public bool Record(Span<double> sample)
    {
        if (index == 0)
        {
            sheet[0].Record(sample[fluid.Channels.Count..]);
        }

        return fluid.Record(sample);
    }

    public IReadOnlyList<SnapshotPiece>? Snapshot() => fluid.Snapshot();

    public void Save(StateTransfer write)
    {
        fluid.Save(write);
        Array.ForEach(sheet, whole => whole.Save(write.From(sheetOffset)));
    }

    private void Pack(bool sends, double[] values)
    {
        for (var partner = 0; sends && partner < partners.Length; partner++)
        {
            var message = MemoryMarshal.Cast<byte, double>(messages[partners[partner]].AsSpan());
            var nodes = index == 0 ? taps[partners[partner]].Moved : taps[index].Read;
            for (var place = 0; place < nodes.Length; place++)
            {
                message[place] = values[nodes[place]];
            }
        }
    }
}
