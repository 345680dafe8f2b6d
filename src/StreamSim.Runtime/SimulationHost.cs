using Akka.Actor;
using Akka.Configuration;
using Akka.Streams;
using StreamSim.Cases;
using StreamSim.Numerics.Transient;
using StreamSim.Runtime.Actors;
using StreamSim.Runtime.Streams;
using StreamSim.Store.Traces;

namespace StreamSim.Runtime;

/// <summary>The actor system in which simulations run, with a fixed number of threads for their partitions.</summary>
public sealed class SimulationHost : IAsyncDisposable
{
    private readonly ActorSystem system;
    private readonly ActorMaterializer materializer;
    private readonly Config settings;

    /// <param name="overrides">HOCON that replaces settings of <c>HOCON.conf</c>.</param>
    public SimulationHost(int threads, string overrides = "")
    {
        Threads = threads;
        var dispatchers = Enumerable.Range(0, threads).Select(thread => $"{Dispatcher(thread)} = ${{runtime.compute-dispatcher}}");
        var config = ConfigurationFactory.ParseString(string.Join('\n', [Defaults.Text, overrides, .. dispatchers]));
        system = ActorSystem.Create("streamsim", config);
        materializer = system.Materializer();
        settings = config.GetConfig("runtime");
    }

    public int Threads { get; }

    /// <summary>Steps the partitions and streams their samples to a writer. Returns the step reached, or throws the cause of failure.</summary>
    /// <param name="interrupt">Stops the run early, at one step for all partitions, with the samples up to it written.</param>
    public async Task<long> RunAsync(
        IReadOnlyList<IPartition> partitions, long lastStep, bool isSingle, Func<SampleBlock, Task> write, Action<RunProgress> observer,
        CancellationToken interrupt)
    {
        var channels = Math.Max(1, partitions.Sum(partition => partition.Channels.Count));
        var rows = Math.Clamp(settings.GetInt("block-values") / channels, 1, settings.GetInt("block-rows"));
        var outlets = partitions.Select(partition => new SampleOutlet(partition.Channels.Count, rows, settings.GetInt("queued-blocks"))).ToList();
        var assembler = new PartAssembler([.. partitions.Select(partition => partition.Channels)], settings.GetInt("part-values"), isSingle);
        var stream = SampleStream.Run(outlets, assembler, write, materializer);

        Func<int, Props> partitionProps = index => PartitionActor.Props(index, partitions[index], outlets[index], settings.GetTimeSpan("report-every"))
            .WithDispatcher(Dispatcher(partitions.Count <= Threads ? index : index * Threads / partitions.Count));
        var outcome = new TaskCompletionSource<long>(TaskCreationOptions.RunContinuationsAsynchronously);
        var run = system.ActorOf(Props.Create<RunActor>(partitionProps, partitions.Count, lastStep, new ProgressTracker(partitions.Count, observer), outcome));
        using var registration = interrupt.Register(() => run.Tell(new Interrupt()));

        // The stream ends first only by failing. If a partition fails instead, the samples that all had sent are still written.
        await Task.WhenAny(outcome.Task, stream);
        var cause = outcome.Task.Exception?.InnerException;
        await run.GracefulStop(TimeSpan.FromHours(1));
        outlets.ForEach(outlet => outlet.Complete());
        await (cause is null ? stream : Task.WhenAny(stream));
        return await outcome.Task;
    }

    public async ValueTask DisposeAsync()
    {
        materializer.Dispose();
        await system.Terminate();
    }

    private static string Dispatcher(int thread) => $"compute-{thread}";
}
