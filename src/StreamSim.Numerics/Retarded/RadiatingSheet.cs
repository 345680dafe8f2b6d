using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Recurrences;
using StreamSim.Numerics.Snapshots;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Retarded;

/// <summary>
/// The staggered scheme of Grob (2006, eqs. 4.6.13 to 4.6.15), integrated once in time: u is the deflection, and Φ the time
/// integral of the pressure jump. The sheet steps alone, and s is its change over two steps. With μ its mobility and h = Δt / 2,
/// (N⁰ / ρ + h Cᵀ μ C) Φⁿ⁺¹ = −H / ρ − Cᵀ (s − h μ C Φⁿ⁻¹), and then u gains h μ C (Φⁿ⁺¹ − Φⁿ⁻¹).
/// </summary>
internal sealed class RadiatingSheet : IHub
{
    private readonly IPartition[] sheet;
    private readonly long sheetBytes;
    private readonly ITapShare tap;
    private readonly double density;
    private readonly double[] kicks;
    private readonly SparseOperator overlap;
    private readonly SparseSolve solve;
    private readonly (RadiatedPressure Pressure, ChannelRecorder Recorder)[] listeners;
    private readonly int[] sheetChannels;
    private readonly double[] sheetSample;
    private readonly double[] motion;
    private readonly double[] forces;

    /// <summary>Φ, and the history H, for even and for odd steps.</summary>
    private readonly double[][] jumps,
        histories;
    private readonly SavedArrays state;

    public RadiatingSheet(
        ITappedSolver dry,
        ReferenceElement reference,
        JumpSpace space,
        RetardedHistory history,
        Fluid fluid,
        IReadOnlyList<Channel> channels
    )
    {
        var nodes = dry.Tap(
            Enumerable
                .Range(0, space.Triangles[^1].Element + 1)
                .SelectMany(element => reference.Points.Select((_, point) => (element, point)))
        );
        (sheet, sheetBytes, density) = ([dry.Divide([1])[0]], dry.Members[0].StateBytes, fluid.Density);
        (tap, kicks) = (nodes.ShareOf(sheet[0]), Array.ConvertAll(nodes.Mobility, mobility => dry.Time.Step / 2 * mobility));
        overlap = new SparseOperator(
            kicks.Length,
            space.Count,
            space
                .Overlaps(reference)
                .Select(entry => (nodes.Nodes[entry.Element * reference.PointCount + entry.Point], entry.Node, entry.Value))
        );
        solve = new SparseSolve(
            [.. Enumerable.Range(0, space.Count)],
            [.. history.Instant.Select(entry => entry with { Value = entry.Value / density }), .. overlap.Gram(kicks)]
        );
        var isPressure = channels.Index().ToLookup(pair => pair.Item.Quantity == Quantity.Pressure);
        listeners =
        [
            .. isPressure[true]
                .Select(pair =>
                    (
                        new RadiatedPressure(space, pair.Item.Receiver.Position, fluid.Speed, dry.Time),
                        new ChannelRecorder(0, pair.Index, [0], [1], 1, 1, dry.Time)
                    )
                ),
        ];
        var ofSheet = isPressure[false].ToList();
        (sheetChannels, sheetSample) = (
            [.. sheet[0].Channels.Select(channel => ofSheet[channel].Index)],
            new double[ofSheet.Count]
        );
        (motion, forces) = (new double[kicks.Length], new double[kicks.Length]);
        (jumps, histories) = (
            [new double[space.Count], new double[space.Count]],
            [new double[space.Count], new double[space.Count]]
        );
        state = new SavedArrays([
            .. jumps,
            .. histories,
            .. listeners.SelectMany(listener => new[] { listener.Pressure.Pending, listener.Recorder.State }),
        ]);
    }

    public long StateBytes => sheetBytes + state.Bytes;

    /// <summary>The sheet's alone.</summary>
    public double Joules => sheet[0].Energy.Joules[0];

    public void Restore(long step, StateTransfer? read)
    {
        solve.Factorise();
        sheet[0].Restore(step, read);
        state.Restore(read?.From(sheetBytes));
    }

    public void Advance(long step, int product, ReadOnlySpan<double> result, Span<double> input)
    {
        var (jump, history) = (jumps[(step + 1) % 2], histories[(step + 1) % 2]);
        if (product > 0)
        {
            result.CopyTo(history);
            return;
        }

        Array.Clear(motion);
        tap.AddIncrements(motion);
        SerialLoop.Step(sheet);
        tap.AddIncrements(motion);
        overlap.Multiply(jump, forces);
        for (var node = 0; node < motion.Length; node++)
        {
            motion[node] = kicks[node] * forces[node] - motion[node];
        }

        for (var node = 0; node < jump.Length; node++)
        {
            jump[node] = -history[node] / density;
        }

        overlap.AddTransposed(1, motion, jump);
        solve.Apply(jump);
        overlap.Multiply(jump, motion);
        for (var node = 0; node < motion.Length; node++)
        {
            motion[node] = kicks[node] * (motion[node] - forces[node]);
        }

        tap.Move(motion);
        jump.CopyTo(input);
    }

    public void Record(long step, Span<double> sample)
    {
        sheet[0].Record(sheetSample);
        for (var channel = 0; !sample.IsEmpty && channel < sheetChannels.Length; channel++)
        {
            sample[sheetChannels[channel]] = sheetSample[channel];
        }

        foreach (var (pressure, recorder) in listeners)
        {
            recorder.Observe<double>(step, [pressure.Advance(step, jumps[step % 2])]);
            if (!sample.IsEmpty)
            {
                sample[recorder.Channel] = recorder.ValueAt(step - ChannelRecorder.Lag);
            }
        }
    }

    public IReadOnlyList<SnapshotPiece>? Snapshot() => sheet[0].Snapshot();

    public void Save(StateTransfer write)
    {
        sheet[0].Save(write);
        state.Save(write.From(sheetBytes));
    }
}
