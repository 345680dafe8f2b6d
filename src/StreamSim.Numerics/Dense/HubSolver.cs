using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Dense;

public static class RowSharing
{
    /// <summary>Fewer multiplications than this take less time than the messages that would share them.</summary>
    private const double LeastWork = 100_000;

    /// <param name="work">The multiplications in each product.</param>
    public static int MostPartitions(double work) => (int)Math.Clamp(work / LeastWork, 1, 256);
}

/// <summary>A hub in the first partition, and helpers with its products in the others.</summary>
/// <param name="member">With the hub's own state. The products' memory is saved after that.</param>
/// <param name="memoryLength">How many values the products keep.</param>
/// <param name="advice">The likely cause of a blow-up.</param>
internal sealed class HubSolver(
    TimeGrid time,
    SolverMember member,
    IHub hub,
    IReadOnlyList<IRowProduct> products,
    int memoryLength,
    string advice
) : ISolver
{
    public TimeGrid Time => time;

    public IReadOnlyList<SolverMember> Members { get; } =
    [member with { StateBytes = member.StateBytes + sizeof(double) * (long)memoryLength }];

    public IReadOnlyList<Channel> Channels => member.Channels;

    public int Lag => ChannelRecorder.Lag;

    public Diagnosis Diagnose() => new(0, $"The likely cause is {advice}");

    public IReadOnlyList<IPartition> Divide(IReadOnlyList<double> shares)
    {
        var used = shares
            .Take(RowSharing.MostPartitions(products.Select(product => product.Work).DefaultIfEmpty().Average()))
            .ToList();
        double[] ends = [.. Enumerable.Range(0, used.Count + 1).Select(count => used.Take(count).Sum() / used.Sum())];
        return
        [
            .. used.Select(
                (_, index) =>
                    new HubPartition(index, ends, index == 0 ? hub : null, products, this, member.StateBytes, memoryLength)
            ),
        ];
    }
}
