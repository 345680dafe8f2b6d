using System.Collections.Concurrent;
using StreamSim.Cases;
using StreamSim.Numerics.Snapshots;
using StreamSim.Numerics.Transient;
using StreamSim.Runtime;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;
using StreamSim.Validation;

namespace StreamSim.Tests.Support;

/// <summary>The actors and the stream, with memory in place of the store.</summary>
public sealed class Pipeline(ISolver solver) : IRunSink, IRunObserver
{
    public const string SmallBlocks = "runtime { block-rows = 4, queued-blocks = 2, part-values = 16, report-every = 1 ms }\n";

    public List<SampleBlock> Parts { get; } = [];

    public List<float[]> Snapshots { get; } = [];

    public List<SavedState> Checkpoints { get; } = [];

    public ConcurrentQueue<string> Warnings { get; } = [];

    public Func<SampleBlock, Task> OnPart { get; set; } = _ => Task.CompletedTask;

    public TimeSpan CheckpointEvery { get; init; } = TimeSpan.FromHours(1);

    public string Settings { get; init; } = "";

    public double[][] Traces =>
        [.. solver.Channels.Select((_, channel) => Parts.SelectMany(part => part.Channel(channel).ToArray()).ToArray())];

    /// <summary>
    /// The bare loop, few partitions, many, and others that go on from their checkpoint all give the same bits.
    /// </summary>
    public static async Task AssertRepeatableAsync(PreparedCase loaded)
    {
        var (expected, snapshots) = (new Recording(loaded.Solver).Traces, (List<float[]>?)null);
        Assert.All(expected, trace => Assert.True(trace.All(double.IsFinite) && trace.Any(value => value != 0)));
        foreach (var partitions in new[] { 2, 1000 })
        {
            // A quick run is held back until its first checkpoint.
            var first = new Pipeline(loaded.Solver) { CheckpointEvery = TimeSpan.FromMilliseconds(1) };
            first.OnPart = _ => Task.Delay(first.Checkpoints.Count == 0 ? 50 : 2);
            await first.RunAsync(loaded.Solver.Split(partitions));
            Assert.Equal(expected, first.Traces);
            Assert.Equal(snapshots ??= first.Snapshots, first.Snapshots);

            var (state, solver) = (
                first.Checkpoints.MinBy(saved => Math.Abs(saved.Step - loaded.Solver.LastStep * 2 / 3))!,
                PreparedCase.Start([loaded], 0)
            );
            var second = new Pipeline(solver);
            await second.RunAsync(solver.Split(3, state.Step, state.Read));
            Assert.Equal(expected.Select(trace => trace[(int)solver.SamplesAt(state.Step)..]), second.Traces);
        }

        Assert.Equal(
            loaded.Solver.Members[0].Snapshots is not null,
            snapshots is [.., var last] && last.Any(value => value != 0)
        );
    }

    public static void AssertNoAllocation(ISolver solver)
    {
        var partitions = solver.Split(2);
        var allocated = Enumerable
            .Range(0, 4)
            .Select(_ =>
            {
                var before = GC.GetAllocatedBytesForCurrentThread();
                SerialLoop.Step(partitions);
                SerialLoop.Step(partitions);
                return GC.GetAllocatedBytesForCurrentThread() - before;
            });
        Assert.Equal(0, allocated.Skip(1).Min());
    }

    public async Task<long> RunAsync(IReadOnlyList<IPartition> partitions, int threads = 2, CancellationToken interrupt = default)
    {
        await using var host = new SimulationHost(threads, SmallBlocks + Settings);
        return await host.RunAsync(
                new Attempt(solver, false, CheckpointEvery, this, this) { FirstStep = partitions[0].CompletedSteps },
                partitions,
                [.. Enumerable.Range(0, threads)],
                interrupt
            )
            .WaitAsync(TimeSpan.FromMinutes(2), CancellationToken.None);
    }

    public ICheckpointDraft BeginCheckpoint(long completedSteps) =>
        new SavedState(completedSteps, new byte[solver.Members.Sum(member => member.StateBytes)]);

    public Task CommitAsync(RunOutput output)
    {
        Snapshots.AddRange(
            output.Snapshot is { } snapshot
                ?
                [
                    [.. snapshot.Pieces.SelectMany(piece => piece)],
                ]
                : []
        );
        Checkpoints.AddRange(output.Checkpoint is SavedState state ? [state] : []);
        Parts.AddRange(output.Samples is { } samples ? [samples] : []);
        return output.Samples is null ? Task.CompletedTask : OnPart(output.Samples);
    }

    public void Advance(RunProgress progress) { }

    public void Warn(string message) => Warnings.Enqueue(message);
}

public sealed record SavedState(long Step, byte[] Bytes) : ICheckpointDraft
{
    public void Write(long offset, Span<byte> bytes) => bytes.CopyTo(Bytes.AsSpan((int)offset));

    public void Read(long offset, Span<byte> bytes) => Bytes.AsSpan((int)offset, bytes.Length).CopyTo(bytes);

    public void Dispose() { }
}

/// <summary>A partition that lets a test act before each of its exchanges.</summary>
public sealed class HookedPartition(IPartition inner, Action<long> beforeExchange) : IPartition
{
    public IReadOnlyList<int> Neighbours => inner.Neighbours;

    public IReadOnlyList<int> Channels => inner.Channels;

    public double Cost => inner.Cost;

    public long CompletedSteps => inner.CompletedSteps;

    public (long Step, IReadOnlyList<double> Joules) Energy => inner.Energy;

    /// <summary>Partitions, with the hook on one of them.</summary>
    public static IPartition[] Among(IReadOnlyList<IPartition> partitions, int hooked, Action<long> hook) =>
        [.. partitions.Select((partition, index) => index == hooked ? new HookedPartition(partition, hook) : partition)];

    public void Restore(long step, StateTransfer? read) => inner.Restore(step, read);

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

    public void Save(StateTransfer write) => inner.Save(write);
}
