using System.Threading.Channels;
using Akka.Actor;
using StreamSim.Numerics.Transient;
using StreamSim.Runtime.Actors;
using StreamSim.Runtime.Clustering.Transport;
using StreamSim.Runtime.Streams;
using StreamSim.Store.Runs;

namespace StreamSim.Runtime.Clustering.Nodes;

/// <summary>A message of the submitter, and the partition that it is for if it is for one.</summary>
internal sealed record Addressed(int Partition, object Message);

/// <param name="Own">The partitions that this node steps.</param>
/// <param name="Peers">To the nodes that have their neighbours.</param>
internal sealed record Workshare(
    SimulationHost Host,
    ISolver Solver,
    IReadOnlyList<IPartition> Partitions,
    IReadOnlyList<int> Own,
    Assignment Order,
    Link Submitter,
    IReadOnlyList<Link> Peers
);

/// <summary>
/// Stands in for the run's actor as the parent of a node's partitions. They are the actors of a local run, and cannot tell that
/// their orders, their samples and some of their neighbours are at the end of a link.
/// </summary>
internal sealed class PartitionKeeper : UntypedActor
{
    private readonly Workshare work;
    private readonly Dictionary<int, Seat> seats = [];
    private readonly Dictionary<IActorRef, int> indexes = [];
    private readonly IActorRef[] actors;

    public PartitionKeeper(Workshare work)
    {
        (this.work, actors) = (work, new IActorRef[work.Partitions.Count]);
        foreach (var (place, index) in work.Own.Index())
        {
            var (outlet, thread) = (
                work.Host.OutletFor(work.Solver, work.Partitions, index),
                SimulationHost.ThreadOf(place, work.Own.Count, work.Order.Threads) % work.Host.Threads
            );
            indexes[actors[index] = Context.ActorOf(work.Host.PartitionProps(index, work.Partitions[index], outlet, thread))] =
                index;
            var taken = Channel.CreateUnbounded<Taken>();
            seats[index] = new Seat(outlet, taken.Writer, Task.Run(() => PumpAsync(index, outlet, taken.Reader)));
        }

        foreach (var link in work.Peers)
        {
            var theirs = Enumerable.Range(0, actors.Length).Where(index => work.Order.Owners[index] == link.Name).ToHashSet();
            var courier = Context.ActorOf(
                Props.Create<FluxCourier>(link, work.Own.Sum(index => work.Partitions[index].Neighbours.Count(theirs.Contains)))
            );
            theirs.ToList().ForEach(index => actors[index] = courier);
            link.Receive = FluxCourier.DeliveringTo(actors);
            _ = link.Broken.ContinueWith(broken => Fail(broken.Result), TaskScheduler.Default);
        }
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Addressed { Message: Begin } order:
                actors[order.Partition].Tell(new Introduce(actors));
                break;
            case Addressed { Message: Advance advance } order:
                actors[order.Partition]
                    .Tell(
                        new AdvanceTo(
                            advance.Step,
                            advance.Saves ? new SentCheckpoint(advance.Step, order.Partition, work.Submitter) : null
                        )
                    );
                break;
            case Addressed { Message: Hold or ExplainWait } order:
                actors[order.Partition].Tell(order.Message);
                break;
            case Addressed { Message: Taken taken } order:
                seats[order.Partition].Taken.TryWrite(taken);
                break;
            case Addressed { Message: Drain }:
                seats.Values.ToList().ForEach(seat => seat.Outlet.Complete());
                AnswerAfter(seats.Values.Select(seat => seat.Pumped), () => new Drained());
                break;
            case Addressed { Message: Diagnose }:
                AnswerAfter(indexes.Keys.Select(actor => actor.GracefulStop(TimeSpan.FromMinutes(10))), work.Solver.Diagnose);
                break;
            case Progressed report:
                work.Submitter.Send(report.Partition, report);
                break;
            case Held or Reached or Waiting:
                work.Submitter.Send(indexes[Sender], message);
                break;
        }
    }

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(cause =>
        {
            Fail(cause);
            return Directive.Stop;
        });

    protected override void PreRestart(Exception reason, object message) => work.Submitter.Break(reason.Message);

    protected override void PostStop()
    {
        foreach (var seat in seats.Values)
        {
            seat.Outlet.Complete();
            seat.Taken.TryComplete();
        }
    }

    private void Fail(Exception cause) => work.Submitter.Send(0, Failed.Of(cause));

    private void AnswerAfter(IEnumerable<Task> tasks, Func<object> answer) =>
        Task.WhenAll(tasks).ContinueWith(_ => work.Submitter.Send(0, answer()), TaskScheduler.Default);

    /// <summary>
    /// A block leaves the outlet only once the submitter's stream has it, so a slow store holds the partition back.
    /// </summary>
    private async Task PumpAsync(int index, SampleOutlet outlet, ChannelReader<Taken> taken)
    {
        while (await outlet.Reader.WaitToReadAsync() && outlet.Reader.TryPeek(out var block))
        {
            await work.Submitter.Send(index, new Block(block, block.Checkpoint is not null));
            if (!await taken.WaitToReadAsync() || !taken.TryRead(out _) || !outlet.Reader.TryRead(out _))
            {
                return;
            }
        }
    }

    private sealed record Seat(SampleOutlet Outlet, ChannelWriter<Taken> Taken, Task Pumped);

    /// <summary>The partition's thread waits for each piece to leave, so no more than the link's window is ever copied.</summary>
    private sealed record SentCheckpoint(long Step, int Partition, Link Link) : ICheckpointDraft
    {
        public void Write(long offset, Span<byte> bytes) => Link.Send(Partition, new Piece(offset, bytes.ToArray())).Wait();

        public void Dispose() { }
    }
}
