using System.Runtime.InteropServices;
using StreamSim.Numerics.Snapshots;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Dense;

/// <summary>Each product is two exchanges: the hub sends its input, and the helpers return their rows.</summary>
/// <param name="ends">The shares of the rows at which the partitions meet, from zero to one.</param>
/// <param name="hub">Null in a helper.</param>
/// <param name="memoryOffset">Where the products' memory is in a saved state.</param>
internal sealed class HubPartition(
    int index,
    double[] ends,
    IHub? hub,
    IReadOnlyList<IRowProduct> products,
    ISolver solver,
    long memoryOffset,
    int memoryLength
) : IPartition
{
    private readonly byte[] input = new byte[sizeof(double) * products.Select(product => product.Size).DefaultIfEmpty().Max()];
    private readonly byte[] result = new byte[sizeof(double) * products.Select(product => product.Size).DefaultIfEmpty().Max()];
    private readonly double[] joules = new double[1];
    private double[] memory = [];
    private int exchange;

    public IReadOnlyList<int> Neighbours { get; } = index == 0 ? [.. Enumerable.Range(1, ends.Length - 2)] : [0];

    public IReadOnlyList<int> Channels { get; } = [.. Enumerable.Range(0, index == 0 ? solver.Channels.Count : 0)];

    public double Cost => ends[index + 1] - ends[index];

    public long CompletedSteps { get; private set; }

    public (long Step, IReadOnlyList<double> Joules) Energy { get; private set; } = (-1, [0]);

    /// <summary>A helper has no energy, but reports that at the steps at which the hub measures its own.</summary>
    private bool MeasuresEnergy => solver.Time.MeasuresEnergyAt(CompletedSteps);

    /// <summary>With no helpers a whole step is one exchange.</summary>
    private bool IsAlone => ends.Length == 2;

    private bool IsInput => exchange % 2 == 0;

    private Span<double> Input => MemoryMarshal.Cast<byte, double>(input.AsSpan());

    private Span<double> Result => MemoryMarshal.Cast<byte, double>(result.AsSpan());

    public void Restore(long step, StateTransfer? read)
    {
        (CompletedSteps, exchange, memory) = (step, 0, new double[memoryLength]);
        hub?.Restore(step, read);
        read?.Invoke(memoryOffset, MemoryMarshal.AsBytes(memory.AsSpan()));
    }

    public void ComputeBorder()
    {
        for (var product = 0; IsAlone && product < products.Count; product++)
        {
            hub!.Advance(CompletedSteps, product, Result, Input);
            ComputeRows(product);
        }

        if (!IsAlone && IsInput)
        {
            hub?.Advance(CompletedSteps, exchange / 2, Result, Input);
        }
        else if (!IsAlone && hub is null)
        {
            ComputeRows(exchange / 2);
        }
    }

    public ReadOnlyMemory<byte> FluxFor(int neighbour) =>
        IsInput != (index == 0) ? default
        : IsInput ? input.AsMemory(0, sizeof(double) * products[exchange / 2].Size)
        : result.AsMemory(
            sizeof(double) * FirstRow(index, exchange / 2),
            sizeof(double) * (FirstRow(index + 1, exchange / 2) - FirstRow(index, exchange / 2))
        );

    public void ComputeInterior()
    {
        if (hub is not null && !IsInput)
        {
            ComputeRows(exchange / 2);
        }
    }

    public void Receive(int neighbour, ReadOnlySpan<byte> flux) =>
        flux.CopyTo(IsInput ? input : result.AsSpan(sizeof(double) * FirstRow(neighbour, exchange / 2)));

    public bool FinishExchange()
    {
        exchange = IsAlone ? 0 : (exchange + 1) % (2 * products.Count);
        if (exchange > 0)
        {
            return false;
        }

        hub?.Advance(CompletedSteps, products.Count, Result, []);
        if (MeasuresEnergy)
        {
            joules[0] = hub?.Joules ?? 0;
            Energy = (CompletedSteps, joules);
        }

        CompletedSteps++;
        return true;
    }

    public bool Record(Span<double> sample)
    {
        var sampled = CompletedSteps - solver.Lag;
        var isDue = sampled >= 0 && sampled % solver.Time.StepsPerSample == 0;
        hub?.Record(CompletedSteps, isDue ? sample : []);
        return isDue;
    }

    public IReadOnlyList<SnapshotPiece>? Snapshot() =>
        solver.Members[0].Snapshots?.Plan.IsDueAt(CompletedSteps, solver.Time) == true ? hub?.Snapshot() ?? [] : null;

    public void Save(StateTransfer write)
    {
        if (hub is not null)
        {
            hub.Save(write);
            write(memoryOffset, MemoryMarshal.AsBytes(memory.AsSpan()));
        }
    }

    private int FirstRow(int partition, int product) => (int)Math.Round(ends[partition] * products[product].Size);

    private void ComputeRows(int product) =>
        products[product]
            .Apply(
                CompletedSteps,
                Input,
                memory,
                FirstRow(index, product),
                Result[FirstRow(index, product)..FirstRow(index + 1, product)]
            );
}
