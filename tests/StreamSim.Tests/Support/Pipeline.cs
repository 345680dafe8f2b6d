using StreamSim.Numerics.Snapshots;
using StreamSim.Numerics.Transient;
using StreamSim.Runtime;
using StreamSim.Store.Traces;

namespace StreamSim.Tests.Support;

/// <summary>The actors and the stream, with a test's own writer in place of the store.</summary>
public static class Pipeline
{
    public const string SmallBlocks = "runtime { block-rows = 4, queued-blocks = 2, part-values = 16, report-every = 1 ms }";

    public static async Task<long> RunAsync(
        IReadOnlyList<IPartition> partitions, long lastStep, int threads, Func<SampleBlock, Task> write, CancellationToken interrupt = default)
    {
        await using var host = new SimulationHost(threads, SmallBlocks);
        return await host.RunAsync(partitions, lastStep, isSingle: false, write, _ => { }, interrupt).WaitAsync(TimeSpan.FromMinutes(2), CancellationToken.None);
    }

    public static double[][] Traces(IReadOnlyList<SampleBlock> parts) =>
        [.. Enumerable.Range(0, parts[0].Values.Length / parts[0].Count).Select(channel => parts.SelectMany(part => part.Channel(channel).ToArray()).ToArray())];

    public static Func<SampleBlock, Task> Into(List<SampleBlock> parts) => part =>
    {
        parts.Add(part);
        return Task.CompletedTask;
    };
}

/// <summary>A partition that lets a test act before each of its exchanges.</summary>
public sealed class HookedPartition(IPartition inner, Action<long> beforeExchange) : IPartition
{
    public IReadOnlyList<int> Neighbours => inner.Neighbours;

    public IReadOnlyList<int> Channels => inner.Channels;

    public double Cost => inner.Cost;

    public long CompletedSteps => inner.CompletedSteps;

    public (long Step, double Joules) Energy => inner.Energy;

    public void ComputeBorder()
    {
        beforeExchange(CompletedSteps);
        inner.ComputeBorder();
    }

    public ReadOnlyMemory<byte> FluxFor(int neighbour) => inner.FluxFor(neighbour);

    public void ComputeInterior() => inner.ComputeInterior();

    public void Receive(int neighbour, ReadOnlySpan<byte> flux) => inner.Receive(neighbour, flux);

    public bool FinishExchange() => inner.FinishExchange();

    public bool Record(Span<double> sample) => inner.Record(sample);

    public IReadOnlyList<SnapshotPiece>? Snapshot() => inner.Snapshot();
}
