using System.Numerics;
using StreamSim.Numerics.Snapshots;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Blocks;

/// <summary>Some blocks of a problem. A stage whose links all stay within partitions follows the one before at once.</summary>
internal sealed class BlockPartition<T> : IPartition
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int StepsPerEnergy = 64;

    private readonly BlockSolver<T> solver;
    private readonly ObservedBlock<T>[] blocks;
    private readonly BlockExchange<T>[] exchanges;

    /// <summary>For each neighbour, two messages that alternate, since it may lag by one exchange.</summary>
    private readonly Dictionary<int, byte[][]> messages;
    private readonly Dictionary<int, int> lengths = [];
    private readonly double[] energy = [0];
    private int parity;
    private int stage;

    /// <param name="owners">The partition of each block of the problem.</param>
    public BlockPartition(BlockSolver<T> solver, int[] owners, int index)
    {
        (this.solver, blocks, Energy) = (solver, [.. solver.Blocks.Where((_, block) => owners[block] == index)], (-1, energy));
        exchanges =
        [
            .. Enumerable
                .Range(0, solver.Scheme.Patterns)
                .Select(pattern => new BlockExchange<T>(solver.Scheme.Blocks, pattern, owners, index)),
        ];
        Neighbours = [.. exchanges.SelectMany(exchange => exchange.Neighbours).Distinct().Order()];
        messages = Neighbours.ToDictionary(
            neighbour => neighbour,
            neighbour =>
                exchanges.Max(exchange => exchange.BytesFor(neighbour)) is var bytes
                    ? new[] { new byte[bytes], new byte[bytes] }
                    : []
        );
        Channels = [.. blocks.SelectMany(block => block.Recorders).Select(recorder => recorder.Channel)];
    }

    public IReadOnlyList<int> Neighbours { get; }

    public IReadOnlyList<int> Channels { get; }

    public double Cost => blocks.Sum(observed => Math.ScaleB(observed.Block.Cost, observed.Block.Level));

    public long CompletedSteps { get; private set; }

    public (long Step, IReadOnlyList<double> Joules) Energy { get; private set; }

    private BlockExchange<T> Exchange => exchanges[solver.Scheme.PatternOf(CompletedSteps, stage)];

    public void Restore(long step, StateTransfer? read)
    {
        (CompletedSteps, stage) = (step, 0);
        Array.ForEach(blocks, block => block.Restore(read));
    }

    public void ComputeBorder()
    {
        parity ^= 1;
        foreach (var (neighbour, pair) in messages)
        {
            lengths[neighbour] = Exchange.Pack(neighbour, pair[parity]);
        }
    }

    public ReadOnlyMemory<byte> FluxFor(int neighbour) => messages[neighbour][parity].AsMemory(0, lengths[neighbour]);

    public void ComputeInterior()
    {
        Exchange.CopyLocally();
        Compute(Exchange.Inner);
    }

    public void Receive(int neighbour, ReadOnlySpan<byte> flux) => Exchange.Unpack(neighbour, flux);

    public bool FinishExchange()
    {
        Compute(Exchange.Border);
        while (++stage < solver.Scheme.StagesIn(CompletedSteps))
        {
            if (Exchange.Crosses)
            {
                return false;
            }

            ComputeInterior();
        }

        // Each measurement has another two steps later, since only that pair is sure to fall with Runge-Kutta steps.
        (CompletedSteps, stage) = (CompletedSteps + 1, 0);
        if (CompletedSteps % StepsPerEnergy is 1 or 3 || CompletedSteps == solver.Time.Steps)
        {
            energy[0] = 0;
            foreach (var observed in blocks)
            {
                energy[0] += observed.Block.Energy();
            }

            Energy = (CompletedSteps, energy);
        }

        return true;
    }

    public bool Record(Span<double> sample)
    {
        var (sampled, channel) = (CompletedSteps - solver.Lag, 0);
        var isDue = sampled >= 0 && sampled % solver.Time.StepsPerSample == 0;
        foreach (var block in blocks)
        {
            channel += block.Record(CompletedSteps, isDue ? sampled : null, sample[channel..]);
        }

        return isDue;
    }

    public IReadOnlyList<SnapshotPiece>? Snapshot() =>
        solver.Members[0].Snapshots?.Plan.IsDueAt(CompletedSteps, solver.Time) == true
            ? Array.ConvertAll(blocks, solver.Sample)
            : null;

    public void Save(StateTransfer write) => Array.ForEach(blocks, block => block.Transfer(write));

    private void Compute(Block<T>[] chosen)
    {
        foreach (var block in chosen)
        {
            block.Compute(CompletedSteps, stage);
        }
    }
}
