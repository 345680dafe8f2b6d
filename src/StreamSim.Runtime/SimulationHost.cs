using Akka.Actor;
using Akka.Configuration;
using Akka.Streams;
using StreamSim.Cases;
using StreamSim.Numerics.Transient;
using StreamSim.Runtime.Actors;
using StreamSim.Runtime.Streams;
using StreamSim.Runtime.Telemetry;
using StreamSim.Store.Traces;

namespace StreamSim.Runtime;

/// <summary>The actor system in which simulations run, with a fixed number of threads for their partitions.</summary>
public sealed class SimulationHost : IAsyncDisposable
{
    private readonly ActorMaterializer materializer;
    private readonly Config settings;

    /// <param name="overrides">HOCON that replaces settings of <c>HOCON.conf</c>.</param>
    public SimulationHost(int threads, string overrides = "")
    {
        Threads = threads;
        var dispatchers = Enumerable
            .Range(0, threads)
            .Select(thread => $"{Dispatcher(thread)} = ${{runtime.compute-dispatcher}}");
        var config = ConfigurationFactory.ParseString(string.Join('\n', [Defaults.Text, overrides, .. dispatchers]));
        System = ActorSystem.Create("streamsim", config);
        materializer = System.Materializer();
        settings = config.GetConfig("runtime");
    }

    public int Threads { get; }

    public Metrics Metrics { get; } = new();

    internal TimeSpan LiveEvery => settings.GetTimeSpan("live-every");

    internal ActorSystem System { get; }

    /// <summary>
    /// Sends a sample through a stream that leads nowhere, so that its code is compiled while a case is being set up.
    /// </summary>
    public async Task WarmUpAsync()
    {
        var outlet = new SampleOutlet(channels: 1, rowsPerBlock: 1, queuedBlocks: 1);
        await (outlet.Add(0, hasRow: true, snapshot: null) ?? Task.CompletedTask);
        outlet.Complete();
        int[] channels = [0];
        await SampleStream.Run(
            [outlet],
            new PartAssembler([channels], 0, 1, isSingle: true),
            _ => Task.CompletedTask,
            materializer
        );
        await PartEncoder.WarmUpAsync();
    }

    /// <summary>
    /// Steps the partitions and streams their output to the sink. Returns the step reached, or throws the cause of failure.
    /// </summary>
    /// <param name="threads">Which of the host's to use.</param>
    /// <param name="interrupt">Stops the run early, at one step for all partitions, with a checkpoint there.</param>
    public Task<long> RunAsync(
        Attempt attempt,
        IReadOnlyList<IPartition> partitions,
        IReadOnlyList<int> threads,
        CancellationToken interrupt
    ) =>
        RunAsync(
            attempt,
            partitions,
            (index, outlet) => PartitionProps(index, partitions[index], outlet, ThreadOf(index, partitions.Count, threads)),
            () => Task.CompletedTask,
            interrupt
        );

    /// <summary>Spreads partitions evenly over some threads.</summary>
    internal static int ThreadOf(int partition, int partitions, IReadOnlyList<int> threads) =>
        threads[partitions <= threads.Count ? partition : partition * threads.Count / partitions];

    internal Props PartitionProps(int index, IPartition partition, SampleOutlet outlet, int thread) =>
        PartitionActor.Props(index, partition, outlet, settings.GetTimeSpan("report-every")).WithDispatcher(Dispatcher(thread));

    /// <summary>Every process that has partitions of one solver gives them the same length of block.</summary>
    internal SampleOutlet OutletFor(ISolver solver, IReadOnlyList<IPartition> partitions, int index) =>
        new(
            partitions[index].Channels.Count,
            RowsPerBlock(solver, partitions.Max(partition => partition.Cost)),
            settings.GetInt("queued-blocks")
        );

    /// <param name="actorOf">Gives the actor that steps a partition, or stands for one that is stepped elsewhere.</param>
    /// <param name="drain">Waits for the output that is still on its way to the outlets when all partitions have stopped.</param>
    internal async Task<long> RunAsync(
        Attempt attempt,
        IReadOnlyList<IPartition> partitions,
        Func<int, SampleOutlet, Props> actorOf,
        Func<Task> drain,
        CancellationToken interrupt
    )
    {
        attempt.Started();
        var outlets = partitions.Select((_, index) => OutletFor(attempt.Solver, partitions, index)).ToList();
        var assembler = new PartAssembler(
            [.. partitions.Select(partition => partition.Channels)],
            attempt.FirstStep == 0 ? 0 : attempt.Solver.SamplesAt(attempt.FirstStep),
            settings.GetInt("part-values") * attempt.Solver.Members.Count,
            attempt.IsSingle
        )
        {
            ShowEvery = LiveEvery,
        };
        var outcome = new TaskCompletionSource<long>(TaskCreationOptions.RunContinuationsAsynchronously);
        var run = System.ActorOf(
            Props.Create<RunActor>(
                attempt,
                outlets.Select((outlet, index) => actorOf(index, outlet)).ToList(),
                settings.GetTimeSpan("stall-after"),
                settings.GetLong("checkpoint-steps"),
                outcome
            )
        );
        using var registration = interrupt.Register(() => run.Tell(new Interrupt()));
        var stream = SampleStream.Run(
            outlets,
            assembler,
            async output =>
            {
                using var checkpoint = output.Checkpoint;
                await attempt.Sink.CommitAsync(output);
                if (checkpoint is not null)
                {
                    run.Tell(new CheckpointCommitted());
                }
            },
            materializer
        );

        // The stream ends first only by failing. If a partition fails instead, the samples that all had sent are still written.
        await Task.WhenAny(outcome.Task, stream);
        var drained = outcome.Task.IsCompletedSuccessfully ? drain() : Task.CompletedTask;
        await Task.WhenAny(drained, stream);
        var cause = (outcome.Task.Exception ?? drained.Exception)?.InnerException;

        // Nothing may touch the state while a partition still steps, but one that is stuck cannot be waited for.
        var patience = cause is SimulationException and not BlowUpException ? TimeSpan.FromSeconds(1) : TimeSpan.FromDays(1);
        await Task.WhenAny(run.GracefulStop(patience));
        outlets.ForEach(outlet => outlet.Complete());
        await (cause is null ? stream : Task.WhenAny(stream, Task.Delay(patience, CancellationToken.None)));
        await drained;
        return await outcome.Task;
    }

    public async ValueTask DisposeAsync()
    {
        materializer.Dispose();
        await System.Terminate();
    }

    private static string Dispatcher(int thread) => $"compute-{thread}";

    /// <summary>A slow run gets short blocks, or watchers would see its samples late.</summary>
    /// <param name="cost">Of the slowest partition's step, which is roughly in nanoseconds.</param>
    private int RowsPerBlock(ISolver solver, double cost)
    {
        var timely = LiveEvery.TotalNanoseconds / (cost * solver.Members.Count * solver.Time.StepsPerSample);
        return (int)
            Math.Clamp(
                Math.Min(timely, settings.GetInt("block-values") / Math.Max(1, solver.Channels.Count)),
                1,
                settings.GetInt("block-rows")
            );
    }
}
